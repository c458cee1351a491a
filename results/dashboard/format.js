// Numbers as text. A figure that was not measured is a dash, never a zero.

export const NOT_MEASURED = "–";

/** @type {(value: unknown) => value is number} */
export const isNumber = value => typeof value === "number" && Number.isFinite(value);

const fourDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });
const wholeNumber = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const eightDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 8 });

/**
 * Four digits, or every whole digit.
 * @param {Figure} value
 */
export function formatNumber(value) {
  if (!isNumber(value)) return NOT_MEASURED;
  return (Math.abs(value) >= 1000 ? wholeNumber : fourDigits).format(value + 0).replace("-", "−");
}

/**
 * For figures whose smallest change matters.
 * @param {Figure} value
 */
export function formatPrecisely(value) {
  if (!isNumber(value) || Number.isInteger(value)) return formatNumber(value);
  return eightDigits.format(value).replace("-", "−");
}

/**
 * 10⁸ for a large power of ten.
 * @param {number} value
 */
export function formatPower(value) {
  const exponent = Math.round(Math.log10(Math.abs(value)));
  if (exponent < 6 || Math.abs(value) !== Number(`1e${exponent}`)) return formatPrecisely(value);
  const raised = [...String(exponent)].map(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("");
  return `${value < 0 ? "−" : ""}10${raised}`;
}

/** @param {Statistics | null | undefined} statistics */
export function formatRange(statistics) {
  const { min, max } = statistics || {};
  return min === max ? formatNumber(min) : `${formatNumber(min)} to ${formatNumber(max)}`;
}

/** @param {Figure} value @param {Figure} base */
export function formatRatio(value, base) {
  if (!isNumber(value) || !base) return NOT_MEASURED;
  const ratio = value / base;
  return `${ratio >= 100 ? formatNumber(Math.round(ratio)) : ratio.toFixed(ratio < 10 ? 2 : 1)}×`;
}

/** @param {Figure} cycles @param {number | null} mhz */
export const formatMicroseconds = (cycles, mhz) =>
  formatNumber(isNumber(cycles) && mhz ? cycles / mhz : null);

/** @param {number} count @param {string} noun */
export const formatCount = (count, noun) =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

/** The project's commit, or Skewline's in results that have none. A "+" marks uncommitted changes.
 * @param {Provenance} run */
export function formatCommit(run) {
  const [commit, isDirty] =
    run.project_commit ? [run.project_commit, run.project_dirty] : [run.commit, run.dirty];
  if (!commit) return "no commit";
  const longestName = 24;
  return `${commit.slice(0, /^[0-9a-f]+$/.test(commit) ? 8 : longestName)}${isDirty ? "+" : ""}`;
}

/** @param {Provenance} run */
export const formatDate = run =>
  String(run.date || "no date").replace(/T(\d\d:\d\d):\d\d(\.\d+)?Z$/, " $1 UTC");

/** @param {Provenance} run */
export const formatRun = run => `${formatCommit(run)}, ${formatDate(run)}`;

/** @param {{file?: Words, line?: Figure}} place */
export const formatPlace = ({ file, line }) => [file, line].filter(Boolean).join(":");

/** "wrong-answer" as "wrong answer".
 * @param {Words} kind */
export const formatKind = kind => (kind || "fault").replace(/-/g, " ");

/** @param {number} seconds */
export function formatDuration(seconds) {
  /** @type {[string, number][]} */
  const units = [["year", 365.25 * 86400], ["day", 86400], ["hour", 3600], ["minute", 60]];
  const [unit, size] = units.find(([, length]) => seconds >= 2 * length) || ["second", 1];
  return formatCount(Number((seconds / size).toPrecision(3)), unit);
}
