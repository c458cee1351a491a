// The page says what each figure means: roundings, outcomes, cycle models, idioms and checks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertShows, pointsIn, tableIn, textOf, visit } from "./page.js";
import { checks, fixture, report, rowOf } from "./support.js";

const shownRow = async (page, section, method) =>
  (await tableIn(page, section)).find(row => row.Method === method);

function later(document) {
  const copy = JSON.parse(JSON.stringify(document));
  copy.provenance = { ...copy.provenance, commit: "later", date: "2999-01-01T00:00:00Z" };
  return copy;
}

test("an exact answer that was rounded up has no error", async () => {
  const run = fixture();
  Object.assign(rowOf(run, "cortex-m0", "exact"), { round: "nearest", error: { min: -1, max: 0 } });
  const name = "exact (nearest)";
  await visit(report(run, later(run)), { hash: "figure=error" }, async page => {
    assert.equal((await shownRow(page, "answer", name))["Error (ticks)"], "0");
    assert.equal((await shownRow(page, "answer", "paper"))["Error (ticks)"], "−1 to 0");
    assert.equal((await pointsIn(page, "trade-off")).Exact[0][0], 0);
    assert.deepEqual((await pointsIn(page, "history"))[name], [[0, 0], [1, 0]]);
  });
});

test("ranks follow the median, a crash is called one, and update is called sync", async () => {
  const run = fixture();
  rowOf(run, "cortex-m0", "exact").cycles.mean = 1e6;
  Object.assign(rowOf(run, "cortex-m0", "paper"),
    { outcome: "crashed", reason: "with i=2", samples: 0, cycles: null });
  await visit(report(run), {}, async page => {
    assert.equal(await page.textContent(".winner"), "exact");
    assert.equal(await page.locator("#targets strong").first().textContent(), "39");
    assert.equal((await shownRow(page, "answer", "paper")).Answers, "✗ crashed");
    const operations = await page.locator("#clock > div > .table tbody th").allTextContents();
    assert.ok(operations.includes("sync") && !operations.join().includes("update"), String(operations));
  });
});

test("an overflow is named beside the trade-off chart, and does not stretch it", async () => {
  const run = fixture();
  rowOf(run, "cortex-m0", "paper").error = { min: 0, max: 900000 };
  await visit(report(run), {}, async page => {
    assert.match(await page.textContent("#trade-off figcaption"), /Off the scale: paper \(900,000 ticks\)/);
    assert.equal((await pointsIn(page, "trade-off"))["Not exact"].length, 1);
    assertShows((await shownRow(page, "trade-off", "paper"))["Sampled max error (ticks)"], 900000);
  });
});

test("another cycle model is announced, and its cycles are no regression", async () => {
  const run = later(fixture());
  Object.assign(run.provenance.targets["cortex-m0"], { model_version: 2, model_error: "1.5 % on average" });
  rowOf(run, "cortex-m0", "exact").cycles.median += 1;
  rowOf(run, "msp430", "exact").cycles.median += 1;
  await visit(report(fixture(), run), {}, async page => {
    assert.match(await page.textContent(".headline"), /real boards: 1.5 % on average/);
    assert.match(await page.textContent("#targets"), /cortex-m040exact1.5 % on average/);
    assert.match(await page.textContent("#history .warning"), /cortex-m0 .* version 1 to 2 at later/);
    assert.match(await page.textContent("#compare .warning"), /cortex-m0: was version 1, now 2/);
    assert.equal((await shownRow(page, "compare", "exact"))["Median cost (cycles)"], "up 2.6% 39 → 40");
    assert.match(await page.textContent("#compare .tally"), /up: 1;/);
    await page.selectOption("#choose-target", "msp430");
    assert.equal(await page.locator("#history .warning").count(), 0);
  });
});

test("a 64-bit workload is held against its own idiom", async () => {
  const run = fixture();
  run.workloads.uptime = { tick_bits: 64, library: "ours", baseline: "idiom" };
  run.rows.push(...[["ours", 50], ["idiom", 600]].map(([method, median]) =>
    ({ ...rowOf(run, "cortex-m0", "exact"), workload: "uptime", method, cycles: { median } })));
  await visit(report(run), { hash: "workload=uptime" }, async page => {
    assert.match(await page.textContent(".headline"), /idiom costs12.0×/);
    assert.deepEqual((await tableIn(page, "conversions")).map(row => row.uptime), ["12.0×600 → 50"]);
  });
});

test("checks fill a page that has no rows, and have a history", async () => {
  const first = { format: 1, checks: checks() };
  const second = later(first);
  Object.assign(second.checks[1], { verdict: "wrong", summary: "<b>Wrong</b>" });
  await visit(report(first), {}, async page => {
    assert.deepEqual(await page.locator("nav a:visible").allTextContents(), ["Checks", "Sources"]);
    assert.match(await page.textContent("header"), /1 of 3 conversions wrong/);
    assert.match(await page.textContent(".finding.wrong"), /timer.c:12.*ticks429497Expected4294970000/);
    assertShows((await tableIn(page, "checks"))[0].Replacement, 20);
    assert.doesNotMatch(await page.textContent("main"), /NaN|undefined|null/);
  });
  await visit(report(second, first), {}, async page => {
    assert.match(await page.textContent("#checks"), /<b>Wrong<\/b>/);
    const changes = await page.locator("#checks > div > .table tbody tr").allTextContents();
    assert.equal(changes.length, 4);
    assert.match(changes[0], /^to_ms✗ wrongtimer.clater.*cortex-m0 100$/);
    assert.match(await page.textContent("#compare"), /✗ wrong to_ms in timer.c/);
    assert.doesNotMatch(await page.textContent("main"), /NaN|undefined|null/);
  });
});

test("fuzzing says what it left out, and when it could not start", async () => {
  const run = fixture();
  run.fuzz.skipped = [{ target: "msp430", method: "mine", reason: "It does not build" }];
  await visit(report(run), {}, async page =>
    assert.equal(await page.textContent("#fuzz .warning"), "Not fuzzed: mine on msp430. It does not build"));
  run.fuzz = { campaigns: [], findings: [], skipped: [{ reason: "clang is broken" }] };
  await visit(report(run), {}, async page => {
    assert.match(await page.textContent("header"), /✗ fuzzing did not run/);
    assert.equal(await page.textContent("#fuzz .warning"), "clang is broken");
  });
});

test("a check's card says what is assumed, proven, replaced and left unchecked", async () => {
  const [wrong, right, partial] = checks();
  Object.assign(wrong, { formula_origin: "answers", replacement: "return (uint64_t)ticks * 10000;" });
  wrong.finding.also_on = ["avr", "rv32"];
  Object.assign(right, { formula_origin: "source", proven: true, proof: "solver", held_fixed: { hz: "8" } });
  Object.assign(partial, { proven: false, no_proof: "it has a loop" });
  const skipped = [{ target: "all", method: "wait_us", reason: "It writes a register" }];
  await visit(report({ format: 1, checks: [wrong, right, partial], skipped }), {}, async page => {
    const cards = await page.locator("#checks .finding").allTextContents();
    assert.match(cards[0], /assumed from its answers.*cortex-m0, avr, rv32.*\(uint64_t\)ticks \* 10000/);
    assert.match(cards[1], /wait_us✗ not checked.*register/);
    assert.match(cards[2], /read from the source.*by the solverHeld fixedhz = 8/);
    assert.match(cards[3], /Proofnone: it has a loop/);
    assert.match(await textOf(page, "header"), /✗ 1 not checked/);
  });
});

test("the lead is over the fastest peer that is right, and samples prove no method exact", async () => {
  const run = fixture();
  const peer = (method, median, right) => {
    run.methods[method] = { peer: true };
    return { ...rowOf(run, "cortex-m0", "exact"), method, cycles: { median }, exact: false, right };
  };
  run.methods.exact.library = true;
  run.rows.push(peer("sloppy", 10, false), peer("quick", 78, true), peer("slow", 390, true));
  rowOf(run, "cortex-m0", "exact").worst = { cycles: 955, i: "7", d: "8", a: "9" };
  run.rows.filter(row => row.target === "msp430").forEach(row => { row.compiler = "clang"; });
  await visit(report(run), {}, async page => {
    assert.match(await textOf(page, ".headline"), /div64 costs.*quick, the fastest right peer, costs2.00×/);
    assert.equal((await shownRow(page, "answer", "exact"))["Worst cycles found"], "955i = 7D = 8A = 9");
    assert.match((await shownRow(page, "trade-off", "sloppy")).Unbeaten, /^unknown: inexact/);
    assert.ok("msp430 (clang -O2)" in (await tableIn(page, "targets"))[0]);
  });
});
