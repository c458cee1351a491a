// The address after "#" holds every choice, so any view can be linked to.
import { aboutMethod, buildsOf, methodNames, targetNames, workloadNames } from "./data.js";
import { usualPair } from "./run_pairs.js";
import { runIds, trackedFigures } from "./timeline.js";

// More lines than these in one chart cannot be told apart.
const USUAL_METHODS = ["exact", "paper", "bresenham", "float32", "float64", "div64"];

export const addressChoices = () => new URLSearchParams(location.hash.slice(1));

function defaultMethods() {
  if (methodNames.length <= USUAL_METHODS.length + 1) return methodNames;
  const usual = methodNames.filter(name => {
    // The 64-bit and constant-ratio methods have workloads of their own, so they crowd no chart.
    const { user, tick_bits: bits, constant_ratio: isConstant } = aboutMethod(name);
    return USUAL_METHODS.includes(name) || user || bits === 64 || isConstant;
  });
  return usual.length > 0 ? usual : methodNames;
}

/** @returns {View} */
export function currentView() {
  const choices = addressChoices();
  /** @type {(key: string, valid: string[], preferred?: string) => string} */
  const oneOf = (key, valid, preferred) =>
    [choices.get(key), preferred].find(name => valid.some(each => each === name)) || valid[0] || "";
  const target = oneOf("target", targetNames);
  const mhz = Number(choices.get("mhz"));
  return {
    target,
    workload: oneOf("workload", workloadNames, "paper-1e8"),
    build: oneOf("build", buildsOf(target)),
    mhz: mhz > 0 && Number.isFinite(mhz) ? mhz : null,
    methods: choices.has("method") ? choices.getAll("method") : defaultMethods(),
    profile: choices.get("profile") || "",
    track: choices.get("track") || "",
    along: choices.get("along") || "",
    held: choices.get("held") || "",
    fuzzer: choices.get("fuzzer") || "",
    figure: oneOf("figure", trackedFigures.map(figure => figure.key)),
    old: oneOf("old", runIds, runIds[usualPair[0]]),
    new: oneOf("new", runIds, runIds[usualPair[1]]),
  };
}

/** A sentence for each choice in the address that the page could not follow.
 * @param {View} view @param {string[]} sectionIds */
export function unmetChoices(view, sectionIds) {
  const choices = addressChoices();
  /** @type {[keyof View, string][]} */
  const lists = [["target", "target"], ["workload", "workload"], ["build", `build for ${view.target}`],
    ["figure", "figure"], ["old", "run"], ["new", "run"]];
  /** @type {(key: string, noun: string, known: string[]) => string[]} */
  const unknown = (key, noun, known) => choices.getAll(key).filter(name => name && !known.includes(name))
    .map(name => `This page has no ${noun} named “${name}”.`);
  return [
    ...lists.flatMap(([key, noun]) => unknown(key, noun, [String(view[key])])
      .map(sentence => view[key] ? `${sentence} It shows ${view[key]}.` : sentence)),
    ...unknown("method", "method", methodNames),
    ...unknown("view", "section", sectionIds),
  ];
}

/** @param {Record<string, string | string[]>} changes */
export function addressWith(changes) {
  const choices = addressChoices();
  for (const [key, value] of Object.entries(changes)) {
    choices.delete(key);
    (Array.isArray(value) ? value : [value].filter(Boolean))
      .forEach(each => choices.append(key, each));
  }
  return `#${choices}`;
}

/** @param {Record<string, string | string[]>} changes */
export function changeView(changes) {
  history.replaceState(null, "", addressWith(changes));
  window.dispatchEvent(new Event("viewchange"));
}
