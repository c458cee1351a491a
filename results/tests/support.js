import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const readResultsFile = name =>
  JSON.parse(readFileSync(join(process.env.SKEWLINE_SOURCE_DIR, "results", name), "utf8"));

/** A fresh copy of a real run. */
export const fixture = () => readResultsFile("tests/format-1.json");

/** Made-up checks: a wrong one, a right one, and one with no cost. */
export const checks = () => readResultsFile("tests/seeds/checks.json").checks;

/** A made-up campaign with one new finding. */
export const campaign = () => readResultsFile("tests/seeds/campaign.json");

/** A made-up scan: a warning, a note, a right site and one that was not judged. */
export const scan = () => readResultsFile("tests/seeds/scan.json");

export const scratch = mkdtempSync(join(tmpdir(), "skewline-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

let filesMade = 0;

export function save(document) {
  const path = join(scratch, `${filesMade++}.json`);
  writeFileSync(path, JSON.stringify(document));
  return path;
}

export const skewline = (...words) => spawnSync(process.env.SKEWLINE, words, { encoding: "utf8" });

/** Returns the page's path. */
export function report(...documents) {
  const outcome = skewline("report", ...documents.map(save), "--out", join(scratch, `${filesMade++}`));
  if (outcome.status !== 0) throw new Error(outcome.stderr);
  return outcome.stdout.trim();
}

export const rowOf = (document, target, method, workload = "paper-1e8") =>
  document.rows.find(row => row.target === target && row.method === method && row.workload === workload);
