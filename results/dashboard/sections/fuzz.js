import { nameChoice } from "../choices.js";
import { distinct, hasOnlyVerdicts, openFindings, results, skips } from "../data.js";
import { absent, badge, card, code, element, factList, note, sideBySide, table, warning } from "../dom.js";
import { formatCount, formatDate, formatKind, formatNumber, isNumber, NOT_MEASURED } from "../format.js";
import { originNote } from "../origin.js";
import { runsFigure } from "../run_charts.js";
import { runs } from "../timeline.js";

const ALL_FUZZERS = "all";
const MOST_LINES = 7;

const fuzz = results.fuzz || {};
const campaigns = fuzz.campaigns || [], notRerun = fuzz.not_rerun || [];

/** @param {Figure[]} figures */
const total = figures => figures.filter(isNumber).reduce((sum, figure) => sum + figure, 0);

/** The newest campaign did not run these, so they are neither confirmed nor fixed.
 * @param {Finding} finding */
const isFromEarlier = finding => !!finding.run || notRerun.includes(finding);

/** @param {Finding} finding */
const statusOf = finding => isFromEarlier(finding) ? "known" : finding.status;

/** Null where no fuzzing was tried. */
export function fuzzStatus() {
  const count = fuzz.findings ? openFindings.length : total(campaigns.map(campaign => campaign.findings));
  const fresh = openFindings.filter(finding => statusOf(finding) === "new").length;
  if (count > 0) return badge("bad", `${formatCount(count, "fuzz finding")}${fresh ? `, ${fresh} new` : ""}`);
  if (skips.fuzzing.some(skip => !skip.target)) return badge("bad", "fuzzing did not run");
  if (campaigns.length > 0) return badge("good", "no fuzz findings");
  return skips.fuzzing.length > 0 ? badge("bad", "fuzzing did not run") : null;
}

/** @param {Campaign} campaign */
function coverageText({ coverage }) {
  if (!coverage) return NOT_MEASURED;
  const whole = coverage.total ? ` of ${formatNumber(coverage.total)}` : "";
  return `${formatNumber(coverage.covered)}${whole} ${coverage.unit || ""}`;
}

/** @param {Finding} finding @param {"good" | "bad"} tone @param {Words} status */
const findingCard = (finding, tone, status) => card(tone,
  [[finding.method || finding.target, formatKind(finding.kind)].filter(Boolean).join(": "),
    status && badge(tone, status), element("span", { class: "note" }, finding.id)],
  factList([
    [tone === "good" ? "Failed on" : "Fails on",
      [finding.target, ...finding.also_on || []].filter(Boolean).join(", ")],
    ["Call", code(finding.function)], ["i", finding.i], ["D", finding.d], ["A", finding.a],
    ["Rounding", finding.round], ["Expected", finding.expected], ["Got", finding.got],
    ["First seen", finding.first_seen && formatDate({ date: finding.first_seen })]]),
  finding.detail && element("pre", {}, finding.detail),
  finding.reproduce && note("Reproduce with ", code(finding.reproduce)),
  isFromEarlier(finding) && [finding.run && originNote("fuzz", finding),
    note("It stays open until a campaign with the same --state passes on this input, or a run is ",
      "recorded with ", code(`--forget ${finding.id || finding.method || finding.target}`), ".")]);

const fuzzedRuns = runs.filter(run => run.campaigns);
const fuzzers = distinct(fuzzedRuns.flatMap(run => (run.campaigns || []).map(({ target }) => target)));

/** @typedef {"covered" | "corpus_size" | "executions"} CampaignKey */

/** A fuzzer's engines share one corpus, so only their executions add up. A chip has no corpus of its
 * own: it is sent the others' inputs.
 * @param {Run} run @param {string} fuzzer @param {CampaignKey} key */
function figureOfFuzzer(run, fuzzer, key) {
  const figures = (run.campaigns || [])
    .filter(({ target, engine }) => target === fuzzer && (key === "executions" || engine !== "emulated"))
    .map(campaign => campaign[key]).filter(isNumber);
  if (figures.length === 0) return null;
  return key === "executions" ? total(figures) : Math.max(...figures);
}

/** A line for each fuzzer, or one for their sum where there are too many to tell apart.
 * @param {string} title @param {string} unit @param {CampaignKey} key @param {View} view */
function campaignFigure(title, unit, key, view) {
  const names = (fuzzers.includes(view.fuzzer) ? [view.fuzzer] : fuzzers)
    .filter(name => fuzzedRuns.some(run => isNumber(figureOfFuzzer(run, name, key))));
  /** @type {(name: string, members: string[]) => [string, (run: Run) => Figure]} */
  const line = (name, members) => [name, run => {
    const figures = members.map(member => figureOfFuzzer(run, member, key));
    return figures.some(isNumber) ? total(figures) : null;
  }];
  return runsFigure(title, { title: `${title} (${unit})`, whole: true }, fuzzedRuns,
    names.length > MOST_LINES ? [line(`Sum of ${names.length} fuzzers`, names)]
      : names.map(name => line(name, [name])));
}

/** @type {Section} */
export const fuzzSection = {
  id: "fuzz", tab: "Fuzzing", title: "Fuzzing", source: "fuzz",
  reads: ["fuzzer"],
  choices: view => [nameChoice("fuzzer", "Fuzzer in the charts",
    fuzzers.includes(view.fuzzer) ? view.fuzzer : ALL_FUZZERS,
    fuzzedRuns.length > 1 && fuzzers.length > 1 ? [ALL_FUZZERS, ...fuzzers] : [])],
  render(view) {
    const status = fuzzStatus();
    if (!status) return !hasOnlyVerdicts && absent("This run has no fuzzing campaign.", "skewline run");
    return [
      element("p", {}, status, campaigns.length > 0 &&
        ` The newest campaigns ran ${formatCount(total(campaigns.map(each => each.executions)), "input")}.`),
      skips.fuzzing.map(({ method, target, reason }) =>
        warning(target ? `Not fuzzed: ${method ? `${method} on ` : ""}${target}. ${reason}` : reason)),
      openFindings.map(finding => findingCard(finding, "bad", statusOf(finding))),
      (fuzz.limit_reached || []).map(method =>
        warning(`${method} reached the limit of --max-findings, and may have more faults.`)),
      (fuzz.fixed || []).map(finding => findingCard(finding, "good", "fixed")),
      fuzzedRuns.length > 1 && sideBySide(
        campaignFigure("Coverage", "edges", "covered", view),
        campaignFigure("Corpus size", "inputs", "corpus_size", view),
        campaignFigure("Executions", "count", "executions", view)),
      campaigns.length > 0 && table("Campaigns", campaigns, [
        ["Target", each => each.target],
        ["Engine", each => each.engine],
        [">Time (s)", each => formatNumber(each.seconds)],
        [">Executions", each => formatNumber(each.executions)],
        [">Answers checked", each => formatNumber(each.comparisons)],
        [">Executions a second", each => formatNumber(each.executions_per_second)],
        [">Corpus (inputs)", each => formatNumber(each.corpus_size)],
        [">Coverage", coverageText],
        [">Findings", each => formatNumber(each.findings)],
      ]),
    ];
  },
};
