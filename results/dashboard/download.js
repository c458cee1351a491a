// Saves a chart as an image, or its figures as CSV.
import { element } from "./dom.js";
import { themeColor } from "./looks.js";

/** @typedef {(string | Figure)[][]} Cells */

/** A spreadsheet would run text that starts like a formula, so that gets a leading quote.
 * @param {string | Figure} cell */
function csvCell(cell) {
  if (typeof cell !== "string") return String(cell ?? "");
  return `"${cell.replace(/^[=+\-@\t\r]/, "'$&").replace(/"/g, '""')}"`;
}

/** @param {Blob | null} blob @param {string} name */
function save(blob, name) {
  if (!blob) return;
  const keptForMs = 60000;
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), keptForMs);
}

/** The chart under its title, on an opaque ground, at print resolution.
 * @param {HTMLCanvasElement} canvas @param {string} title */
function titledImage(canvas, title) {
  const scale = 3, margin = 12 * scale, titleHeight = 28 * scale;
  const chart = /** @type {any} */ (Chart.getChart(canvas));
  const redrawAt = (/** @type {number} */ ratio) => {
    chart.options.devicePixelRatio = ratio;
    chart.resize();
  };
  redrawAt(scale);
  const image = element("canvas", {
    width: String(canvas.width + 2 * margin), height: String(canvas.height + 2 * margin + titleHeight) });
  const pen = /** @type {CanvasRenderingContext2D} */ (image.getContext("2d"));
  pen.fillStyle = themeColor("card");
  pen.fillRect(0, 0, image.width, image.height);
  pen.fillStyle = themeColor("text");
  pen.font = `600 ${15 * scale}px ${Chart.defaults.font.family}`;
  pen.fillText(title, margin, margin + titleHeight / 2, canvas.width);
  pen.drawImage(canvas, margin, margin + titleHeight);
  redrawAt(devicePixelRatio);
  return image;
}

/** @param {HTMLCanvasElement} canvas @param {string} title @param {() => Cells} cells */
export function downloadButtons(canvas, title, cells) {
  const name = `skewline-${title.toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "")}`;
  const button = (/** @type {string} */ format, /** @type {() => void} */ download) => {
    const node = element("button", { type: "button", "aria-label": `Download ${format}: ${title}` },
      `↓ ${format}`);
    node.addEventListener("click", download);
    return node;
  };
  const csv = () => cells().map(row => `${row.map(csvCell).join(",")}\r\n`);
  return element("div", { class: "downloads" },
    button("PNG", () => titledImage(canvas, title).toBlob(blob => save(blob, `${name}.png`))),
    button("CSV", () => save(new Blob(csv(), { type: "text/csv" }), `${name}.csv`)));
}
