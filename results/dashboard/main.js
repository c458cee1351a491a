// Lays out the page, and draws again the sections that a change of view touches.
import { drawCharts, releaseCharts, storedFigure } from "./charts.js";
import { mountChoices } from "./choices.js";
import { mountControls } from "./controls.js";
import { chartPage, results } from "./data.js";
import { appendContent, element, factList, note, table, warning } from "./dom.js";
import { formatCommit, formatDate, formatNumber } from "./format.js";
import { originNote } from "./origin.js";
import { answerSection, rowsStatus } from "./sections/answer.js";
import { breakEvenSection } from "./sections/break_even.js";
import { changesSection } from "./sections/changes.js";
import { checksSection, checksStatus } from "./sections/checks.js";
import { clockSection } from "./sections/clock.js";
import { compareSection } from "./sections/compare.js";
import { conversionsSection } from "./sections/conversions.js";
import { fuzzSection, fuzzStatus } from "./sections/fuzz.js";
import { growthSection } from "./sections/growth.js";
import { historySection } from "./sections/history.js";
import { profileSection } from "./sections/profile.js";
import { provenanceSection } from "./sections/provenance.js";
import { scanSection, scanStatus } from "./sections/scan.js";
import { table1Section, table1Status } from "./sections/table1.js";
import { targetsSection } from "./sections/targets.js";
import { tradeOffSection } from "./sections/trade_off.js";
import { addressChoices, addressWith, currentView, unmetChoices } from "./view.js";

const SECTIONS = [changesSection, checksSection, scanSection, answerSection, tradeOffSection, growthSection,
  targetsSection, conversionsSection, profileSection, breakEvenSection, table1Section, clockSection,
  fuzzSection, historySection, compareSection, provenanceSection];

const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/** Keeps open the tables that were open.
 * @param {HTMLElement} container @param {Content} content */
function refill(container, content) {
  const wereOpen = [...container.querySelectorAll("details")].map(details => details.open);
  // Holding the height stops the page from jumping while the container is empty.
  container.style.minHeight = `${container.offsetHeight}px`;
  releaseCharts(container);
  container.textContent = "";
  appendContent(container, content);
  container.querySelectorAll("details").forEach((details, index) => {
    details.open = wereOpen[index] ?? details.open;
  });
  container.style.minHeight = "";
}

/** @param {Section} section */
function mountSection(section) {
  const body = element("div", { class: "stack" });
  const fields = element("div", { class: "fields" });
  const showChoices = mountChoices(fields);
  const heading = element("h2", { id: `${section.id}-title`, tabindex: "-1" }, section.title);
  const node = element("section", { id: section.id, "aria-labelledby": heading.id },
    element("header", {}, heading, section.source && originNote(section.source)), fields, body);
  const link = element("a", {}, section.tab);
  const reveal = () => {
    heading.focus({ preventScroll: true });
    node.scrollIntoView();
  };
  link.addEventListener("click", reveal);
  let drawnFor = "";
  const update = (/** @type {View} */ view) => {
    link.href = addressWith({ view: section.id });
    const inputs = JSON.stringify([darkScheme.matches, section.reads.map(key => view[key])]);
    if (inputs === drawnFor) return;
    drawnFor = inputs;
    showChoices(section.choices ? section.choices(view) : []);
    fields.hidden = !fields.querySelector(".field:not([hidden])");
    refill(body, section.render(view));
    node.hidden = link.hidden = !body.hasChildNodes();
    drawCharts(body);
  };
  return { node, heading, link, update, reveal };
}

/** Keeps the address's `view` at the section that is being read.
 * @param {ReturnType<typeof mountSection>[]} sections */
function followScrolling(sections) {
  const readingLinePx = 200, pauseMs = 100;
  const noteSection = () => {
    const shown = sections.filter(({ node }) => !node.hidden);
    const top = (/** @type {HTMLElement} */ node) => node.getBoundingClientRect().top;
    // A section near the end cannot reach the top, so it stays while its heading is in view.
    const isAtEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
    const linked = shown.find(({ node, heading }) =>
      isAtEnd && node.id === addressChoices().get("view") && top(heading) >= 0);
    const current = linked || shown.filter(({ node }) => scrollY > 0 && top(node) < readingLinePx).pop();
    history.replaceState(null, "", addressWith({ view: current ? current.node.id : "" }));
  };
  let timer = 0;
  window.addEventListener("scroll", () => {
    clearTimeout(timer);
    timer = setTimeout(noteSection, pauseMs);
  });
}

function pageHeader() {
  const run = results.provenance || {};
  const statuses = [checksStatus(), scanStatus(), rowsStatus(), table1Status(), fuzzStatus()];
  return element("header", {},
    element("div", {}, element("h1", {}, "Skewline"),
      note("What it costs to rescale a tick count, j = i·D/A, and how far off the answer is")),
    note(`${formatCommit(run)} · ${formatDate(run)} `,
      statuses.map(status => status && [status, " "])));
}

function showDashboard() {
  const sections = SECTIONS.map(mountSection);
  const fields = element("div", { class: "fields" });
  const notices = element("div", { class: "notices", role: "status" });
  const showControls = mountControls(fields);
  appendContent(document.body, [
    pageHeader(),
    element("div", { class: "toolbar" }, fields, notices,
      element("nav", { "aria-label": "Sections" }, sections.map(({ link }) => link))),
    element("main", {}, sections.map(({ node }) => node)),
  ]);

  const update = () => {
    const view = currentView();
    showControls(view);
    sections.forEach(section => section.update(view));
    const shownIds = sections.filter(({ node }) => !node.hidden).map(({ node }) => node.id);
    refill(notices, unmetChoices(view, shownIds).map(sentence => warning(sentence)));
  };
  const followAddress = () => {
    update();
    const linked = sections.find(({ node }) => node.id === addressChoices().get("view"));
    if (linked) linked.reveal();
  };
  window.addEventListener("viewchange", update);
  window.addEventListener("hashchange", followAddress);
  darkScheme.addEventListener("change", update);
  followScrolling(sections);
  followAddress();
}

/** The first column names the row, and the rest are figures.
 * @param {StoredTable} stored */
const storedTable = stored => [
  table(stored.title, stored.rows, stored.columns.map((title, index) => [
    `${index > 0 ? ">" : ""}${title.replace(/^>/, "")}`,
    ({ [index]: cell }) => typeof cell === "string" ? cell : formatNumber(cell)])),
  stored.note && note(stored.note),
];

/** @param {ChartPage} page */
function showChartPage({ title, facts = [], tables = [], charts = [] }) {
  document.title = title;
  const main = element("main");
  appendContent(document.body, [element("header", {}, element("h1", {}, title)), main]);
  const draw = () => {
    refill(main, [factList(facts.map(([label, value]) => [label, String(value)])),
      tables.map(storedTable), charts.map(storedFigure)]);
    drawCharts(main);
  };
  darkScheme.addEventListener("change", draw);
  draw();
}

if (chartPage) showChartPage(chartPage);
else showDashboard();
