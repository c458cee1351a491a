import { storedFigure } from "../charts.js";
import { buildOf, cycleUnit, methodNames, results } from "../data.js";
import { table } from "../dom.js";
import { formatMicroseconds, formatNumber } from "../format.js";
import { originNote } from "../origin.js";

/** Documents say "update" for what the library calls skew_clock_sync().
 * @param {{operation: string}} row */
const operationName = row => row.operation.replace(/^update/, "sync");

/** @type {Section} */
export const clockSection = {
  id: "clock", tab: "Clock", title: "The logical clock",
  reads: ["target", "mhz", "methods"],
  render(view) {
    const { day } = results;
    const calls = (results.clock || []).filter(row => row.target === view.target);
    return [
      day && [storedFigure({ ...day, series: day.series.filter(({ name }) =>
        view.methods.includes(name) || !methodNames.includes(name)) }), originNote("day")],
      calls.length > 0 && table(`The clock's calls on ${view.target}, in ${cycleUnit(calls)}`, calls, [
        ["Operation", operationName],
        ["Build", buildOf],
        [">Median cycles", row => formatNumber((row.cycles || {}).median)],
        view.mhz !== null &&
          [">Median (µs)", row => formatMicroseconds((row.cycles || {}).median, view.mhz)],
        [">Sampled max cycles", row => formatNumber((row.cycles || {}).max)],
        [">Median instructions", row => formatNumber((row.instructions || {}).median)],
      ]),
      calls.length > 0 && originNote("clock"),
    ];
  },
};
