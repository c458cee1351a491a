// Pages of histories that mix full runs, checks, campaigns and scans.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pointsIn, tableIn, textOf, visit } from "./page.js";
import { campaign, checks, fixture, report, scan } from "./support.js";

/** The documents as runs of the project's commits c1, c2 and so on. */
const inOrder = (...documents) => documents.map((document, index) => ({ ...document, provenance: {
  ...document.provenance, commit: "skewline", project_commit: `c${index + 1}`,
  project_subject: `Subject ${index + 1}`, date: `2999-01-0${index + 1}T00:00:00Z` } }));

const orders = items => items.length < 2 ? [items]
  : items.flatMap(first => orders(items.filter(item => item !== first)).map(rest => [first, ...rest]));

/** With one target and workload, so that its page has few charts to draw. */
function fullRun() {
  const { format, provenance, methods, workloads, clock, fuzz, rows } = fixture();
  return { format, provenance, methods, workloads, clock, fuzz,
    rows: rows.filter(row => row.target === "cortex-m0" && row.workload === "full-range") };
}

const checkRun = (listed = checks()) => ({ format: 1, checks: listed });

test("no kind of run hides another, in any order", async () => {
  const kinds = { answer: fullRun(), checks: checkRun(), fuzz: campaign() };
  for (const order of orders(Object.keys(kinds))) {
    await visit(report(...inOrder(scan(), ...order.map(kind => kinds[kind]))), {}, async page => {
      const from = kind => new RegExp(`From c${order.indexOf(kind) + 2}, 2999-01-0`);
      assert.match(await textOf(page, "body > header"),
        /✗ 1 of 3 conversions wrong ✗ 1 scan finding ✗ 1 fuzz finding/, String(order));
      assert.equal(await textOf(page, ".winner"), "exact");
      assert.match(await textOf(page, "#checks .wrong"), /ticks429497/);
      assert.match(await textOf(page, "#scan .wrong"), /src\/rtc.c:31.*4194304.*4.19 seconds/);
      assert.match(await textOf(page, "#fuzz .wrong"), /Fails onhost, cortex-m0.*858993462/);
      for (const kind of order) assert.match(await textOf(page, `#${kind}`), from(kind));
      assert.doesNotMatch(await textOf(page, "main"), /NaN|undefined|null/);
    });
  }
});

test("a bug and its fix are told by the project's commits", async () => {
  const [clean, planted, fixed] = [campaign(), campaign(), campaign()];
  clean.fuzz.findings = [];
  Object.assign(fixed.fuzz, { findings: [], fixed: planted.fuzz.findings });
  fixed.fuzz.campaigns.slice(0, 2).forEach(each => { each.coverage.covered = 9; });
  const mended = { ...checks()[0], verdict: "right", finding: null };
  const rescanned = scan();
  rescanned.scan.sites.shift();
  await visit(report(...inOrder({ ...clean, checks: [mended] },
    { ...planted, checks: [checks()[0]], scan: scan().scan },
    { ...fixed, checks: [mended], scan: rescanned.scan })), {}, async page => {
    const [third, second, first] = await page.locator(".commit").allTextContents();
    assert.match(first, /^c1 Subject 1.*Nothing began/);
    assert.match(second, /^c2 .*✗ wrong ticks_to_us.*✗ warning US_TO_TICKS.*✗ new .*mine.*gives 7/);
    assert.match(third, /^c3 .*✓ fixed ticks_to_us.*✓ fixed US_TO_TICKS.*✓ fixed .*mine.*i = \d+, D/);
    assert.doesNotMatch(await textOf(page, "body > header"), /✗/);
    assert.match(await textOf(page, "#fuzz .right"), /✓ fixed/);
    assert.deepEqual((await pointsIn(page, "scan")).Warnings, [[0, 1], [1, 0]]);
    // Two engines share a corpus, and add up their executions.
    assert.deepEqual(await pointsIn(page, "fuzz"), { "with-mine": [[0, 7], [1, 7], [2, 9]] });
    assert.deepEqual(await pointsIn(page, "fuzz", 1), { "with-mine": [[0, 12], [1, 12], [2, 12]] });
    assert.deepEqual((await pointsIn(page, "fuzz", 2))["with-mine"][0], [0, 1000]);
  });
});

test("a method with an open finding is not called exact, and does not win", async () => {
  const fuzzed = campaign();
  fuzzed.fuzz.findings[0].method = "exact";
  await visit(report(...inOrder(fullRun(), fuzzed)), {}, async page => {
    assert.notEqual(await textOf(page, ".winner"), "exact");
    const row = (await tableIn(page, "answer")).find(each => each.Method === "exact");
    assert.equal(row.Answers, "✗ 1 fuzz finding");
  });
});

test("Compare opens on two runs of one kind, has the clock's calls, and fits a phone", async () => {
  const slower = fullRun();
  const sync = slower.clock.find(row => row.target === "cortex-m0" && row.operation === "update");
  const before = sync.cycles.median;
  sync.cycles.median *= 2;
  const options = { viewport: { width: 375, height: 740 }, hash: "track=clock: sync" };
  await visit(report(...inOrder(fullRun(), slower, checkRun())), options, async page => {
    assert.match(await textOf(page, "#choose-old :checked"), /^1\. full run, c1/);
    assert.match(await textOf(page, "#choose-new :checked"), /^2\. full run, c2/);
    assert.match((await tableIn(page, "compare")).find(row => row.Method === "clock: sync")[
      "Median cost (cycles)"], /up 100%/);
    assert.deepEqual((await pointsIn(page, "history"))["clock: sync"], [[0, before], [1, 2 * before]]);
    assert.ok((await page.locator("#choose-old").boundingBox()).width > 340);
    assert.deepEqual(await page.locator("#compare tbody th").evaluateAll(cells =>
      cells.filter(cell => cell.scrollWidth > cell.clientWidth).map(cell => cell.textContent)), []);
    await page.selectOption("#choose-new", { index: 0 });
    assert.match(await textOf(page, "#compare .warning"), /\(full run and check\) have nothing in common/);
  });
});
