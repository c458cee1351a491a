// The choices that hold for the whole page.
import { mountChoices, nameChoice } from "./choices.js";
import { buildsOf, methodNames, targetNames, workloadNames } from "./data.js";
import { element } from "./dom.js";
import { changeView } from "./view.js";

function clockField() {
  const input = element("input", { id: "choose-mhz", type: "number", min: "0", step: "any",
    inputmode: "decimal", placeholder: "e.g. 48" });
  input.addEventListener("input", () => changeView({ mhz: input.value }));
  return {
    node: element("div", { class: "field" }, element("label", { for: input.id }, "Clock (MHz)"), input),
    update(/** @type {View} */ { mhz }) {
      if (document.activeElement !== input) input.value = mhz ? String(mhz) : "";
    },
  };
}

function methodPicker() {
  const boxes = methodNames.map(value => element("input", { type: "checkbox", value }));
  const ticked = () => boxes.filter(box => box.checked).map(box => box.value);
  const summary = element("summary", { id: "choose-methods" });
  const picker = element("details", { class: "picker" }, summary,
    element("div", { role: "group", "aria-label": "Methods in the charts" },
      boxes.map(box => element("label", {}, box, box.value))));
  picker.addEventListener("change", () => changeView({ method: ticked().length > 0 ? ticked() : [""] }));
  picker.addEventListener("keydown", event => {
    if (event.key !== "Escape") return;
    picker.open = false;
    summary.focus();
  });
  for (const kind of ["click", "focusin"]) {
    document.addEventListener(kind, ({ target }) => {
      if (target instanceof Node && !picker.contains(target)) picker.open = false;
    });
  }
  return {
    node: element("div", { class: "field" }, element("span", {}, "Methods in charts"), picker),
    update(/** @type {View} */ { methods }) {
      boxes.forEach(box => { box.checked = methods.includes(box.value); });
      summary.textContent = `${ticked().length} of ${boxes.length}`;
    },
  };
}

/** Returns a function that makes the controls show a view.
 * @param {HTMLElement} container */
export function mountControls(container) {
  const others = [clockField(), methodPicker()];
  container.append(...others.map(({ node }) => node));
  container.hidden = targetNames.length === 0;
  const showChoices = mountChoices(container);
  return (/** @type {View} */ view) => {
    const builds = buildsOf(view.target);
    showChoices([
      nameChoice("target", "Target", view.target, targetNames),
      nameChoice("workload", "Workload", view.workload, workloadNames),
      nameChoice("build", "Build", view.build, builds.length > 1 ? builds : []),
    ]);
    others.forEach(({ update }) => update(view));
  };
}
