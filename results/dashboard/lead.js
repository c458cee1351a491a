// The library's lead over what firmware would otherwise use.
import { aboutMethod, aboutWorkload, baselineOf } from "./data.js";
import { isNumber } from "./format.js";

/** Older results say only whether a row was promised to be exact.
 * @param {Row} row */
const isRight = row => isNumber(row.cost) && (row.right ?? (row.exact && !row.unsupported));

/** @param {Row} row */
const isOurs = row => aboutMethod(row.method).library || aboutWorkload(row.workload).library === row.method;

/** The library's cheapest right row, the workload's idiom, and the fastest peer that is right.
 * @param {Row[]} ranked One workload in one build, the cheapest first. */
export function rivalsIn(ranked) {
  const ours = ranked.find(row => isOurs(row) && isRight(row));
  const alike = ranked.filter(row => ours && row.round === ours.round);
  return {
    ours,
    idiom: alike.find(row => row.method === baselineOf(row.workload)),
    peer: alike.find(row => aboutMethod(row.method).peer && isRight(row)),
  };
}
