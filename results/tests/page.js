// Visits to a page in real Chromium, and what the tests read from it.
import assert from "node:assert/strict";
import { after, before } from "node:test";
import { launchBrowser, openTab, WINDOW } from "../tools/browser.js";

let browser, tab;
before(async () => {
  browser = await launchBrowser();
  tab = await openTab(browser);
});
after(() => browser.close());

/** Every visit ends by checking that the console is clean and that nothing was fetched.
 * All visits share a tab, since starting one costs more than most of them do. */
export async function visit(file, { hash, viewport = WINDOW, colorScheme = "light" }, inspect) {
  await tab.page.goto("about:blank");
  await tab.page.setViewportSize(viewport);
  await tab.page.emulateMedia({ colorScheme });
  await tab.open(file, hash);
  await inspect(tab.page);
  assert.deepEqual(tab.complaints.splice(0), []);
}

/** The section's first table, as an object for each row. */
export const tableIn = (page, section) => page.locator(`#${section} table`).first().evaluate(table => {
  const [titles, ...rows] = [...table.rows].map(row => [...row.cells].map(cell => cell.textContent));
  return rows.map(cells => Object.fromEntries(cells.map((text, index) => [titles[index], text])));
});

export const textOf = (page, selector) =>
  page.evaluate(wanted => document.querySelector(wanted).textContent, selector);

/** The points of each series in one of the section's charts. */
export const pointsIn = (page, section, chart = 0) =>
  page.locator(`#${section} canvas`).nth(chart).evaluate(canvas =>
    Object.fromEntries(Chart.getChart(canvas).data.datasets.map(({ label, data }) =>
      [label, data.map(({ x, y }) => [x, y])])));

export function assertShows(text, expected) {
  const shown = Number(text.replace(/,/g, "").replace("−", "-"));
  assert.ok(Math.abs(shown - expected) <= Math.abs(expected) * 5.001e-4, `${text} is not ${expected}`);
}
