// The paper's workloads and those of a sweep, along i or along the skew.
import { plotFigure, seriesTable } from "../charts.js";
import { nameChoice } from "../choices.js";
import { aboutWorkload, chosenAmong, cycleUnit, distinct, largestError, rows, workloadNames }
  from "../data.js";
import { note, sideBySide } from "../dom.js";
import { formatNumber, formatPower, isNumber } from "../format.js";
import { lookAt, lookOfMethod } from "../looks.js";

const ALL_HELD = "all";

/** @param {Figure[] | null | undefined} range */
const rangeText = range => distinct((range || []).filter(isNumber)).map(formatPower).join(" to ");

/** The i that a workload fixes, if it does. The first results say it only in the name.
 * @param {string} workload */
function fixedTicks(workload) {
  const named = /^paper-(1e\d+)$/.exec(workload);
  return aboutWorkload(workload).ticks ?? (named && Number(named[1]));
}

/** Each gives a workload's place on the axis, and says in words where it is held.
 * @type {{name: string, title: string, at(workload: string): Figure, held(workload: string): string}[]} */
const DIMENSIONS = [
  { name: "i", title: "i (ticks)",
    at: workload => fixedTicks(workload) ?? (aboutWorkload(workload).tick_range || [])[1],
    held: workload =>
      `i = ${rangeText(aboutWorkload(workload).tick_range || [fixedTicks(workload)])}` },
  { name: "ppm", title: "Largest skew (ppm)",
    at: workload => aboutWorkload(workload).ppm,
    held: workload => `${formatNumber(aboutWorkload(workload).ppm)} ppm` },
  { name: "interval", title: "D (ticks)",
    at: workload => (aboutWorkload(workload).interval || [])[1],
    held: workload => `D = ${rangeText(aboutWorkload(workload).interval)}` },
];

/** A range of i joins a line only with other ranges, since it is no point on the axis of fixed ones.
 * @param {string} workload @param {typeof DIMENSIONS} others */
const familyOf = (workload, others) =>
  JSON.stringify([isNumber(fixedTicks(workload)), ...others.map(({ held }) => held(workload))]);

/** The workloads along a dimension, by what is held fixed on each line.
 * @param {typeof DIMENSIONS[0]} along @returns {{label: string, workloads: string[]}[]} */
function linesAlong(along) {
  const others = DIMENSIONS.filter(each => each !== along);
  const measured = workloadNames.filter(workload => rows.some(row => row.workload === workload) &&
    isNumber(along.at(workload)) && (isNumber(fixedTicks(workload)) || aboutWorkload(workload).interval));
  const families = distinct(measured.map(workload => familyOf(workload, others)))
    .map(family => measured.filter(workload => familyOf(workload, others) === family))
    .filter(family => distinct(family.map(along.at)).length > 1);
  const varied = others.filter(({ held }) => distinct(families.map(([first]) => held(first))).length > 1);
  return families.map(workloads => ({ workloads, label: [
    ...varied.map(({ held }) => held(workloads[0])),
    along.name === "i" && !isNumber(fixedTicks(workloads[0])) && "ranges up to i",
  ].filter(Boolean).join(", ") }));
}

const sweeps = DIMENSIONS.map(along => ({ along, lines: linesAlong(along) }))
  .filter(({ lines }) => lines.length > 0);

/** @param {View} view */
function chosenSweep(view) {
  const { along, lines } = sweeps.find(sweep => sweep.along.name === view.along) || sweeps[0];
  const named = lines.filter(({ label }) => label && label === view.held);
  return { along, lines, shown: named.length > 0 ? named : lines };
}

/** @param {View} view @param {Row[]} measured @param {string} title @param {Axis} y
 * @param {(row: Row) => Figure} figure */
function growthFigure(view, measured, title, y, figure) {
  const { along, shown } = chosenSweep(view);
  const series = distinct(measured.map(row => row.name)).flatMap(name => shown.flatMap((line, index) => {
    const own = measured.filter(row => row.name === name && line.workloads.includes(row.workload));
    const points = own.map(row => ({ x: along.at(row.workload), y: figure(row) }))
      .sort((left, right) => Number(left.x) - Number(right.x));
    if (own.length === 0) return [];
    // The colour stays the method's, and the marker and dashes tell its lines apart.
    const look = lookOfMethod(own[0].method);
    return [shown.length === 1 ? { name, look, points }
      : { name: [name, line.label].filter(Boolean).join(", "), points,
        look: { ...lookAt(index), color: look.color } }];
  }));
  const hasZero = series.some(({ points }) => points.some(point => point.x === 0));
  /** @type {Axis} */
  const x = { title: along.title, scale: hasZero ? "symlog" : "log" };
  return plotFigure({ title, x, y, series, heightPx: 380 + 20 * Math.max(0, series.length - 6),
    table: seriesTable(y.title, x, series, formatNumber) });
}

/** @type {Section} */
export const growthSection = {
  id: "growth", tab: "As i grows", title: "As i grows", source: "rows",
  reads: ["target", "build", "methods", "along", "held"],
  choices(view) {
    if (sweeps.length === 0) return [];
    const { along, lines, shown } = chosenSweep(view);
    const labels = lines.map(({ label }) => label).filter(Boolean);
    return [
      { ...nameChoice("along", "Along", along.name,
        sweeps.length > 1 ? sweeps.map(sweep => sweep.along.name) : []), alongWith: { held: "" } },
      nameChoice("held", "Held at", shown === lines ? ALL_HELD : view.held,
        lines.length > 1 ? [ALL_HELD, ...labels] : []),
    ];
  },
  render(view) {
    if (sweeps.length === 0) return null;
    const { shown } = chosenSweep(view);
    const swept = rows.filter(row => row.target === view.target && row.build === view.build &&
      shown.some(line => line.workloads.includes(row.workload)));
    const charted = chosenAmong(swept, view);
    const hasWorst = charted.some(row => isNumber(row.worstCycles));
    return swept.length > 0 && [
      note(`On ${[view.target, view.build].filter(Boolean).join(", ")}. `,
        "i is the number of ticks since the last synchronisation."),
      sideBySide(
        growthFigure(view, charted, "Cost", { title: `Median cost (${cycleUnit(swept)})`, scale: "log" },
          row => row.cost),
        growthFigure(view, charted.filter(row => row.iterations.max), "Iterations",
          { title: "Median iterations (count)", scale: "symlog" }, row => row.iterations.median),
        growthFigure(view, charted, "Error", { title: "Sampled max error (ticks)", scale: "symlog" },
          row => largestError(row.error)),
        hasWorst && growthFigure(view, charted, "Worst cost found",
          { title: `Worst cost (${cycleUnit(swept)})`, scale: "log" }, row => row.worstCycles)),
    ];
  },
};
