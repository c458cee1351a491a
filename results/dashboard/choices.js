// Drop-down lists. They are changed in place, since a new one would forget what was being typed.
import { element } from "./dom.js";
import { changeView } from "./view.js";

const TYPING_PAUSE_MS = 1000;

/** A list of names, where each is its own text.
 * @param {string} key @param {string} label @param {string} chosen @param {string[]} names
 * @returns {Choice} */
export const nameChoice = (key, label, chosen, names) =>
  ({ key, label, chosen, options: names.map(name => [name, name || "unnamed"]) });

/** A browser stays on "cortex-m0plus" when "cortex-m0" is typed, as that starts the same way.
 * @param {HTMLSelectElement} select */
function preferWholeNames(select) {
  let typed = "", lastKeyMs = 0;
  select.addEventListener("keypress", ({ key, timeStamp }) => {
    typed = (timeStamp - lastKeyMs < TYPING_PAUSE_MS ? typed : "") + key;
    lastKeyMs = timeStamp;
  });
  select.addEventListener("keyup", ({ key }) => {
    const named = key.length === 1 && [...select.options].find(({ text }) => text === typed);
    if (!named || named.selected) return;
    named.selected = true;
    select.dispatchEvent(new Event("change"));
  });
}

/** @param {Choice} choice */
function newField({ key, label }) {
  const select = element("select", { id: `choose-${key}` });
  preferWholeNames(select);
  const node = element("div", { class: "field" }, element("label", { for: select.id }, label), select);
  return { node, select, listed: "" };
}

/** Returns a function that brings the lists at the start of a container up to date. It must be given
 * the same keys each time; a list with no options is hidden.
 * @param {HTMLElement} container */
export function mountChoices(container) {
  /** @type {ReturnType<typeof newField>[]} */
  const fields = [];
  return (/** @type {Choice[]} */ choices) => choices.forEach((choice, index) => {
    if (!fields[index]) {
      fields[index] = newField(choice);
      container.insertBefore(fields[index].node, container.children[index]);
    }
    const { node, select, listed } = fields[index];
    fields[index].listed = JSON.stringify(choice.options);
    if (fields[index].listed !== listed) {
      select.textContent = "";
      choice.options.forEach(([value, text]) => select.append(element("option", { value }, text)));
    }
    if (select.value !== choice.chosen) select.value = choice.chosen;
    select.onchange = () => changeView({ ...choice.alongWith, [choice.key]: select.value });
    node.hidden = choice.options.length === 0;
  });
}
