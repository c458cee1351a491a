import {
  aboutMethod, aboutWorkload, baselineOf, buildOf, cheapestExact, cycleUnit, distinct, findingsOf,
  hasOnlyVerdicts, isHostTimed, largestError, modelError, results, rows, rowsIn, skips, targetNames,
} from "../data.js";
import { absent, badge, element, factList, firstFew, note, table, under, warning } from "../dom.js";
import { formatCount, formatMicroseconds, formatNumber, formatRange, formatRatio, formatRun, isNumber }
  from "../format.js";
import { rivalsIn } from "../lead.js";

const FAILURES_SHOWN = 3;

/** On every target and workload. Those of older runs have not been measured since.
 * @type {StoredRow[]} */
const failedRows =
  [...rows.filter(row => row.outcome === "crashed" || row.broken), ...results.failed_rows || []];

/** Null unless a method crashed or broke its promise. */
export const rowsStatus = () =>
  failedRows.length > 0 && badge("bad", formatCount(failedRows.length, "failed measurement"));

/** @param {StoredRow} row */
function failureWarning(row) {
  const { i, d, a, expected, got } = row.first_broken || {};
  const input = row.first_broken ? `: i = ${i}, D = ${d}, A = ${a} gives ${got}, not ${expected}` : "";
  const where = [row.target, buildOf(row), row.workload].filter(Boolean).join(", ");
  return warning(`${row.method} on ${where} `,
    row.broken ? `broke its promise${input}` : `crashed ${row.reason || ""}`,
    row.run && under(`From ${formatRun(row.run)}, and not measured since.`));
}

/** @param {Row} row */
function inexactVerdict({ wrong, samples, error }) {
  if (wrong) return `${formatNumber(wrong)} of ${formatNumber(samples)} wrong`;
  if (largestError(error) === 0) return "no error seen";
  return wrong === 0 ? "floor or ceiling" : "not exact";
}

/** @param {Row} row */
function verdict(row) {
  const drawn = (row.samples || 0) + (row.unsupported || 0);
  const refused = row.unsupported
    ? `refuses ${Math.max(1, Math.floor(100 * row.unsupported / drawn))}%` : "";
  if (row.outcome === "crashed") return badge("bad", "crashed");
  if (row.broken) return badge("bad", `broke its promise ${formatCount(row.broken, "time")}`);
  if (row.outcome === "unsupported" || row.samples === 0) {
    return element("span", { title: row.reason || "" }, badge("plain", "unsupported"));
  }
  if (findingsOf(row).length > 0) return badge("bad", formatCount(findingsOf(row).length, "fuzz finding"));
  const rounding = row.round && row.round !== "floor" ? row.round : "";
  const words = row.exact ? ["exact", rounding, refused] : [inexactVerdict(row), refused];
  return badge(row.exact && !refused ? "good" : "plain", words.filter(Boolean).join(", "));
}

/**
 * The bar's length is the logarithm of the cost.
 * @param {Row} row @param {number} dearest
 */
function costWithBar(row, dearest) {
  const percent = 100 * Math.log1p(row.cost || 0) / Math.log1p(dearest);
  return element("span", { class: "cost" },
    element("span", { class: "track", "aria-hidden": "true" },
      element("span", { class: row.exact ? "exact" : "", style: `width: ${percent}%` })),
    element("span", {}, formatNumber(row.cost)));
}

/** @param {Row} best @param {Row[]} ranked @param {View} view */
function headline(best, ranked, view) {
  const usual = ranked.find(row => row.method === baselineOf(view.workload) && row !== best);
  const quantity = (/** @type {string} */ amount, /** @type {string} */ unit) =>
    [amount, element("small", {}, ` ${unit}`)];
  /** @type {[string, Content][]} */
  const facts = [["Median cost", quantity(formatNumber(best.cost), cycleUnit([best]))]];
  if (isNumber(best.nanoseconds)) {
    facts.push(["On the host", quantity(formatNumber(best.nanoseconds), "ns")]);
  }
  if (view.mhz) {
    facts.push([`At ${view.mhz} MHz`, quantity(formatMicroseconds(best.cost, view.mhz), "µs")]);
  }
  const { ours, peer } = rivalsIn(ranked);
  for (const rival of distinct([usual, ours === best ? peer : undefined])) {
    if (!rival) continue;
    facts.push([`${rival.name}${rival === peer ? ", the fastest right peer," : ""} costs`,
      quantity(formatRatio(rival.cost, best.cost), "as much")]);
  }
  facts.push(["Flash", quantity(formatNumber(best.flash_bytes), "bytes")],
    ["Stack", quantity(formatNumber(best.stack_bytes), "bytes")]);
  return element("div", { class: "headline" },
    element("div", {},
      note(`Cheapest exact method on ${view.target} for ${view.workload}`),
      element("p", { class: "winner" }, best.name),
      note(aboutMethod(best.method).summary)),
    element("div", {}, factList(facts),
      peer && ours && ours !== best && note(`The fastest peer that is right here, ${peer.name}, costs ` +
        `${formatRatio(peer.cost, ours.cost)} as much as the library's ${ours.name}.`),
      modelError(view.target) && note(`Model against real boards: ${modelError(view.target)}`)));
}

/** @param {Row} row */
const worstWithInput = ({ worst }) => [formatNumber(worst && worst.cycles),
  worst && worst.i && [under(`i = ${worst.i}`), under(`D = ${worst.d}`), under(`A = ${worst.a}`)]];

/** @param {Row[]} ranked @param {Row | undefined} best @param {View} view */
function alternatives(ranked, best, view) {
  const dearest = Math.max(1, ...ranked.map(row => row.cost || 0));
  const hasWorst = ranked.some(row => isNumber(row.worstCycles));
  return table(`Every method on ${view.target} for ${view.workload}, the cheapest first`, ranked, [
    ["Method", row => element(row === best ? "strong" : "span",
      { title: aboutMethod(row.method).summary || "" }, row.name)],
    [">Median cycles", row => costWithBar(row, dearest)],
    view.mhz !== null && [">Median (µs)", row => formatMicroseconds(row.cost, view.mhz)],
    ranked.some(row => isNumber(row.nanoseconds)) && [">Host (ns)", row => formatNumber(row.nanoseconds)],
    [">Iterations", row => formatNumber(row.iterations.median)],
    ["Answers", verdict],
    [">Error (ticks)", row => element("span", { class: "range" }, formatRange(row.error))],
    !!best && [">Relative cost", row => formatRatio(row.cost, best.cost)],
    [">Mean cycles", row => formatNumber(row.cycles.mean)],
    [">Sampled max cycles", row => formatNumber(row.cycles.max)],
    view.mhz !== null && !hasWorst &&
      [">Sampled max (µs)", row => formatMicroseconds(row.cycles.max, view.mhz)],
    hasWorst && [">Worst cycles found", worstWithInput],
    view.mhz !== null && hasWorst && [">Worst (µs)", row => formatMicroseconds(row.worstCycles, view.mhz)],
    [">Flash (B)", row => formatNumber(row.flash_bytes)],
    [">Stack (B)", row => formatNumber(row.stack_bytes)],
  ]);
}

/** What went unmeasured on this target, and on those that have no rows to be chosen by.
 * @param {View} view */
const gapsIn = view => skips.measuring
  .filter(({ target }) => target === view.target || !targetNames.includes(target || ""))
  .map(({ target, method, operation, reason }) =>
    warning(`Not measured: ${[method || operation, target].filter(Boolean).join(" on ")}. ${reason}`));

/** @type {Section} */
export const answerSection = {
  id: "answer", tab: "Answer", title: "Which method to use", source: "rows",
  reads: ["target", "workload", "build", "mhz"],
  render(view) {
    const ranked = rowsIn(view);
    const gaps = gapsIn(view);
    const failures = firstFew(failedRows, FAILURES_SHOWN, failureWarning);
    if (hasOnlyVerdicts && gaps.length === 0) return null;
    if (ranked.length === 0) {
      return [failures, absent("This run has no measurements for that choice.", "skewline run"), gaps];
    }
    const best = cheapestExact(ranked);
    const { summary } = aboutWorkload(view.workload);
    return [
      failures,
      best ? headline(best, ranked, view)
        : warning("No method here is exact on the whole workload."),
      alternatives(ranked, best, view),
      note(summary && `${view.workload}: ${summary}. `,
        ranked.some(isHostTimed) ? "Cycles were timed on the host, and vary from run to run. "
          : "Cycles come from a model of the core applied to emulated code, not from silicon. ",
        "Bars are on a log scale. Iterations are the median steps of a method's loop. ",
        "An exact method has no error, however it rounds; for the others it is ⌊i·D/A⌋ minus the answer. ",
        "A wrong answer is neither the floor nor the ceiling. ",
        "A sampled maximum is no bound: skewline bench --worst searches for the dearest input."),
      gaps,
    ];
  },
};
