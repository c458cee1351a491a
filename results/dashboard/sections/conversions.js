// The library against the idiom that firmware would otherwise use, and against its peers, on every target.
import { aboutWorkload, baselineOf, rowsByTarget, workloadNames } from "../data.js";
import { note, prose, table, under } from "../dom.js";
import { formatNumber, formatRatio, isNumber, NOT_MEASURED } from "../format.js";
import { rivalsIn } from "../lead.js";

/** @param {string} workload */
function isConversion(workload) {
  const { tick_bits: bits, constant_ratio: isConstant } = aboutWorkload(workload);
  return bits === 64 || isConstant;
}

/** @typedef {{ours: Row | undefined, rival: Row | undefined, names?: boolean}} Match */

/** @param {Row[]} ranked @returns {Match} */
function againstIdiom(ranked) {
  const [rival, ours] = [baselineOf(ranked[0].workload), aboutWorkload(ranked[0].workload).library]
    .map(method => ranked.find(row => row.method === method));
  return { ours, rival };
}

/** @param {Row[]} ranked @returns {Match} */
function againstPeer(ranked) {
  const { ours, peer } = rivalsIn(ranked);
  return { ours, rival: peer, names: true };
}

/** Null where no target has such a match.
 * @param {string} caption @param {string[]} workloads @param {string} build
 * @param {(ranked: Row[]) => Match} match */
function leadTable(caption, workloads, build, match) {
  const cells = workloads.flatMap(workload => rowsByTarget({ workload, build })
    .flatMap(({ target, ranked, otherBuild }) => {
      const { ours, rival, names } = match(ranked);
      return ours && rival && isNumber(ours.cost) && isNumber(rival.cost) ? [{
        workload, label: [target, otherBuild].filter(Boolean).join(", "), target, otherBuild,
        content: [formatRatio(rival.cost, ours.cost), names && under(`${rival.name} → ${ours.name}`),
          under(`${formatNumber(rival.cost)} → ${formatNumber(ours.cost)}`)] }] : [];
    }));
  const targets = [...new Map(cells.map(cell => [cell.label, cell])).values()];
  return cells.length > 0 && table(caption, targets, [
    ["Target", ({ target, otherBuild }) => [target, under(otherBuild)]],
    ...workloads.map(workload => /** @type {Column<typeof cells[0]>} */ ([`>${workload}`, ({ label }) => {
      const found = cells.find(cell => cell.workload === workload && cell.label === label);
      return found ? found.content : NOT_MEASURED;
    }])),
  ]);
}

/** @type {Section} */
export const conversionsSection = {
  id: "conversions", tab: "Conversions", title: "64-bit ticks and constant ratios", source: "rows",
  reads: ["build"],
  render(view) {
    const workloads = workloadNames.filter(isConversion);
    return workloads.length > 0 && [
      leadTable("How many times faster the library is than the idiom", workloads, view.build, againstIdiom),
      leadTable("And than the fastest peer that is right", workloads, view.build, againstPeer),
      note("Under each ratio are the median cycles of the rival and of the library: timed on x86-64, ",
        "and modelled elsewhere. Choose one of these workloads above to see all of its figures."),
      table("What is compared", workloads, [
        ["Workload", workload => workload],
        ["Inputs", workload => prose(aboutWorkload(workload).summary)],
        ["Library", workload => aboutWorkload(workload).library],
        ["Idiom", baselineOf],
      ]),
    ];
  },
};
