// A history shows the newest results of each kind together, so each says which run it is from.
import { results, timeline } from "./data.js";
import { element } from "./dom.js";
import { formatRun } from "./format.js";

const provenance = results.provenance || {};

/** @param {string} kind A section of the results, such as "rows". @returns {Provenance} */
export const originOf = kind => (provenance.sections || {})[kind] || provenance;

/** Null on the page of one run.
 * @param {string} kind @param {{run?: Provenance}} item An item from an older run names it. */
export const originNote = (kind, item = {}) => (timeline || provenance.sections || item.run) &&
  element("p", { class: "note origin" }, `From ${formatRun(item.run || originOf(kind))}`);
