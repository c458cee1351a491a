import { distinct, isHostTimed } from "../data.js";
import { badge, element, folded, note, table, under, warning } from "../dom.js";
import { formatCommit, formatDate, formatNumber, formatPrecisely, isNumber } from "../format.js";
import { bothHave, kindOf, shareAnything, shareFigures } from "../run_pairs.js";
import {
  changes, compilersInRun, figureInRun, modelInRun, modelsDiffer, runIds, runs, trackedFigures, tracks,
  tracksIn, wasMeasured,
} from "../timeline.js";
import { changeList } from "./changes.js";

// The default of `skewline compare`.
const HOST_NOISE_FRACTION = 0.1;
const MOST_CHANGES_SHOWN_AT_ONCE = 12;

/** `excuse` says why a change need not come from the code, and is empty where it must.
 * @typedef {{track: Track & Labels, figure: string, before: Figure, after: Figure,
 *   excuse: string, sign: number}} Difference */

/** @param {Track & Labels} track @param {typeof trackedFigures[0]} figure @param {number[]} pair
 * @returns {Difference} */
function differenceIn(track, { key, title, unit }, pair) {
  const [before, after] = pair.map(run => figureInRun(track, key, run));
  const noisy = unit === "ns" || (unit === "cycles" && isHostTimed(track));
  const moved = isNumber(before) && isNumber(after) && !(noisy && key === "cycles.max") &&
    Math.abs(after - before) > (noisy ? HOST_NOISE_FRACTION * before : 0);
  const isRepriced = unit === "cycles" && modelsDiffer(pair, track.target);
  const excuse = noisy ? "noisy" : isRepriced ? "another model" : "";
  return { track, figure: `${title} (${unit})`, before, after, excuse,
    sign: moved ? Math.sign(after - before) : 0 };
}

/** @param {Difference} difference */
function changeBadge({ before, after, excuse, sign }) {
  if (sign === 0) return null;
  const percent = 100 * Math.abs(Number(after) / Number(before) - 1);
  const amount = before ? `${formatNumber(Number(percent.toPrecision(2)))}%` : "from 0";
  return badge(excuse ? "plain" : sign > 0 ? "bad" : "good", `${sign > 0 ? "up" : "down"} ${amount}`);
}

/** @param {Difference} difference */
function beforeAndAfter(difference) {
  const { before, after } = difference;
  if (before === after) return formatNumber(after);
  const format = formatNumber(before) === formatNumber(after) ? formatPrecisely : formatNumber;
  return [changeBadge(difference), ` ${format(before)} → ${format(after)}`];
}

/** @param {Track & Labels} track */
const trackLabel = ({ target, name, workload, build }) =>
  [name, " ", under([target, workload, build].filter(Boolean).join(", "))];

/** @param {View} view @param {number[]} pair */
function chosenSideBySide(view, pair) {
  const shown = tracksIn(view).filter(track => pair.some(run => wasMeasured(track, run)));
  const keys = ["cycles.median", "error", "setup_cycles", "flash_bytes", "stack_bytes"];
  return shown.length > 0 && table(`${view.target}, ${view.workload}: old → new`, shown, [
    ["Method", track => track.name],
    ...trackedFigures.filter(({ key }) => keys.includes(key)).map(figure =>
      /** @type {Column<Track & Labels>} */ ([`>${figure.title} (${figure.unit})`,
        track => beforeAndAfter(differenceIn(track, figure, pair))])),
  ]);
}

/** @param {number[]} pair */
function everyChange(pair) {
  const moved = tracks.flatMap(track => trackedFigures.map(each => differenceIn(track, each, pair)))
    .filter(({ sign }) => sign !== 0)
    .sort((left, right) => Number(!!left.excuse) - Number(!!right.excuse) || right.sign - left.sign);
  const count = (/** @type {number} */ sign) =>
    formatNumber(moved.filter(change => !change.excuse && change.sign === sign).length);
  const unpaired = tracks.filter(track => wasMeasured(track, pair[0]) !== wasMeasured(track, pair[1]));
  const list = table("Changed figures, the regressions first", moved, [
    ["Row", change => trackLabel(change.track)],
    ["Change", change =>
      [changeBadge(change), " ", under([change.figure, change.excuse].filter(Boolean).join(", "))]],
    [">Old", change => formatPrecisely(change.before)],
    [">New", change => formatPrecisely(change.after)],
  ]);
  return [
    element("p", { class: "tally" }, `Over all targets and workloads, emulated figures up: ${count(1)}; ` +
      `down: ${count(-1)}. Rows added or gone: ${formatNumber(unpaired.length)}.`),
    moved.length > 0 && (moved.length > MOST_CHANGES_SHOWN_AT_ONCE ? folded("Every change", list) : list),
    unpaired.length > 0 && folded("Rows added or gone", table("Rows in one run only", unpaired, [
      ["Row", trackLabel],
      ["Change", track => wasMeasured(track, pair[1]) ? "added" : "gone"],
    ])),
  ];
}

/** What began or ceased to fail after the earlier run, up to the later one.
 * @param {number[]} pair */
function verdictChanges(pair) {
  const [first, last] = pair.map(run => runs[run].position).sort((left, right) => left - right);
  const sections = { check: "checks", site: "scan", finding: "fuzz", row: "rows" };
  const between = changes.filter(({ position, list }) =>
    position > first && position <= last && bothHave(pair, sections[list]));
  if (between.length === 0) return note("Nothing began or ceased to fail between these runs.");
  return [element("h3", {}, "Verdicts that changed, the oldest first"), changeList(between)];
}

/** Targets that changed in the same way share one sentence.
 * @param {(target: string) => string} describe How a target changed, if it did.
 * @param {(targets: string, change: string) => string} sentence */
function groupedWarnings(describe, sentence) {
  const targets = distinct(tracks.map(track => track.target));
  return distinct(targets.map(describe)).filter(Boolean).map(change =>
    warning(sentence(targets.filter(target => describe(target) === change).join(", "), change)));
}

/** @param {number[]} pair */
function comparabilityWarnings(pair) {
  const seeds = pair.map(run => runs[run].seed).filter(seed => seed !== null && seed !== undefined);
  return [
    groupedWarnings(target => modelsDiffer(pair, target)
      ? `was version ${modelInRun(pair[0], target)}, now ${modelInRun(pair[1], target)}` : "",
    (targets, change) =>
      `The cycle model differs for ${targets}: ${change}. Changes in those cycles are not counted.`),
    groupedWarnings(target => {
      const [before, after] = pair.map(run => compilersInRun(run, target));
      return before && after && before !== after ? `was ${before}, now ${after}` : "";
    }, (targets, change) => `The compilers differ for ${targets}: ${change}.`),
    bothHave(pair, "rows") && new Set(seeds).size > 1 && warning("The seeds differ, so the inputs do."),
  ];
}

/** @type {Section} */
export const compareSection = {
  id: "compare", tab: "Compare", title: "Two runs side by side",
  reads: ["target", "workload", "build", "old", "new"],
  choices(view) {
    /** @type {[string, string][]} */
    const options = runs.map((run, index) => [runIds[index],
      `${run.position + 1}. ${kindOf(run)}, ${formatCommit(run)}, ${formatDate(run).replace(" UTC", "")}`]);
    options.reverse();
    const alongWith = { old: view.old, new: view.new };
    return [{ key: "old", label: "Old run", chosen: view.old, options, alongWith },
      { key: "new", label: "New run", chosen: view.new, options, alongWith }];
  },
  render(view) {
    if (runs.length < 2) return null;
    const pair = [runIds.indexOf(view.old), runIds.indexOf(view.new)];
    if (!shareAnything(pair)) {
      const [oldKind, newKind] = pair.map(run => kindOf(runs[run]));
      return warning(`These runs (${oldKind} and ${newKind}) have nothing in common to compare.`);
    }
    return [
      comparabilityWarnings(pair),
      verdictChanges(pair),
      shareFigures(pair) && [chosenSideBySide(view, pair), everyChange(pair),
        note(`A host timing is marked only when it moves by over ${100 * HOST_NOISE_FRACTION}%.`)],
    ];
  },
};
