// Chart.js scales. "symlog" is linear within ±1 and logarithmic beyond, so that it can show zero.
import { formatPower, formatPrecisely } from "./format.js";
import { themeColor } from "./looks.js";

const MOST_SYMLOG_TICKS = 9;

/**
 * Where a value lies on the Chart.js scale.
 * @param {Axis} axis @param {number} value
 */
export function position(axis, value) {
  if (axis.scale === "log") return value > 0 ? value : NaN;
  if (axis.scale !== "symlog" || Math.abs(value) <= 1) return value;
  return Math.sign(value) * (1 + Math.log10(Math.abs(value)));
}

/** @param {number} first @param {number} last */
const integersBetween = (first, last) =>
  Array.from({ length: last - first + 1 }, (unused, index) => first + index);

/** @param {number[]} values */
const extent = values => [
  values.reduce((least, value) => Math.min(least, value), values[0] || 0),
  values.reduce((most, value) => Math.max(most, value), values[0] || 0),
];

/** @param {number[]} values */
const ticksAt = values => (/** @type {import("chart.js").Scale} */ scale) => {
  scale.ticks = values.map(value => ({ value }));
};

/** @param {number[]} positions */
function logRange(positions) {
  const [least, most] = extent(positions.length ? positions.map(Math.log10) : [0]);
  const first = Math.floor(least);
  const last = Math.max(Math.ceil(most), first + 1);
  const decades = integersBetween(first, last).map(exponent => Number(`1e${exponent}`));
  return {
    type: "logarithmic", min: decades[0], max: decades[decades.length - 1],
    afterBuildTicks: ticksAt(decades),
  };
}

/** @param {number[]} positions */
function symlogRange(positions) {
  const margin = 0.25;
  const [least, most] = extent([0, 1, ...positions]);
  const places = integersBetween(Math.floor(least), Math.ceil(most));
  const stride = Math.ceil(places.length / MOST_SYMLOG_TICKS);
  return {
    min: Math.floor(least) - margin, max: Math.ceil(most) + margin,
    afterBuildTicks: ticksAt(places.filter(place => place % stride === 0)),
  };
}

/** @param {Axis} axis @param {number} value */
function tickText(axis, value) {
  if (axis.labels) return (axis.labels[value] || "").split("\n");
  if (axis.scale === "symlog") return formatPower(Math.sign(value) * Number(`1e${Math.abs(value) - 1}`));
  return axis.scale === "log" ? formatPower(value) : formatPrecisely(value);
}

/** @param {Axis} axis @param {number[]} positions */
function axisRange(axis, positions) {
  if (axis.labels) {
    const last = axis.labels.length - 1;
    return axis.time ? { min: 0, max: Math.max(1, last) }
      : { min: -0.5, max: last + 0.5, reverse: true, afterBuildTicks: ticksAt(integersBetween(0, last)) };
  }
  if (axis.time) return { min: extent(positions)[0], max: extent(positions)[1] };
  if (axis.scale === "log") return logRange(positions);
  if (axis.scale === "symlog") return symlogRange(positions);
  return { beginAtZero: axis.scale !== "fitted", max: axis.max };
}

export const isPhoneWidth = () => matchMedia("(max-width: 44rem)").matches;

/** On a phone an axis of names goes without its title, which leaves more room for the data.
 * @param {string} title @param {boolean} isOfNames */
export const axisFrame = (title, isOfNames) => ({
  title: { display: !(isOfNames && isPhoneWidth()), text: title, color: themeColor("muted"), padding: 8 },
  grid: { color: themeColor("grid"), drawBorder: false, tickColor: "transparent" },
});

/** @param {Axis} axis @param {number[]} positions Those of every point. */
export const scaleOptions = (axis, positions) => ({
  type: "linear",
  ...axisFrame(`${axis.title}${axis.scale === "log" || axis.scale === "symlog" ? ", log scale" : ""}`,
    !!axis.labels && !axis.time),
  ...axisRange(axis, positions.filter(Number.isFinite)),
  ticks: {
    callback: (/** @type {number} */ value) => tickText(axis, value),
    maxRotation: 0, autoSkipPadding: 12, includeBounds: false,
    precision: axis.labels || axis.whole ? 0 : undefined,
  },
});
