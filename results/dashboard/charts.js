// Figures: a chart, its caption, and the table behind it.
import { axisFrame, position, scaleOptions } from "./axes.js";
import { distinct, methodNames } from "./data.js";
import { element, note, table } from "./dom.js";
import { downloadButtons } from "./download.js";
import { formatPrecisely, isNumber } from "./format.js";
import { lookAt, lookOfMethod, themeColor } from "./looks.js";
import { pointLabels } from "./point_labels.js";

const MARKERS_PER_LINE = 12;
const MOST_POINTS_ON_A_DASHED_LINE = 200;

/** @typedef {{title: string, caption?: Words, table: Node, heightPx?: number}} Frame */

/** Chart.js sizes a chart from the page, so it is drawn only once its canvas is there.
 * @type {WeakMap<HTMLCanvasElement, any>} */
const waitingCharts = new WeakMap();

/** @param {Element} container */
export function drawCharts(container) {
  Chart.defaults.color = themeColor("muted");
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  Chart.defaults.animation = false;
  Chart.defaults.maintainAspectRatio = false;
  container.querySelectorAll("canvas").forEach(canvas => new Chart(canvas, waitingCharts.get(canvas)));
}

/** @param {Element} container */
export function releaseCharts(container) {
  for (const canvas of container.querySelectorAll("canvas")) {
    const chart = Chart.getChart(canvas);
    if (chart) chart.destroy();
  }
}

/** @param {Frame} frame @param {object} configuration
 * @param {() => import("./download.js").Cells} cells Its figures, for a download. */
function framed({ title, caption, table: figures, heightPx = 340 }, configuration, cells) {
  const canvas = element("canvas", { role: "img", "aria-label": `${title}. A table follows.` });
  waitingCharts.set(canvas, configuration);
  return element("figure", {},
    element("figcaption", {}, element("h3", {}, title), caption && note(caption)),
    element("div", { class: "plot", style: `height: ${heightPx}px` }, canvas),
    downloadButtons(canvas, title, cells),
    element("details", {}, element("summary", {}, "Table"), figures));
}

/** @param {boolean} display @param {object} labels */
const legend = (display, labels) => ({
  display, position: "bottom",
  labels: { color: themeColor("text"), boxWidth: 9, boxHeight: 9, padding: 14, ...labels },
});

/** @param {Series} series @param {Axis} x @param {Axis} y */
function toDataset({ name, look, points, style, line = style !== "dots", guide = false }, x, y) {
  const place = (/** @type {Axis} */ axis, /** @type {Figure} */ value) =>
    isNumber(value) ? position(axis, value) : NaN;
  const stride = line ? Math.ceil(points.length / MARKERS_PER_LINE) : 1;
  const isAlone = (/** @type {number} */ index) =>
    [points[index - 1], points[index + 1]].every(point => !point || !isNumber(point.y));
  const dense = points.length > MOST_POINTS_ON_A_DASHED_LINE;
  return {
    label: name, guide, showLine: line, order: Number(style === "dots"),
    clip: 8, pointBorderWidth: 2,
    borderDash: dense || style ? [] : look.dash, borderWidth: guide || dense ? 1.25 : 2,
    borderColor: look.color, backgroundColor: look.hollow ? themeColor("card") : look.color,
    pointStyle: look.marker, pointHoverRadius: guide ? 0 : 7,
    pointRadius: points.map((point, index) =>
      style === "dots" ? 1 : style || guide || (index % stride && !isAlone(index)) ? 0 : line ? 3.5 : 5),
    data: points.filter(point => isNumber(point.x)).map(point =>
      ({ x: place(x, point.x), y: place(y, point.y), label: point.label, source: point })),
  };
}

/** On an axis of names, the name at that place.
 * @param {Axis} axis @param {Figure} value */
const valueOn = (axis, value) =>
  axis.labels && isNumber(value) ? axis.labels[Math.round(value)].replace("\n", " ") : value;

/** @param {Axis} axis @param {number} value */
const describeValue = (axis, value) =>
  `${axis.title}: ${axis.labels ? valueOn(axis, value) : formatPrecisely(value)}`;

/** Lines or points.
 * @param {Frame & {x: Axis, y: Axis, series: Series[], pick?: (x: number) => void}} plot */
export function plotFigure(plot) {
  const { x, y, series, pick } = plot;
  const datasets = series.map(each => toDataset(each, x, y));
  const points = datasets.flatMap(dataset => dataset.data);
  if (!points.some(point => Number.isFinite(point.y))) {
    return element("figure", {}, element("figcaption", {}, element("h3", {}, plot.title),
      note("None of the chosen methods has such a figure here.")));
  }
  const cells = () => [["series", x.title, y.title], ...series.filter(each => !each.guide).flatMap(each =>
    each.points.map(point => [point.label || each.name, valueOn(x, point.x), valueOn(y, point.y)]))];
  return framed(plot, {
    type: "scatter",
    data: { datasets },
    plugins: points.some(point => point.label) ? [pointLabels] : [],
    options: {
      interaction: { mode: "nearest", intersect: false },
      layout: { padding: { top: 10, right: 8 } },
      onClick: (/** @type {unknown} */ event, /** @type {any[]} */ [hit]) =>
        pick && hit && pick(datasets[hit.datasetIndex].data[hit.index].x),
      scales: {
        x: scaleOptions(x, points.map(point => point.x)),
        y: scaleOptions(y, points.map(point => point.y)),
      },
      plugins: {
        legend: legend(true, { usePointStyle: true,
          filter: (/** @type {any} */ item) => !datasets[item.datasetIndex].guide }),
        tooltip: {
          usePointStyle: true,
          filter: (/** @type {any} */ item) => !item.dataset.guide,
          callbacks: { label: (/** @type {any} */ { raw, dataset }) => [
            raw.label || dataset.label, describeValue(x, raw.source.x), describeValue(y, raw.source.y)] },
        },
      },
    },
  }, cells);
}

/** Horizontal bars. A value that is a pair is drawn as a range.
 * @param {Frame & {x: Axis, y: Axis, stacked?: boolean,
 *   series: {name: string, values: (Figure | Figure[])[]}[]}} bars */
export function barFigure(bars) {
  const { x, y, series, stacked = false } = bars;
  const labels = y.labels || [];
  const rowPx = stacked || series.length === 1 ? 24 : 32;
  const longestLabel = 22;
  const shorten = (/** @type {string} */ text) =>
    text.length > longestLabel ? `${text.slice(0, longestLabel - 1)}…` : text;
  const isRanges = series.some(({ values }) => values.some(Array.isArray));
  const cells = () => [["series", y.title, ...isRanges ? ["least", "greatest"] : [x.title]],
    ...series.flatMap(({ name, values }) => values.map((value, at) => [name, labels[at], value].flat()))];
  return framed({ heightPx: 110 + rowPx * labels.length, ...bars }, {
    type: "bar",
    data: {
      labels,
      // Every second series is pale with an outline, which needs no colour vision.
      datasets: series.map(({ name, values }, index) => ({
        label: name, data: values, maxBarThickness: 18, borderSkipped: false,
        minBarLength: values.some(Array.isArray) ? 4 : undefined,
        borderColor: lookAt(index).color, borderWidth: index % 2,
        backgroundColor: `${lookAt(index).color}${index % 2 ? "55" : ""}`,
      })),
    },
    options: {
      indexAxis: "y",
      scales: {
        x: { ...scaleOptions(x, []), stacked },
        y: { ...axisFrame(y.title, true), stacked, grid: { display: false, drawBorder: false },
          ticks: { autoSkip: false, callback: (/** @type {number} */ at) => shorten(labels[at]) } },
      },
      plugins: { legend: legend(series.length > 1, {}) },
    },
  }, cells);
}

/** A row for each x and a column for each series.
 * @param {string} caption @param {Axis} x @param {Series[]} series
 * @param {(value: Figure) => string} format */
export function seriesTable(caption, x, series, format = formatPrecisely) {
  const places = distinct(series.flatMap(each => each.points.map(point => point.x)))
    .filter(isNumber).sort((left, right) => left - right);
  return table(caption, places, [
    [x.title, place => formatPrecisely(place)],
    ...series.map(each => {
      const values = new Map(each.points.map(point => [point.x, point.y]));
      return /** @type {Column<number>} */ ([`>${each.name}`, place => format(values.get(place))]);
    }),
  ]);
}

/** A chart that the document describes. Series of very different sizes get a log scale.
 * @param {StoredChart} stored */
export function storedFigure(stored) {
  const areMethods = stored.series.every(({ name }) => methodNames.includes(name));
  const series = stored.series.map(({ name, points, look, style }, index) => ({
    name, style, guide: style === "guide",
    look: areMethods ? lookOfMethod(name) : lookAt(look ?? index),
    points: points.map(([x, y]) => ({ x, y })),
  }));
  const peaks = series.map(({ points }) =>
    points.reduce((peak, point) => Math.max(peak, Math.abs(point.y || 0)), 1));
  const widestLinearSpread = 50;
  const scale = stored.scale ||
    (Math.max(...peaks) > widestLinearSpread * Math.min(...peaks) ? "symlog" : "linear");
  const x = { title: stored.x_title || "x", time: true };
  const title = stored.y_title || "y";
  return plotFigure({
    title: stored.title || title, caption: stored.note, x, y: { title, scale }, series,
    heightPx: 400, table: seriesTable(title, x, series),
  });
}
