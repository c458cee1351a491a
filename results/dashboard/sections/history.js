import { plotFigure } from "../charts.js";
import { nameChoice } from "../choices.js";
import { aboutMethod, chosenAmong, cycleUnit, hasOnlyVerdicts, isClockCall, timeline } from "../data.js";
import { absent, element, note, table, warning } from "../dom.js";
import { formatCommit, formatCount, formatDate, formatNumber, formatPrecisely, formatRun }
  from "../format.js";
import { lookAt, lookOfMethod } from "../looks.js";
import { runAxis } from "../run_charts.js";
import {
  compilersInRun, figureInRun, modelInRun, modelsDiffer, runIds, runs, trackedFigures, tracksIn, wasMeasured,
} from "../timeline.js";
import { addressWith } from "../view.js";

const ALL_CHOSEN = "all chosen";

/** Compare's address for one of the charted runs and the one before it.
 * @param {number[]} charted @param {number} place */
const addressOfChanges = (charted, place) => addressWith(
  { old: runIds[charted[Math.max(0, place - 1)]], new: runIds[charted[place]], view: "compare" });

/** @param {number[]} charted @param {Series[]} series @param {string} caption @param {string} target */
function historyTable(charted, series, caption, target) {
  const compilers = charted.map(run => compilersInRun(run, target));
  return table(caption, [...charted.keys()].reverse(), [
    ["Commit", at => element("a", { href: addressOfChanges(charted, at) }, formatCommit(runs[charted[at]]))],
    ["Date", at => formatDate(runs[charted[at]])],
    ...series.map(({ name, points }) =>
      /** @type {Column<number>} */ ([`>${name}`, at => formatPrecisely(points[at].y)])),
    ["Compiler", at => compilers[at] === compilers[at - 1] ? "" : compilers[at]],
  ]);
}

/** A notice for each run that brought another cycle model.
 * @param {number[]} charted @param {string} target */
function modelChanges(charted, target) {
  const measured = charted.filter(run => modelInRun(run, target) !== null);
  return measured.slice(1).map((run, index) => modelsDiffer([measured[index], run], target) &&
    warning(`The cycle model of ${target} changed from version ${modelInRun(measured[index], target)} to ` +
      `${modelInRun(run, target)} at ${formatRun(runs[run])}. A step in the cycles there is no regression.`));
}

/** A log scale hides small steps, so it is kept for lines that lie far apart.
 * @param {Series[]} series @returns {Scale} */
function historyScale(series) {
  const values = series.flatMap(({ points }) => points.flatMap(({ y }) => y === null ? [] : [Number(y)]));
  const least = values.reduce((low, value) => Math.min(low, value), Infinity);
  const widestLinearSpread = 20;
  if (values.every(value => value <= widestLinearSpread * Math.max(1, least))) return "linear";
  return least > 0 ? "log" : "symlog";
}

/** One method by default, since a rise of a few cycles is lost among several: the user's own, if any.
 * @param {View} view */
function chosenTracks(view) {
  const available = tracksIn(view);
  if (view.track === ALL_CHOSEN) return chosenAmong(available, view);
  return [...available.filter(track => track.name === view.track),
    ...available.filter(track => aboutMethod(track.method).user), ...available].slice(0, 1);
}

/** @type {Section} */
export const historySection = {
  id: "history", tab: "History", title: "History by commit",
  reads: ["target", "workload", "build", "methods", "track", "figure"],
  choices(view) {
    const names = tracksIn(view).map(({ name }) => name);
    const hasAny = names.length > 0;
    const chosen = hasAny && view.track !== ALL_CHOSEN ? chosenTracks(view)[0].name : ALL_CHOSEN;
    return [
      nameChoice("track", "Method or call", chosen, hasAny ? [...names, ALL_CHOSEN] : []),
      { key: "figure", label: "Figure", chosen: view.figure,
        options: hasAny ? trackedFigures.map(({ key, title }) => [key, title]) : [] },
    ];
  },
  render(view) {
    if (hasOnlyVerdicts) return null;
    if (!timeline) {
      return absent("This page holds one run; with more, it charts them and compares any two.",
        "skewline report --history DIR");
    }
    const figure = trackedFigures.filter(({ key }) => key === view.figure)[0];
    const shown = chosenTracks(view);
    const charted = [...runs.keys()].filter(run => shown.some(track => wasMeasured(track, run)));
    if (charted.length === 0) return note("No run has measurements for that choice.");
    const series = shown.map(track => ({
      name: track.name,
      look: isClockCall(track) ? lookAt(0) : lookOfMethod(track.method),
      points: charted.map((run, x) => ({ x, y: figureInRun(track, figure.key, run) })),
    }));
    const title = `${figure.title} (${figure.unit === "cycles" ? cycleUnit(shown) : figure.unit})`;
    return [
      figure.unit === "cycles" && modelChanges(charted, view.target),
      plotFigure({
        title: `${view.target}, ${isClockCall(shown[0]) ? shown[0].name : view.workload}`,
        caption: `${formatCount(charted.length, "run")}, ${formatDate(runs[charted[0]])} to ` +
          `${formatDate(runs[charted[charted.length - 1]])}. Pick a point, or a commit in the table, ` +
          "to see what it changed.",
        heightPx: 380,
        x: runAxis(charted.map(run => runs[run])),
        y: { title, scale: historyScale(series) },
        series,
        pick: place => location.assign(addressOfChanges(charted, place)),
        table: historyTable(charted, series, title, view.target),
      }),
      timeline.recorded > runs.length && note(`Of ${formatNumber(timeline.recorded)} recorded runs, ` +
        "some older ones are left out to keep the page small. They are all in the history's files."),
    ];
  },
};
