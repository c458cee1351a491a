import { plotFigure, seriesTable } from "../charts.js";
import { baselineOf, chosenAmong, cycleUnit, rowsIn } from "../data.js";
import { sideBySide, table } from "../dom.js";
import { formatNumber, isNumber, NOT_MEASURED } from "../format.js";
import { lookOfMethod } from "../looks.js";

const TIMESTAMP_COUNTS = [1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 500, 1000];

/** @param {Row} row */
function breakEvenText(row) {
  if (row.method === baselineOf(row.workload) || row.break_even === undefined) return NOT_MEASURED;
  return row.break_even === null ? "never" : formatNumber(row.break_even);
}

/** @type {Section} */
export const breakEvenSection = {
  id: "break-even", tab: "Set-up", title: "When set-up pays for itself", source: "rows",
  reads: ["target", "workload", "build", "methods"],
  render(view) {
    const ranked = rowsIn(view).filter(row => isNumber(row.setup_cycles) && isNumber(row.cycles.mean));
    /** @type {Axis} */
    const x = { title: "Timestamps per synchronisation", scale: "log" };
    const series = chosenAmong(ranked, view).map(row => ({
      name: row.name,
      look: lookOfMethod(row.method),
      points: TIMESTAMP_COUNTS.map(count =>
        ({ x: count, y: Number(row.setup_cycles) / count + Number(row.cycles.mean) })),
    }));
    return ranked.length > 0 && sideBySide(
      plotFigure({
        title: `${view.target}, ${view.workload}`,
        caption: "Set-up runs once a synchronisation. Here it is shared among the timestamps, " +
          "whose total cost follows from their mean.",
        heightPx: 400,
        x, y: { title: `Cost per timestamp (${cycleUnit(ranked)})`, scale: "log" }, series,
        table: seriesTable("Cycles per timestamp, set-up included", x, series, formatNumber),
      }),
      table(`Timestamps after which a method has cost no more than ${baselineOf(view.workload)}`, ranked, [
        ["Method", row => row.name],
        [">Set-up cycles", row => formatNumber(row.setup_cycles)],
        [">Mean cycles", row => formatNumber(row.cycles.mean)],
        [">Break-even", breakEvenText],
      ]));
  },
};
