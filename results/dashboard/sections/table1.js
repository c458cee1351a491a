import { barFigure } from "../charts.js";
import { results } from "../data.js";
import { badge, note, table } from "../dom.js";
import { formatNumber, formatPower, formatPrecisely, formatRange, NOT_MEASURED } from "../format.js";

/** @param {Table1Figures | null | undefined} figures */
const errorIn = figures => (figures && figures.error) || {};

/** @param {Table1Row} row */
const table1Label = row => `${row.method}, ${formatPower(row.i)}`;

/** @param {Table1Row} row */
function agreement({ matches }) {
  if (typeof matches !== "boolean") return NOT_MEASURED;
  return matches ? badge("good", "matches") : badge("bad", "differs");
}

/** Null unless a row differs. */
export const table1Status = () => results.table1 && results.table1.rows.some(row => row.matches === false) &&
  badge("bad", "Table I differs");

/** @type {Section} */
export const table1Section = {
  id: "table1", tab: "Table I", title: "The paper's Table I beside ours", source: "table1",
  reads: [],
  render() {
    if (!results.table1) return null;
    const { samples, rows: cases } = results.table1;
    const span = (/** @type {Statistics} */ { min, max }) => [min, max];
    /** @type {Column<Table1Row>[]} */
    const ranges = [
      ["Method, i", table1Label],
      [">Our error", row => formatRange(row.error)],
      [">Published error", row => formatRange(errorIn(row.published))],
    ];
    return [
      note(samples ? `${formatNumber(samples)} samples a row. ` : "",
        "Error is ⌊i·D/A⌋ minus the answer, in ticks."),
      table("Reproduced and published figures", cases, [
        ...ranges,
        [">Our mean", row => formatPrecisely(errorIn(row).mean)],
        [">Published mean", row => formatPrecisely(errorIn(row.published).mean)],
        [">Our iterations", row => formatRange(row.iterations)],
        [">Published iterations", row => formatRange(row.published && row.published.iterations)],
        ["Agreement", agreement],
      ]),
      barFigure({
        title: "Range of the error",
        x: { title: "Error, least to greatest (ticks)" },
        y: { title: "Method, i (ticks)", labels: cases.map(table1Label) },
        series: [{ name: "Ours", values: cases.map(row => span(errorIn(row))) },
          { name: "Published", values: cases.map(row => span(errorIn(row.published))) }],
        table: table("Range of the error in ticks", cases, ranges),
      }),
    ];
  },
};
