// Unpacks the history that ../history/timeline.c packed.
import { distinct, isCheck, isClockCall, labelsOf, modelIn, timeline, largestError } from "./data.js";
import { isNumber } from "./format.js";

export const runs = timeline ? timeline.runs : [];
export const changes = timeline ? timeline.changes : [];
/** Of the methods, the clock's calls and the checks. */
export const tracks = (timeline ? timeline.rows : []).map(row => ({ ...row, ...labelsOf(row) }));

/** The methods on the chosen workload, and then the clock's calls.
 * @param {View} view */
export function tracksIn({ target, build, workload }) {
  const built = tracks.filter(track => track.target === target && track.build === build && !isCheck(track));
  return [...built.filter(track => track.workload === workload), ...built.filter(isClockCall)];
}

/** Names for addresses, which stay good as runs are added. */
export const runIds = (() => {
  const uses = new Map();
  return runs.map(run => {
    const commit = String(run.project_commit || run.commit || "run").slice(0, 8);
    const id = `${commit}-${String(run.date).replace(/\W/g, "")}`;
    uses.set(id, (uses.get(id) || 0) + 1);
    return uses.get(id) > 1 ? `${id}-${uses.get(id)}` : id;
  });
})();

/** Each is a key for addresses, a title and a unit. */
export const trackedFigures = [
  ["cycles.median", "Median cost", "cycles"],
  ["cycles.mean", "Mean cost", "cycles"],
  ["cycles.max", "Sampled max cost", "cycles"],
  ["worst.cycles", "Worst cost found", "cycles"],
  ["instructions.mean", "Mean instructions", "count"],
  ["iterations.max", "Sampled max iterations", "count"],
  ["error", "Sampled max error", "ticks"],
  ["setup_cycles", "Set-up", "cycles"],
  ["flash_bytes", "Flash", "bytes"],
  ["stack_bytes", "Stack", "bytes"],
  ["nanoseconds", "Host time", "ns"],
].map(([key, title, unit]) => ({ key, title, unit }));

/** @param {Track} track @param {string} key @param {number} run @returns {Figure} */
export function figureInRun(track, key, run) {
  if (key === "error") {
    return figureInRun(track, "exact", run) ? 0 : largestError(
      { min: figureInRun(track, "error.min", run), max: figureInRun(track, "error.max", run) });
  }
  let runsPassed = 0;
  for (const item of timeline ? track.series[timeline.figures.indexOf(key)] : []) {
    runsPassed += Array.isArray(item) ? item[1] : 1;
    if (runsPassed > run) return Array.isArray(item) ? item[0] : item;
  }
  return null;
}

/** @param {Track} track @param {number} run */
export const wasMeasured = (track, run) =>
  ["samples", "exact", ...trackedFigures.map(({ key }) => key)]
    .some(key => isNumber(figureInRun(track, key, run)));

/** @param {number} run @param {string} target */
const toolchainInRun = (run, target) =>
  (timeline && timeline.toolchains[runs[run].toolchain] || {})[target];

/** Null where the run does not have the target.
 * @param {number} run @param {string} target */
export const modelInRun = (run, target) => modelIn(toolchainInRun(run, target)).version;

/** Whether two runs priced a target's cycles with different models.
 * @param {number[]} pair @param {string} target */
export function modelsDiffer(pair, target) {
  const [before, after] = pair.map(run => modelInRun(run, target));
  return before !== null && after !== null && before !== after;
}

/**
 * Every compiler that built a target in a run.
 * @param {number} run @param {string} target
 */
export function compilersInRun(run, target) {
  const toolchain = toolchainInRun(run, target);
  return toolchain
    ? distinct([toolchain, ...toolchain.others || []].map(each => each.compiler)).join(" and ") : "";
}
