// What `skewline check` found in a project's own conversions.
import { distinct, isCheck, modelError, results, skips } from "../data.js";
import { badge, card, code, element, factList, folded, note, prose, table } from "../dom.js";
import { formatCount, formatKind, formatNumber, formatPlace, formatRatio, formatRun, isNumber, NOT_MEASURED }
  from "../format.js";
import { originNote } from "../origin.js";
import { figureInRun, modelsDiffer, runs, tracks } from "../timeline.js";

const FORMULA_ORIGINS =
  new Map([["source", "read from the source"], ["answers", "assumed from its answers"]]);

const checks = results.checks || [];
const wrongChecks = checks.filter(check => check.verdict === "wrong");
const checkTracks = tracks.filter(isCheck);

/** Null where nothing was checked. */
export function checksStatus() {
  const total = formatCount(checks.length, "conversion");
  const verdicts = wrongChecks.length > 0 ? `${wrongChecks.length} of ${total} wrong` : `${total} right`;
  const unchecked = skips.unchecked.length;
  if (unchecked > 0) {
    return badge("bad", checks.length > 0 ? `${unchecked} not checked, ${verdicts}`
      : `${formatCount(unchecked, "conversion")} not checked`);
  }
  return checks.length > 0 && badge(wrongChecks.length > 0 ? "bad" : "good", verdicts);
}

/** @param {boolean} isRight */
const verdictBadge = isRight => isRight ? badge("good", "right") : badge("bad", "wrong");

/** @param {Statistics | null | undefined} figures */
const medianOf = figures => figures && figures.median;

/** @param {CheckCost[]} costs */
function costTable(costs) {
  const isReplaced = costs.some(cost => cost.replacement_cycles);
  return table("Cost in modelled cycles", costs, [
    ["Target", cost => cost.target],
    [">Median", cost => formatNumber(medianOf(cost.cycles))],
    [">Sampled max", cost => formatNumber(cost.cycles && cost.cycles.max)],
    isReplaced && [">Replacement", cost => formatNumber(medianOf(cost.replacement_cycles))],
    isReplaced &&
      [">Speed-up", cost => formatRatio(medianOf(cost.cycles), medianOf(cost.replacement_cycles))],
    [">Instructions", cost => formatNumber(medianOf(cost.instructions))],
    ["Model against real boards", cost => prose(modelError(cost.target) || NOT_MEASURED)],
  ]);
}

/** A value, and where it comes from unless the user gave it.
 * @param {Check} check @param {string} key @param {Content} value */
function withOrigin({ assumed, formula_origin: origin }, key, value) {
  const words = (key === "formula" && FORMULA_ORIGINS.get(origin || "")) ||
    ((assumed || []).includes(key) && "assumed");
  return value && [value, words && element("span", { class: "note" }, ` (${words})`)];
}

/** @param {Record<string, unknown> | null | undefined} values */
const assignments = values => Object.entries(values || {}).map(pair => pair.join(" = ")).join(", ");

/** @param {Check} check */
function proofText({ verdict, proven, proof, no_proof: reason, proven_for: part }) {
  if (verdict !== "right" || proven === undefined) return "";
  if (!proven && part) return [`only for ${part}`, reason].filter(Boolean).join(": ");
  if (!proven) return reason ? `none: ${reason}` : "none: only some inputs were tried";
  return proof === "solver" ? "by the solver" : "every input was run";
}

/** @param {Check["finding"]} finding @returns {[string, Content][]} */
const findingFacts = finding => !finding ? [] : [
  ["Fails on", [finding.target, ...finding.also_on || []].filter(Boolean).join(", ")],
  ["Fault", finding.kind && formatKind(finding.kind)],
  ["After calls with",
    Array.isArray(finding.earlier_calls) && finding.earlier_calls.map(assignments).join("; ")],
  ...Object.entries(finding["arguments"] || {}), ["Expected", finding.expected], ["Got", finding.got],
];

/** A right function's replacement is only an offer, so it is folded away.
 * @param {Check} check */
function replacementOf({ verdict, replacement, no_replacement: reason }) {
  if (!replacement) return verdict === "wrong" && reason && note(`No replacement: ${reason}`);
  const text = element("pre", {}, replacement);
  return verdict === "wrong" ? [note("Write this in its place:"), text] : folded("A replacement", text);
}

/** @param {Check} check */
function checkCard(check) {
  const { name, verdict, summary, cost } = check;
  const leftOut = check.left_out || [];
  return card(verdict === "right" ? "good" : "bad",
    [name, verdictBadge(verdict === "right"), element("span", { class: "note" }, formatPlace(check))],
    summary && element("p", {}, summary),
    factList([
      ["Formula", withOrigin(check, "formula", code(check.formula))],
      ["Rounding", withOrigin(check, "rounding", check.rounding)],
      ["Rate", withOrigin(check, "rate_hz", isNumber(check.rate_hz) && `${formatNumber(check.rate_hz)} Hz`)],
      ["Proof", proofText(check)], ["Held fixed", assignments(check.held_fixed)],
      ["Inputs", assignments(check.ranges)],
      ...findingFacts(check.finding), ["Worse", check.worse], ["Limit", check.outgrows]]),
    distinct(leftOut.map(({ reason }) => reason)).map(reason => note(
      `Left out ${leftOut.filter(each => each.reason === reason).map(({ target }) => target).join(", ")}: `,
      reason)),
    replacementOf(check),
    // With many checks, the verdicts come first and the costs on request.
    cost && cost.length > 0 && (checks.length === 1 ? costTable(cost)
      : folded(`Cost on ${formatCount(cost.length, "target")}`, costTable(cost))),
    originNote("checks", check));
}

/** @param {Skip} skip */
const uncheckedCard = skip => card("bad",
  [skip.method, badge("bad", "not checked"), element("span", { class: "note" }, skip.file)],
  element("pre", {}, skip.reason), originNote("checks", skip));

/** @param {Track} track */
const checkKey = ({ method, workload, operation }) => JSON.stringify([method, workload, operation]);

/** The first run that has this check, and each later one where its verdict or its cycles changed.
 * @param {Track[]} own The check's track for each target. */
function changesOf(own) {
  const states = [...runs.keys()].map(run => ({
    run, track: own[0],
    isRight: own.map(track => figureInRun(track, "exact", run)).find(isNumber),
    cycles: own.flatMap(track => {
      const median = figureInRun(track, "cycles.median", run);
      return isNumber(median) ? [`${track.target} ${formatNumber(median)}`] : [];
    }).join(", "),
  })).filter(state => isNumber(state.isRight));
  return states.flatMap((state, index) => {
    const last = states[index - 1];
    if (last && last.isRight === state.isRight && last.cycles === state.cycles) return [];
    const isRepriced = !!last && own.some(track => modelsDiffer([last.run, state.run], track.target));
    return [{ ...state, isRepriced }];
  });
}

function checkHistory() {
  const changes = distinct(checkTracks.map(checkKey))
    .flatMap(key => changesOf(checkTracks.filter(track => checkKey(track) === key)))
    .sort((left, right) => right.run - left.run);
  return changes.length > 0 && [
    table("Changes over the recorded runs, the newest first", changes, [
      ["Function", ({ track }) => track.method],
      ["Verdict", ({ isRight }) => verdictBadge(!!isRight)],
      ["File", ({ track }) => track.workload],
      ["Run", ({ run }) => formatRun(runs[run])],
      ["Median cycles (modelled)", ({ cycles, isRepriced }) =>
        prose(cycles || NOT_MEASURED, isRepriced && " (under another cycle model)")],
    ]),
    note("A run is listed where a function was first checked, and where its verdict or cycles changed."),
  ];
}

/** @type {Section} */
export const checksSection = {
  id: "checks", tab: "Checks", title: "Your conversions",
  reads: [],
  render: () => [
    wrongChecks.map(checkCard),
    skips.unchecked.map(uncheckedCard),
    checks.filter(check => check.verdict !== "wrong").map(checkCard),
    checkHistory(),
  ],
};
