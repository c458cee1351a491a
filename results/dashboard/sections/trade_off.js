import { plotFigure } from "../charts.js";
import { cycleUnit, rowsIn, largestError } from "../data.js";
import { table } from "../dom.js";
import { formatCount, formatNumber } from "../format.js";
import { lookAt, themeColor } from "../looks.js";

/** @param {Row} row */
const errorAndCost = row => ({ x: largestError(row.error), y: row.cost });

/** A method that promises no exact answer and showed no error has one that the samples missed.
 * @param {Row} row */
const hasUnknownError = row => !row.exact && largestError(row.error) === 0;

/**
 * The rows that no other beats on both cost and error. One that refuses inputs beats none.
 * @param {Row[]} ranked Cheapest first.
 */
function unbeaten(ranked) {
  let leastError = Infinity;
  return ranked.filter(row => !hasUnknownError(row) && !row.unsupported).filter(row => {
    const error = Number(largestError(row.error));
    const improves = error < leastError;
    leastError = Math.min(leastError, error);
    return improves;
  });
}

/** @param {Row} row @param {Row[]} frontier */
function standing(row, frontier) {
  if (row.unsupported) return "refuses some inputs";
  if (hasUnknownError(row)) {
    return `unknown: inexact, with no error in ${formatCount(row.samples || 0, "sample")}`;
  }
  if (!frontier.includes(row)) return "no";
  return row.exact ? "yes" : "only as far as the samples show";
}

/**
 * The rows whose errors dwarf all smaller ones, as an overflow's do. On the chart they would squeeze
 * the rest into one corner.
 * @param {Row[]} rows
 */
function offTheScale(rows) {
  const widestGap = 1000;
  const errorOf = (/** @type {Row} */ row) => Number(largestError(row.error));
  const rising = [...rows].sort((left, right) => errorOf(left) - errorOf(right));
  const first = rising.findIndex((row, index) =>
    index > 0 && errorOf(row) > widestGap * Math.max(1, errorOf(rising[index - 1])));
  return first < 0 ? [] : rising.slice(first);
}

/** @type {Section} */
export const tradeOffSection = {
  id: "trade-off", tab: "Trade-off", title: "Cost against error", source: "rows",
  reads: ["target", "workload", "build"],
  render(view) {
    const ranked = rowsIn(view).filter(row => row.cost && largestError(row.error) !== null);
    const frontier = unbeaten(ranked);
    const outliers = offTheScale(ranked).filter(row => !frontier.includes(row));
    const outlierNames = outliers.map(row => `${row.name} (${formatNumber(largestError(row.error))} ticks)`);
    const labelled = (/** @type {boolean} */ exact) => ranked
      .filter(row => row.exact === exact && !outliers.includes(row))
      .map(row => ({ ...errorAndCost(row), label: row.name }));
    return ranked.length > 0 && plotFigure({
      title: `${view.target}, ${view.workload}`,
      caption: "The best corner is the lower left. An inexact method may err by more than its samples show." +
        (frontier.length > 1 ? " The line joins the methods that none beats on both counts." : "") +
        (outliers.length > 0 ? ` Off the scale: ${outlierNames.join(", ")}.` : ""),
      heightPx: 200 + 20 * Math.max(12, ranked.length),
      x: { title: "Sampled max error (ticks)", scale: "symlog" },
      y: { title: `Median cost (${cycleUnit(ranked)})`, scale: "log" },
      series: [
        { name: "Exact", look: lookAt(0), line: false, points: labelled(true) },
        { name: "Not exact", look: { ...lookAt(1), hollow: true }, line: false, points: labelled(false) },
        { name: "Frontier", guide: true, points: frontier.map(errorAndCost),
          look: { color: themeColor("muted"), marker: "line", dash: [4, 4] } },
      ],
      table: table("Cost and error", ranked, [
        ["Method", row => row.name],
        [">Median cycles", row => formatNumber(row.cost)],
        [">Sampled max error (ticks)", row => formatNumber(largestError(row.error))],
        ["Unbeaten", row => standing(row, frontier)],
      ]),
    });
  },
};
