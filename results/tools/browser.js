// Opens a page in the Chromium that $CHROMIUM names, or the one on PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export function launchBrowser() {
  const executablePath = process.env.CHROMIUM || process.env.PATH.split(delimiter)
    .map(directory => join(directory, "chromium")).find(existsSync);
  if (!executablePath) throw new Error("Chromium is missing: install chromium, or set CHROMIUM");
  return chromium.launch({ executablePath });
}

export const WINDOW = { width: 1280, height: 900 };

/** `complaints` gathers console output, exceptions, and requests for anything but the open file. */
export async function openTab(browser, options = {}) {
  const page = await browser.newPage({ viewport: WINDOW, ...options });
  const complaints = [];
  let address = "";
  page.on("console", message => complaints.push(message.text()));
  page.on("pageerror", error => complaints.push(error.stack));
  page.on("request", request => request.url().startsWith(address) || complaints.push(request.url()));
  const open = (file, hash = "") => {
    address = pathToFileURL(file).href;
    return page.goto(`${address}#${hash}`);
  };
  return { page, complaints, open };
}

export async function openPage(browser, file, { hash, ...options } = {}) {
  const tab = await openTab(browser, options);
  await tab.open(file, hash);
  return tab;
}
