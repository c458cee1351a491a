// Which recorded runs can be compared with each other.
import { runs, tracks, wasMeasured } from "./timeline.js";

/** @type {[string, string][]} The first section that a run has names its kind. */
const KIND_NAMES = [["rows", "bench"], ["clock", "bench"], ["checks", "check"], ["scan", "scan"],
  ["fuzz", "fuzzing"], ["batch", "batch"], ["table1", "Table I"]];

/** @param {Run} run */
function mainKind(run) {
  const [, name = "empty"] = KIND_NAMES.find(([section]) => run.kinds.includes(section)) || [];
  return name;
}

/** @param {Run} run */
export function kindOf(run) {
  if (run.kinds.includes("rows") && run.kinds.includes("fuzz")) return "full run";
  return mainKind(run);
}

/** @param {number[]} pair @param {string} section */
export const bothHave = (pair, section) => pair.every(run => runs[run].kinds.includes(section));

/** @param {number[]} pair */
export const shareFigures = pair => tracks.some(track => pair.every(run => wasMeasured(track, run)));

/** @param {number[]} pair */
export const shareAnything = pair => bothHave(pair, "fuzz") || bothHave(pair, "scan") || shareFigures(pair);

/** The two newest runs of one kind, and of those a pair with something in common. */
export const usualPair = (() => {
  const recentCount = 12;
  const newestFirst = [...runs.keys()].reverse();
  const pairs = newestFirst.slice(0, recentCount).flatMap(later => newestFirst
    .filter(earlier => earlier < later && mainKind(runs[earlier]) === mainKind(runs[later]))
    .slice(0, recentCount).map(earlier => [earlier, later]));
  return pairs.find(shareAnything) || pairs[0] || [runs.length - 2, runs.length - 1];
})();
