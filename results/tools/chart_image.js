// Renders the dashboard's "cost by target" chart as an image, as the README shows it.
//   node results/tools/chart_image.js build/bin/skewline RESULTS.json docs/cost-by-target.png
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchBrowser, openPage } from "./browser.js";

async function render(directory, [skewline, source, image]) {
  if (!image) throw new Error("usage: chart_image.js SKEWLINE RESULTS.json IMAGE.png");
  execFileSync(skewline, ["report", source, "--out", directory]);
  const browser = await launchBrowser();
  try {
    const { page } = await openPage(browser, join(directory, "index.html"),
      { viewport: { width: 880, height: 900 }, deviceScaleFactor: 2 });
    await page.addStyleTag({ content: ".toolbar, .downloads, details { display: none }" });
    await page.locator("#targets figure").first().screenshot({ path: image });
  } finally {
    await browser.close();
  }
}

const scratch = mkdtempSync(join(tmpdir(), "skewline-"));
render(scratch, process.argv.slice(2)).finally(() => rmSync(scratch, { recursive: true }));
