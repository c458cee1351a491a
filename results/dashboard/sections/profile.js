import { barFigure } from "../charts.js";
import { nameChoice } from "../choices.js";
import { rowsIn } from "../data.js";
import { note, sideBySide, table } from "../dom.js";
import { formatNumber, isNumber } from "../format.js";

/** @typedef {"cycles" | "instructions"} ProfileUnit */

/**
 * The costliest first.
 * @param {Row} row @param {ProfileUnit} unit
 */
function functionsOf(row, unit) {
  const parts = (row.profile || []).map(part => ({ name: part.function, cost: part[unit] || 0 }));
  const total = parts.reduce((sum, part) => sum + part.cost, 0) || 1;
  return parts.map(part => ({ ...part, percent: 100 * part.cost / total }))
    .sort((left, right) => right.cost - left.cost);
}

/**
 * Reserved names, and the few plain ones that libgcc uses.
 * @param {string} name
 */
const isRuntimeHelper = name => /^(_|udivmod[a-z]i4$|mem(cpy|move|set)$)/.test(name);

/** @param {Row[]} profiled @param {ProfileUnit} unit */
function runtimeShareFigure(profiled, unit) {
  /** @type {(row: Row, inRuntime: boolean) => number} */
  const percent = (row, inRuntime) => functionsOf(row, unit)
    .filter(part => isRuntimeHelper(part.name) === inRuntime)
    .reduce((sum, part) => sum + part.percent, 0);
  return barFigure({
    title: "Own code and the compiler's runtime",
    caption: "The runtime does the multiplication, division and floating point that the chip cannot.",
    stacked: true,
    x: { title: `Share of ${unit} (%)`, max: 100 },
    y: { title: "Method", labels: profiled.map(row => row.name) },
    series: [{ name: "Own code", values: profiled.map(row => percent(row, false)) },
      { name: "Runtime", values: profiled.map(row => percent(row, true)) }],
    table: table(`Share of ${unit}`, profiled, [
      ["Method", row => row.name],
      [">Own code (%)", row => formatNumber(percent(row, false))],
      [">Runtime (%)", row => formatNumber(percent(row, true))],
    ]),
  });
}

/** @param {Row} row @param {ProfileUnit} unit */
function functionFigure(row, unit) {
  const parts = functionsOf(row, unit);
  return barFigure({
    title: `${row.name}, function by function`,
    x: { title: `Mean ${unit} per timestamp` },
    y: { title: "Function", labels: parts.map(part => part.name) },
    series: [{ name: unit, values: parts.map(part => part.cost) }],
    table: table(`Functions of ${row.name}`, parts, [
      ["Function", part => part.name],
      [`>Mean ${unit}`, part => formatNumber(part.cost)],
      [">Share (%)", part => formatNumber(part.percent)],
    ]),
  });
}

/** @param {View} view */
function profilesIn(view) {
  const profiled = rowsIn(view).filter(row => row.profile && row.profile.length > 0);
  const chosen = profiled.find(row => row.name === view.profile) ||
    profiled.find(row => row.method === "paper") || profiled[0];
  return { profiled, chosen };
}

/** @type {Section} */
export const profileSection = {
  id: "profile", tab: "Profile", title: "Where the cycles go", source: "rows",
  reads: ["target", "workload", "build", "profile"],
  choices(view) {
    const { profiled, chosen } = profilesIn(view);
    return [nameChoice("profile", "Method to break down", chosen && chosen.name,
      profiled.map(row => row.name))];
  },
  render(view) {
    const { profiled, chosen } = profilesIn(view);
    if (profiled.length === 0) return null;
    const unit = (profiled[0].profile || []).some(part => isNumber(part.cycles))
      ? "cycles" : "instructions";
    return [
      note(`On ${view.target} for ${view.workload}, in `,
        unit === "cycles" ? "modelled cycles." : "instructions: this target has no cycle model."),
      sideBySide(runtimeShareFigure(profiled, unit), functionFigure(chosen, unit)),
    ];
  },
};
