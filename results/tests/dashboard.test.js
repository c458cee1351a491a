// The page in real Chromium.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertShows, pointsIn, tableIn, textOf, visit } from "./page.js";
import { fixture, report, rowOf, scratch, skewline } from "./support.js";

const run = fixture();

/** A later commit, where `exact` on cortex-m0 has that median cost. */
function laterRun(day, cycles) {
  const document = fixture();
  Object.assign(document.provenance, { commit: `commit${day}`, date: `2999-01-0${day}T00:00:00Z` });
  rowOf(document, "cortex-m0", "exact").cycles.median = cycles;
  return document;
}

const singlePage = report(run);
const newest = laterRun(4, 150);
newest.provenance.targets["cortex-m0"].compiler = "cc 99";
newest.rows = newest.rows.filter(row => row !== rowOf(newest, "msp430", "div64"));
const historyPage = report(newest, laterRun(1, 100), laterRun(3, 80), laterRun(2, 100));

test("every chart is drawn, with axis titles and a table", () => visit(historyPage, {}, async page => {
  const charts = await page.locator("canvas").evaluateAll(canvases => canvases.map(canvas => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const { x, y } = Chart.getChart(canvas).options.scales;
    return {
      section: canvas.closest("section").id,
      // Axes and text are grey, so colour means data.
      hasColor: data.some((red, at) =>
        at % 4 === 0 && data[at + 3] > 200 && Math.abs(red - data[at + 2]) > 100),
      titles: [x.title.text, y.title.text],
      tableRows: canvas.closest("figure").querySelectorAll("tbody tr").length,
    };
  }));
  assert.deepEqual([...new Set(charts.map(chart => chart.section))],
    ["trade-off", "growth", "targets", "profile", "break-even", "table1", "clock", "fuzz", "history"]);
  for (const chart of charts) {
    assert.ok(chart.hasColor && chart.tableRows > 0 && chart.titles.every(Boolean), JSON.stringify(chart));
    assert.match(chart.titles.join(), /\(.+\)|cycles/);
  }
}));

test("the answer equals the JSON on each target", () => visit(singlePage, {}, async page => {
  const choices = [["cortex-m0", "paper-1e8"], ["msp430", "full-range"], ["x86-64", "paper-1e6"]];
  for (const [target, workload] of choices) {
    await page.selectOption("#choose-target", target);
    await page.selectOption("#choose-workload", workload);
    const rows = run.rows.filter(row => row.target === target && row.workload === workload)
      .sort((left, right) => left.cycles.median - right.cycles.median);
    const shown = await tableIn(page, "answer");
    assert.deepEqual(shown.map(row => row.Method), rows.map(row => row.method));
    rows.forEach((row, index) => {
      assertShows(shown[index]["Median cycles"], row.cycles.median);
      assertShows(shown[index]["Mean cycles"], row.cycles.mean);
      assertShows(shown[index].Iterations, row.iterations.median);
      assertShows(shown[index]["Sampled max cycles"], row.cycles.max);
      assertShows(shown[index]["Flash (B)"], row.flash_bytes);
      assertShows(shown[index]["Stack (B)"], row.stack_bytes);
      assertShows(shown[index]["Error (ticks)"].split(" to ")[0], row.error.min);
      assertShows(shown[index]["Error (ticks)"].split(" to ").pop(), row.error.max);
    });
    assert.equal(await page.textContent(".winner"), rows.find(row => row.exact).method);
  }
}));

test("the charts and the other tables equal the JSON", () => visit(singlePage, {}, async page => {
  const cost = (method, workload) => rowOf(run, "cortex-m0", method, workload).cycles.median;
  assert.deepEqual((await pointsIn(page, "growth")).paper,
    [[1e6, cost("paper", "paper-1e6")], [1e8, cost("paper", "paper-1e8")]]);
  assert.deepEqual((await pointsIn(page, "trade-off")).Exact[0], [0, cost("exact")]);
  assert.deepEqual((await pointsIn(page, "targets")).div64.map(([x]) => x),
    ["cortex-m0", "msp430", "x86-64"].map(target => rowOf(run, target, "div64").cycles.median));
  assert.deepEqual((await pointsIn(page, "break-even")).exact[0],
    [1, rowOf(run, "cortex-m0", "exact").cycles.mean +
      rowOf(run, "cortex-m0", "exact").setup_cycles]);
  (await tableIn(page, "table1")).forEach((shown, index) => {
    assertShows(shown["Our mean"], run.table1.rows[index].error.mean);
    assertShows(shown["Published mean"], run.table1.rows[index].published.error.mean);
  });
  (await tableIn(page, "fuzz")).forEach((shown, index) =>
    assertShows(shown.Executions, run.fuzz.campaigns[index].executions));
  assert.equal((await tableIn(page, "provenance"))[0].Flags, run.provenance.targets["cortex-m0"].flags);
}));

test("the winner is exact on the whole workload, whatever its name", async () => {
  const document = fixture();
  rowOf(document, "cortex-m0", "exact").unsupported = 1;
  rowOf(document, "cortex-m0", "float32").cycles.median = 1;
  await visit(report(document), {}, async page =>
    assert.equal(await page.textContent(".winner"), "div64"));
});

test("choices made by keyboard go into an address that restores them", async () => {
  let hash;
  await visit(singlePage, {}, async page => {
    for (const key of ["Tab", "ArrowDown", "Tab", "Tab", "8", "Tab", "Enter", "Tab", "Space", "Escape"]) {
      await page.keyboard.press(key);
    }
    await page.getByRole("link", { name: "Profile" }).press("Enter");
    hash = new URL(page.url()).hash.slice(1);
  });
  await visit(singlePage, { hash }, async page => {
    const exact = (await tableIn(page, "answer")).find(row => row.Method === "exact");
    assertShows(exact["Median (µs)"], rowOf(run, "msp430", "exact").cycles.median / 8);
    assert.deepEqual(Object.keys(await pointsIn(page, "growth")), ["paper", "float32", "div64"]);
    const { y } = await page.locator("#profile h2").boundingBox();
    assert.ok(y > 100 && y < 200, `the linked section is at ${y}`);
  });
  await visit(singlePage, { hash: "target=z80&mhz=-1&figure=%&view=no" }, async page => {
    assert.equal(await page.inputValue("#choose-target"), "cortex-m0");
    assert.match(await textOf(page, ".notices"), /no target named “z80”. It shows cortex-m0/);
    await page.evaluate(() => document.getElementById("table1").scrollIntoView());
    await page.waitForURL(/view=table1/);
  });
});

test("typing picks the target of that name, and the list of methods closes behind the focus", async () => {
  const names = ["cortex-m0plus", "cortex-m0", "cortex-m3", "cortex-m4f", "cortex-m7"];
  const rows = names.map(target => ({ target, method: "m", workload: "w" }));
  await visit(report({ format: 1, rows }), {}, async page => {
    for (const name of ["cortex-m4f", "cortex-m0"]) {
      await page.reload();
      await page.locator("#choose-target").pressSequentially(name);
      assert.equal(await page.inputValue("#choose-target"), name);
    }
    await page.press("#choose-methods", "Enter");
    for (const key of ["Tab", "Tab"]) await page.keyboard.press(key);
    assert.equal(await page.locator(".picker[open]").count(), 0);
  });
});

test("a sweep is drawn along i and along the skew, and a chart can be saved", async () => {
  const points = [1e6, 1e8].flatMap(ticks => [0.5, 100].map(ppm => ({ ticks, ppm })));
  const workloads = Object.fromEntries(points.map((point, at) => [`w${at}`, { ...point, interval: [9, 9] }]));
  const rows = points.map((point, at) =>
    ({ target: "t", method: "=mine", workload: `w${at}`, cycles: { median: 10 + at } }));
  await visit(report({ format: 1, workloads, rows }), {}, async page => {
    assert.deepEqual(await pointsIn(page, "growth"),
      { "=mine, 0.5 ppm": [[1e6, 10], [1e8, 12]], "=mine, 100 ppm": [[1e6, 11], [1e8, 13]] });
    await page.selectOption("#choose-along", "ppm");
    await page.selectOption("#choose-held", "i = 10⁸");
    const saved = async format => {
      const [download] = await Promise.all([page.waitForEvent("download"),
        page.click(`[aria-label="Download ${format}: Cost"]`)]);
      return readFileSync(await download.path(), "latin1");
    };
    assert.deepEqual((await saved("CSV")).split("\r\n").slice(1),
      ["\"'=mine\",0.5,12", "\"'=mine\",100,13", ""]);
    assert.match(await saved("PNG"), /^.PNG/);
  });
});

test("history is in order of date, and any two runs compare", () => visit(historyPage, {}, async page => {
  const costChange = async () =>
    (await tableIn(page, "compare")).find(row => row.Method === "exact")["Median cost (cycles)"];
  assert.deepEqual((await pointsIn(page, "history")).exact, [[0, 100], [1, 100], [2, 80], [3, 150]]);
  assert.equal(await costChange(), "✗ up 88% 80 → 150");
  assert.match(await page.textContent("#compare"), /compilers differ for cortex-m0.*now cc 99/);
  assert.match(await page.textContent("#compare .tally"), /up: 1; down: 0. Rows added or gone: 1/);

  await page.selectOption("#choose-old", { index: 3 });
  assert.equal(await costChange(), "✗ up 50% 100 → 150");
  await page.click("#history summary");
  await page.getByRole("link", { name: "commit3" }).click();
  await page.waitForSelector("#compare .badge.good");
  assert.equal(await costChange(), "✓ down 20% 100 → 80");

  await page.selectOption("#choose-figure", "flash_bytes");
  assert.equal((await pointsIn(page, "history")).exact[0][1], rowOf(run, "cortex-m0", "exact").flash_bytes);
}));

test("it fits a phone, and follows the colour scheme", () =>
  visit(historyPage, { viewport: { width: 360, height: 740 }, colorScheme: "dark" }, async page => {
    const inks = () => page.evaluate(() => [getComputedStyle(document.body).backgroundColor,
      Chart.getChart(document.querySelector("canvas")).data.datasets[0].borderColor]);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.deepEqual(await inks(), ["rgb(15, 19, 24)", "#56b4e9"]);
    await page.emulateMedia({ colorScheme: "light" });
    await page.waitForFunction(() => Chart.defaults.color === "#56606e");
    assert.deepEqual(await inks(), ["rgb(246, 247, 249)", "#0072b2"]);
  }));

test("names stay text", async () => {
  const name = "</script><!--<img src=x> & \"#=,\u2028$&";
  const document = JSON.parse(JSON.stringify(run)
    .replace(/"(exact|cortex-m0)"(?!:(true|false))/g, () => JSON.stringify(name))
    .replace(/"div64"/g, '"__proto__"'));
  document.provenance.commit = name;
  document.skipped = [{ target: name, reason: name }];
  document.fuzz.findings = [{ method: `${name}2`, i: "18446744073709551615", detail: name, reproduce: name }];
  await visit(report(document, document), {}, async page => {
    await page.selectOption("#choose-target", "msp430");
    await page.selectOption("#choose-target", { index: 0 });
    await page.reload();
    assert.equal(await page.textContent(".winner"), name);
    assert.equal(await page.locator("img").count(), 0);
    assert.match(await page.textContent(".finding"), /18446744073709551615/);
  });
});

test("a replay's page draws its charts", async () => {
  const log = join(scratch, "<b>node.csv");
  writeFileSync(log, skewline("simulate", "--rows", "100").stdout);
  assert.equal(skewline("replay", log, "--method", "exact", "--out", scratch).status, 0);
  await visit(join(scratch, "index.html"), {}, async page => {
    assert.equal(await page.textContent("h1"), "Replay of <b>node.csv");
    const counts = await page.locator("canvas").evaluateAll(canvases =>
      canvases.map(canvas => Chart.getChart(canvas).data.datasets[0].data.length));
    assert.ok(counts.length > 1 && counts.every(count => count > 50), String(counts));
  });
});

test("sparse documents make a page with no false figure", async () => {
  const bare = { format: 1, rows: [{ target: "t", method: "m", workload: "w", cycles: null }] };
  const empty = { format: 1 };
  for (const documents of [[empty], [bare], [bare, empty], [empty, empty]]) {
    await visit(report(...documents), {}, async page => {
      assert.equal(await page.locator(".winner").count(), 0);
      assert.doesNotMatch(await page.innerText("body"), /NaN|undefined|null/);
    });
  }
});
