// The data that the page carries, and the questions that the sections ask of it.
import { isNumber } from "./format.js";

/** @param {string} id */
function readEmbedded(id) {
  const holder = document.getElementById(id);
  return holder && JSON.parse(holder.textContent || "");
}

/** @type {Results} */
export const results = readEmbedded("results-data") || {};
/** @type {Timeline | null} */
export const timeline = readEmbedded("timeline-data");
/** @type {ChartPage | null} */
export const chartPage = readEmbedded("charts-data");

/** @template Item @param {Item[]} items */
export const distinct = items => [...new Set(items)];

/** Whether a track of the history is a cost from `skewline check`, and not a method's row.
 * @param {Identity} track */
export const isCheck = track => String(track.operation).startsWith("check");

/** Whether it is a call of the logical clock, which has no method and no workload.
 * @param {Identity} track */
export const isClockCall = track => track.method === undefined;

const tracked = timeline ? timeline.rows.filter(track => !isCheck(track)) : [];
/** @type {Identity[]} */
const everMeasured = [...results.rows || [], ...tracked.filter(track => !isClockCall(track))];
const everBuilt = [...everMeasured, ...tracked.filter(isClockCall)];
const roundingsByMethod = new Map();
for (const { method, round } of everMeasured.filter(row => row.round)) {
  roundingsByMethod.set(method, (roundingsByMethod.get(method) || new Set()).add(round));
}

/** @param {Pick<Identity, "compiler" | "opt">} row */
export const buildOf = row => [row.compiler, row.opt && `-${row.opt}`].filter(Boolean).join(" ");

/** @param {Identity} row */
function nameOf(row) {
  if (isClockCall(row)) return `clock: ${row.operation}`;
  const hasSeveralRoundings = row.round && !isCheck(row) && roundingsByMethod.get(row.method).size > 1;
  return hasSeveralRoundings ? `${row.method} (${row.round})` : row.method;
}

/** @param {Identity} row @returns {Labels} */
export const labelsOf = row => ({ name: nameOf(row), build: buildOf(row) });

/**
 * The largest distance from the right answer among the samples.
 * @param {Statistics} error
 */
export const largestError = ({ min, max }) =>
  isNumber(min) && isNumber(max) ? Math.max(Math.abs(min), Math.abs(max)) : null;

// The stored error is measured from the floor, so it is −1 where an exact answer was rounded up.
const NO_ERROR = { min: 0, median: 0, mean: 0, max: 0 };

export const openFindings = [...(results.fuzz || {}).findings || [], ...(results.fuzz || {}).not_rerun || []];

/** A workload's few samples may all be right, and the method still wrong.
 * @param {Pick<Identity, "method">} row */
export const findingsOf = row => openFindings.filter(finding => finding.method === row.method);

/** @type {Row[]} */
export const rows = (results.rows || []).map(row => ({
  ...row,
  ...labelsOf(row),
  cycles: row.cycles || {},
  instructions: row.instructions || {},
  iterations: row.iterations || {},
  error: row.exact && row.error ? NO_ERROR : row.error || {},
  cost: row.cycles && row.cycles.median,
  worstCycles: row.worst && row.worst.cycles,
  exact: findingsOf(row).length === 0 &&
    (typeof row.exact === "boolean" ? row.exact : largestError(row.error || {}) === 0),
}));

export const targetNames = distinct(everBuilt.map(row => row.target));
export const workloadNames = distinct(everMeasured.map(row => row.workload));
export const methodNames = distinct(everMeasured.map(row => row.method));

/** Whether the page has checks, scans or campaigns, and no measurements to choose among. */
export const hasOnlyVerdicts = targetNames.length === 0 && !!(results.checks || results.scan || results.fuzz);

/** `skewline check` and `skewline fuzz` list what they left out where `skewline bench` does. */
export const skips = (() => {
  const isUnchecked = (/** @type {Skip} */ skip) => skip.target === "all" && !!skip.method;
  const others = (results.skipped || []).filter(skip => !isUnchecked(skip));
  const isCampaign = !!results.fuzz && rows.length === 0;
  return {
    unchecked: (results.skipped || []).filter(isUnchecked),
    measuring: isCampaign ? [] : others,
    fuzzing: [...(results.fuzz || {}).skipped || [], ...isCampaign ? others : []],
  };
})();

/** @param {string} target */
export const buildsOf = target =>
  distinct(everBuilt.filter(row => row.target === target).map(buildOf));

/** @param {Pick<Identity, "target" | "cycle_source">} row */
export const isHostTimed = row =>
  row.cycle_source ? row.cycle_source !== "model" : row.target === "x86-64";

/** @param {Pick<Identity, "target" | "cycle_source">[]} shown */
export const cycleUnit = shown => shown.some(isHostTimed) ? "host cycles" : "modelled cycles";

/** @param {string} method */
export const aboutMethod = method => (results.methods || {})[method] || {};

/** @param {string} workload */
export const aboutWorkload = workload => (results.workloads || {})[workload] || {};

/** The idiom that the library is held against on a workload.
 * @param {string} workload */
export const baselineOf = workload => aboutWorkload(workload).baseline || "div64";

/** Results that name no version are from the first models.
 * @param {Toolchain | undefined} toolchain */
export function modelIn(toolchain) {
  const all = toolchain ? [toolchain, ...toolchain.others || []] : [];
  const { model_version: version, model_error: error } = all.find(each => each.model_version) || {};
  return { version: toolchain ? version || 1 : null, error };
}

/** How far the target's cycle model is from real boards, in words.
 * @param {string} target */
export const modelError = target => modelIn(((results.provenance || {}).targets || {})[target]).error;

/** @param {Row} row */
const sortingCost = row => isNumber(row.cost) ? row.cost : Number.MAX_VALUE;

/**
 * The cheapest first.
 * @param {Pick<View, "target" | "workload" | "build">} view
 */
export const rowsIn = ({ target, workload, build }) => rows
  .filter(row => row.target === target && row.workload === workload && row.build === build)
  .sort((left, right) => sortingCost(left) - sortingCost(right));

/** The chosen workload on each target: in the chosen build, else at its level, else in any.
 * `otherBuild` names a build that is not the chosen one.
 * @param {Pick<View, "workload" | "build">} view */
export const rowsByTarget = view => targetNames.flatMap(target => {
  const level = view.build.split(" ")[1];
  const builds = buildsOf(target);
  const ranked = [view.build, ...builds.filter(build => build.split(" ")[1] === level), ...builds]
    .map(build => rowsIn({ ...view, target, build })).find(found => found.length > 0);
  if (!ranked) return [];
  return [{ target, ranked, otherBuild: ranked[0].build === view.build ? "" : ranked[0].build }];
});

/** A method that refused some of the workload's inputs is no answer to it.
 * @param {Row[]} ranked */
export const cheapestExact = ranked =>
  ranked.find(row => row.exact && !row.unsupported && isNumber(row.cost));

/** The methods chosen for charts, in a fixed order.
 * @template {Identity} Item @param {Item[]} items @param {View} view */
export const chosenAmong = (items, view) => items
  .filter(item => view.methods.includes(item.method))
  .sort((left, right) => methodNames.indexOf(left.method) - methodNames.indexOf(right.method));
