// Elements are made only here, and text only ever becomes a text node: no name can become markup.
import { formatNumber } from "./format.js";

const ROWS_SHOWN_AT_FIRST = 50;
const ROWS_ADDED_ON_REQUEST = 1000;

/** @param {Element} parent @param {Content} content */
export function appendContent(parent, content) {
  if (Array.isArray(content)) content.forEach(item => appendContent(parent, item));
  else if (content) parent.append(content);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {Content[]} content
 */
export function element(tag, attributes = {}, ...content) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  appendContent(node, content);
  return node;
}

/** @param {Content[]} content */
export const note = (...content) => element("p", { class: "note" }, content);

/** @param {Content[]} content */
export const warning = (...content) => element("p", { class: "warning" }, content);

/** Text in a table that may take several lines.
 * @param {Content[]} content */
export const prose = (...content) => element("span", { class: "prose" }, content);

/** @param {Content[]} content */
export const sideBySide = (...content) => element("div", { class: "columns" }, content);

/** @param {Words} text */
export const code = text => text && element("code", {}, text);

/**
 * Stands for a section that has no data.
 * @param {string} what @param {string} command
 */
export const absent = (what, command) =>
  element("p", { class: "absent" }, `${what} Try `, code(command), ".");

/** Says it with a sign and words, so that colour only repeats them.
 * @param {"good" | "bad" | "plain"} tone @param {string} text */
export const badge = (tone, text) =>
  element("span", { class: `badge ${tone}` }, { good: "✓ ", bad: "✗ ", plain: "" }[tone], text);

/** A fact with no value is left out.
 * @param {[string, Content][]} facts */
export const factList = facts => element("dl", { class: "facts" }, facts.map(([label, value]) =>
  value && element("div", {}, element("dt", {}, label), element("dd", {}, value))));

/** A verdict, with a stripe in its colour.
 * @param {"good" | "bad"} tone @param {Content} heading @param {Content[]} content */
export const card = (tone, heading, ...content) =>
  element("article", { class: `finding ${tone === "good" ? "right" : "wrong"}` },
    element("h3", {}, heading), content);

/** @param {string} summary @param {Content[]} content */
export const folded = (summary, ...content) =>
  element("details", {}, element("summary", {}, summary), element("div", { class: "stack" }, content));

/** Draws the first items, and folds the rest away.
 * @template Item @param {Item[]} items @param {number} count @param {(item: Item) => Content} draw */
export const firstFew = (items, count, draw) => [items.slice(0, count).map(draw),
  items.length > count && folded(`${formatNumber(items.length - count)} more`, items.slice(count).map(draw))];

/** Small print under a table's cell.
 * @param {Words} text */
export const under = text => text && element("span", { class: "under" }, text);

/**
 * The first column names the row.
 * @template Item
 * @param {string} caption @param {Item[]} items @param {Column<Item>[]} optionalColumns
 */
export function table(caption, items, optionalColumns) {
  const columns = optionalColumns.flatMap(column => column ? [column] : []);
  const alignment = (/** @type {string} */ title) => title.startsWith(">") ? "number" : "text";
  const body = element("tbody");
  const more = element("button", { type: "button" });
  const addRows = (/** @type {number} */ count) => {
    appendContent(body, items.slice(body.rows.length, body.rows.length + count).map(item =>
      element("tr", {}, columns.map(([title, cell], index) => index === 0
        ? element("th", { scope: "row", class: alignment(title) },
          element("span", { class: "row-name" }, cell(item)))
        : element("td", { class: alignment(title) }, cell(item))))));
    more.hidden = body.rows.length === items.length;
    more.textContent = `Show more (${formatNumber(items.length - body.rows.length)} left)`;
  };
  addRows(ROWS_SHOWN_AT_FIRST);
  more.addEventListener("click", () => addRows(ROWS_ADDED_ON_REQUEST));
  const head = element("thead", {}, element("tr", {}, columns.map(([title]) =>
    element("th", { scope: "col", class: alignment(title) }, title.replace(/^>/, "")))));
  return element("div", { class: "table", role: "region", tabindex: "0", "aria-label": caption },
    element("table", {}, element("caption", {}, caption), head, body), more);
}
