// Holds the schema to real output, and the C reader to an independent validator.
import assert from "node:assert/strict";
import test from "node:test";
import Ajv from "ajv";
import { campaign, checks, fixture, readResultsFile, save, scan, skewline } from "./support.js";

const validate = new Ajv({ allowUnionTypes: true }).compile(readResultsFile("schema.json"));
const assertValid = document => assert.ok(validate(document), JSON.stringify(validate.errors));

test("stored, measured and merged documents are valid", () => {
  assertValid(fixture());
  assertValid(readResultsFile("tests/seeds/checks.json"));
  assertValid(readResultsFile("baseline.json"));
  assertValid(JSON.parse(skewline("merge", save(fixture()), save(fixture())).stdout));
  const measured = skewline("bench", "--json", "--target", "cortex-m3", "--method", "exact,paper",
    "--workload", "paper-1e6");
  assert.equal(measured.status, 0, measured.stderr);
  assertValid(JSON.parse(measured.stdout));
});

/** Every [container, key] in a value. */
const placesIn = value => typeof value === "object" && value !== null
  ? Object.keys(value).flatMap(key => [[value, key], ...placesIn(value[key])]) : [];

test("the reader and Ajv agree on a change to each value", () => {
  // One item of each list is enough, and keeps this quick.
  const whole = { ...fixture(), checks: checks(), fuzz: campaign().fuzz, scan: scan().scan };
  const document = JSON.parse(JSON.stringify(whole), (key, value) =>
    Array.isArray(value) && typeof value[0] === "object" ? value.slice(0, 1) : value);
  const replacements = [undefined, null, true, -1, 0.5, "text", [], {}];
  const outcomes = new Set();
  placesIn(document).forEach(([container, key], index) => {
    const original = container[key];
    container[key] = replacements[index % replacements.length];
    const valid = validate(JSON.parse(JSON.stringify(document)));
    const { status, stderr } = skewline("merge", save(document));
    assert.equal(status, valid ? 0 : 2, `${key} = ${JSON.stringify(container[key])}: ${stderr}`);
    outcomes.add(valid);
    container[key] = original;
  });
  assert.equal(outcomes.size, 2);
});
