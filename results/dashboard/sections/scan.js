// What `skewline scan` found in a project's sources.
import { results } from "../data.js";
import { badge, card, code, element, factList, firstFew, folded, note, prose, table, warning }
  from "../dom.js";
import { formatCount, formatDuration, formatKind, formatNumber, formatPlace, isNumber } from "../format.js";
import { originNote } from "../origin.js";
import { runsFigure } from "../run_charts.js";
import { runs } from "../timeline.js";

const CARDS_SHOWN = 10;

const unread = (results.scan || {}).files_unread || [];

/** As verdict_word() in ../../model/verdicts.c.
 * @param {Site} site */
function wordFor({ verdict, accepted, level }) {
  if (verdict !== "wrong") return verdict;
  return accepted ? "accepted" : level || "wrong";
}

/** Further uses of one macro stand behind their first, while that has the same verdict. */
const sites = (() => {
  const all = (results.scan || {}).sites || [];
  const words = new Map(all.map(site => [site.fingerprint, wordFor(site)]));
  return all.filter(site => !site.same_as || words.get(site.same_as) !== wordFor(site));
})();

/** @param {string[]} words */
const sitesThatAre = (...words) => words.flatMap(word => sites.filter(site => wordFor(site) === word));

const failing = sitesThatAre("error", "wrong", "warning");

/** Null where nothing was scanned. */
export function scanStatus() {
  if (!results.scan) return null;
  const faults = [failing.length > 0 && formatCount(failing.length, "scan finding"),
    unread.length > 0 && `${formatCount(unread.length, "file")} not read`].filter(Boolean);
  if (faults.length > 0) return badge("bad", faults.join(", "));
  const unjudged = sitesThatAre("unjudged").length;
  return unjudged > 0 ? badge("plain", `no scan findings, ${formatCount(unjudged, "site")} not judged`)
    : badge(sites.length > 0 ? "good" : "plain", "no scan findings");
}

/** @param {Site} site */
const siteCard = site => card("bad",
  [formatPlace(site), badge("bad", wordFor(site)), element("span", { class: "note" },
    [site.kind && formatKind(site.kind), site.function && `in ${site.function}`].filter(Boolean).join(" "))],
  site.expression && element("pre", {}, site.expression),
  site.summary && element("p", {}, site.summary),
  factList([["Formula", code(site.formula)], ...Object.entries(site["arguments"] || {}),
    ["Expected", site.expected], ["Got", site.got],
    ["Fails after", isNumber(site.after_seconds) && site.after_seconds >= 0.001 &&
      formatDuration(site.after_seconds)],
    ["Error", isNumber(site.error_ppm) && `${formatNumber(site.error_ppm)} ppm`],
    ["Also at", Array.isArray(site.also_at) && site.also_at.map(formatPlace).join(", ")]]),
  Object.entries(site.ranges || {}).map(([name, range]) => note(`${name}: ${range}`)),
  site.confirmed === false && note("Not confirmed by a run of the code."),
  site.suggestion && [note("Write this in its place:"), element("pre", {}, site.suggestion)],
  site.no_fix && note(`No replacement: ${site.no_fix}`),
  site.run && originNote("scan", site));

/** @param {string} title @param {Site[]} listed */
const siteTable = (title, listed) => listed.length > 0 &&
  folded(`${title} (${formatNumber(listed.length)})`, table(title, listed, [
    ["Place", formatPlace],
    ["Expression", site => prose(code(site.expression))],
    ["Verdict", site => prose(site.reason || site.summary || site.formula || site.verdict,
      site.verdict === "right" && site.proven === false && " (sampled, not proven)")],
  ]));

function sitesOverTime() {
  const scans = runs.filter(run => run.sites);
  const names = [["error", "Errors"], ["warning", "Warnings"], ["note", "Notes"], ["unjudged", "Not judged"]];
  return scans.length > 1 && runsFigure("Findings after each scan", { title: "Sites (count)", whole: true },
    scans, names.map(([word, name]) => [name, run => (run.sites || {})[word] || 0]));
}

/** @type {Section} */
export const scanSection = {
  id: "scan", tab: "Scan", title: "Conversions found in your sources", source: "scan",
  reads: [],
  render: () => results.scan && [
    factList([["Files read", formatNumber(results.scan.files_read)],
      ...[["Errors", "error"], ["Warnings", "warning"], ["Notes", "note"], ["Accepted", "accepted"],
        ["Not judged", "unjudged"], ["Right", "right"]].map(([label, word]) =>
        /** @type {[string, Content]} */ ([label, formatNumber(sitesThatAre(word).length)]))]),
    firstFew(unread, CARDS_SHOWN, ({ file, reason }) => warning(`Not read: ${file}. ${reason || ""}`)),
    (results.scan.compilers_guessed || []).map(name =>
      note(`${name} could not be run, so its chip was inferred from its name and flags.`)),
    firstFew(failing, CARDS_SHOWN, siteCard),
    siteTable("Notes", sitesThatAre("note")),
    siteTable("Accepted", sitesThatAre("accepted")),
    siteTable("Not judged", sitesThatAre("unjudged")),
    siteTable("Right", sitesThatAre("right")),
    sitesOverTime(),
  ],
};
