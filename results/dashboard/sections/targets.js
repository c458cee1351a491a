import { isPhoneWidth } from "../axes.js";
import { barFigure, plotFigure } from "../charts.js";
import { cheapestExact, chosenAmong, distinct, isHostTimed, modelError, results, rowsByTarget }
  from "../data.js";
import { element, note, prose, table, under } from "../dom.js";
import { formatNumber, formatRatio, NOT_MEASURED } from "../format.js";
import { rivalsIn } from "../lead.js";
import { lookOfMethod } from "../looks.js";
import { originNote } from "../origin.js";

/** @typedef {{target: string, otherBuild: string, ranked: Row[], best: Row | undefined}} Ranking */

/** @param {Ranking} ranking @param {string} gap */
const targetLabel = ({ target, otherBuild }, gap) => otherBuild ? `${target}${gap}(${otherBuild})` : target;

/** Shaded by the cost relative to the target's cheapest exact method.
 * @param {Ranking} ranking @param {string} name */
function shadedCost({ ranked, best }, name) {
  const row = ranked.find(each => each.name === name);
  const cycles = row && row.cost;
  if (!cycles || !best) return formatNumber(cycles);
  const darkestDecades = 3;
  const decades = Math.log10(cycles / (best.cost || 1));
  const heat = Math.min(1, Math.max(0, decades / darkestDecades));
  return element(row === best ? "strong" : "span", { class: "heat", style: `--heat: ${heat}`,
    title: `${formatRatio(cycles, best.cost)} ${best.name}` }, formatNumber(cycles));
}

/** @param {string} caption @param {string[]} names @param {Ranking[]} columns */
const costMatrix = (caption, names, columns) => table(caption, names, [
  ["Method", name => name],
  ...columns.map(ranking =>
    /** @type {Column<string>} */ ([`>${targetLabel(ranking, " ")}`, name => shadedCost(ranking, name)])),
]);

/** @param {Ranking[]} columns @param {View} view */
function costByTarget(columns, view) {
  const shown = chosenAmong(columns.flatMap(({ ranked }) => ranked), view);
  const names = distinct(shown.map(row => row.name));
  const labels = columns.map(({ target }) => target);
  const timed = columns.filter(({ ranked }) => ranked.some(isHostTimed)).map(({ target }) => target);
  // Methods sit a little apart within a target's band, so that equal costs do not hide each other.
  const bandHeight = isPhoneWidth() ? 0.6 : 0.5;
  return plotFigure({
    title: ["Cost by target", view.workload, view.build].filter(Boolean).join(", "),
    caption: "Cycles are modelled from emulated code" +
      (timed.length > 0 ? `, except on ${timed.join(", ")}, where they were timed.` : "."),
    heightPx: 120 + (isPhoneWidth() ? 64 : 48) * labels.length,
    x: { title: "Median cycles per timestamp", scale: "log" },
    y: { title: "Target", labels: columns.map(ranking => targetLabel(ranking, "\n")) },
    series: names.map((name, index) => {
      const own = shown.filter(row => row.name === name);
      const offset = bandHeight * ((index + 0.5) / names.length - 0.5);
      return { name, look: lookOfMethod(own[0].method), line: false, points: own.map(row =>
        ({ x: row.cost, y: labels.indexOf(row.target) + offset })) };
    }),
    table: costMatrix("Median cycles of the methods charted", names, columns),
  });
}

/** @param {"idiom" | "peer"} kind @returns {(ranking: Ranking) => Content} */
const leadOver = kind => ({ ranked }) => {
  const { ours, [kind]: rival } = rivalsIn(ranked);
  return ours && rival ? [formatRatio(rival.cost, ours.cost), under(rival.name)] : NOT_MEASURED;
};

/** @param {Ranking[]} columns */
const winners = columns => table("The cheapest exact method, and how far to trust its cycles", columns, [
  ["Target", ({ target, otherBuild }) => [target, under(otherBuild)]],
  [">Median cycles", ({ best }) =>
    [formatNumber(best && best.cost), best && under(best.name)]],
  columns.some(({ ranked }) => rivalsIn(ranked).idiom) &&
    [">Library's lead over idiom", leadOver("idiom")],
  columns.some(({ ranked }) => rivalsIn(ranked).peer) && [">Over the fastest right peer", leadOver("peer")],
  ["Model against real boards", ({ target, ranked }) =>
    prose(ranked.some(isHostTimed) ? "no model: timed on the host" : modelError(target) || NOT_MEASURED)],
]);

/** @param {NonNullable<Results["batch"]>} batch */
function batchFigure(batch) {
  const labels = distinct(batch.rows.map(row => row.method));
  const series = distinct(batch.rows.map(row => row.workload)).map(name => ({
    name,
    values: labels.map(method => batch.rows
      .filter(row => row.method === method && row.workload === name).map(row => row.nanoseconds)[0]),
  }));
  return barFigure({
    title: "Whole arrays on the host", caption: `Vector unit: ${batch.vector_unit || "none"}.`,
    x: { title: "Time per timestamp (ns)" }, y: { title: "Method", labels }, series,
    table: table("Time per timestamp", batch.rows, [
      ["Method", row => row.method],
      ["Workload", row => row.workload],
      [">Time (ns)", row => formatNumber(row.nanoseconds)],
    ]),
  });
}

/** @type {Section} */
export const targetsSection = {
  id: "targets", tab: "Targets", title: "All targets side by side", source: "rows",
  reads: ["workload", "build", "methods"],
  render(view) {
    const columns = rowsByTarget(view).map(each => ({ ...each, best: cheapestExact(each.ranked) }));
    const names = distinct(columns.flatMap(({ ranked }) => ranked.map(row => row.name)));
    return [
      columns.length > 0 && [
        costByTarget(columns, view),
        costMatrix(`Median cycles of every method, ${view.workload}`, names, columns),
        note("Bold is the cheapest exact method on that target. Stronger shading is dearer than it."),
        winners(columns),
      ],
      results.batch && results.batch.rows.length > 0 && [batchFigure(results.batch), originNote("batch")],
    ];
  },
};
