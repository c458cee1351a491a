// Charts with a point for each of some recorded runs.
import { plotFigure } from "./charts.js";
import { distinct } from "./data.js";
import { table } from "./dom.js";
import { formatCommit, formatDate, formatNumber, isNumber } from "./format.js";
import { lookAt } from "./looks.js";

/** By commit where that tells the runs apart, and else by date.
 * @param {Run[]} shown @returns {Axis} */
export function runAxis(shown) {
  const commits = shown.map(formatCommit);
  return distinct(commits).length === shown.length
    ? { title: "Commit, oldest first", labels: commits, time: true }
    : { title: "Run, oldest first (UTC)", labels: shown.map(run => formatDate(run).replace(" UTC", "")),
      time: true };
}

/** @param {string} title @param {Axis} y @param {Run[]} shown
 * @param {[string, (run: Run) => Figure][]} lines Each a name, and its figure in a run. */
export function runsFigure(title, y, shown, lines) {
  const series = lines.map(([name, figure], index) =>
    ({ name, look: lookAt(index), points: shown.map((run, x) => ({ x, y: figure(run) })) }))
    .filter(({ points }) => points.some(point => isNumber(point.y)));
  return series.length > 0 && plotFigure({
    title, x: runAxis(shown), y, heightPx: 280,
    // A line carries on past the runs that lack its figure.
    series: series.map(each => ({ ...each, points: each.points.filter(point => isNumber(point.y)) })),
    table: table(y.title, [...shown.keys()].reverse(), [
      ["Commit", at => formatCommit(shown[at])],
      ["Date", at => formatDate(shown[at])],
      ...series.map(({ name, points }) =>
        /** @type {Column<number>} */ ([`>${name}`, at => formatNumber(points[at].y)])),
    ]),
  });
}
