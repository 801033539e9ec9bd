// Tests the errors and the warnings of a table's analysis, on synthetic series whose properties are known.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mean, range } from "../../src/support/arrays.js";
import { analyzeTable } from "../../src/table/analysis.js";
import { parseTable } from "../../src/table/parse.js";
import { createRandom, type Random } from "../helpers/random.js";
import { assertAgrees } from "../helpers/statistics.js";

/** Draws a stationary AR(1) series of mean 0, which has the same variance as its noise. */
function stationary(rows: number, phi: number, random: Random, noise = random.normal) {
  let value = 0;
  const next = () => (value = phi * value + Math.sqrt(1 - phi ** 2) * noise());
  range(Math.ceil(10 / (1 - phi)), next);
  return Float64Array.from(range(rows, next));
}

/** Analyses one column, and extracts the number of rows that the warnings advise to discard. */
function analyzed(values: Float64Array) {
  const { columns, warnings } = analyzeTable({ columns: [{ name: "x", values }], discarded: 0, warnings: [] });
  return { ...columns.x, discard: Number(/--discard (\d+)/.exec(warnings.join())?.[1] ?? 0) };
}

test("a correlated series gets its true error, and the mean of all its rows", () => {
  const { normal } = createRandom(1);
  const phi = 0.9;
  const count = 100_003;
  let value = 0;
  const values = range(count, () => (value = phi * value + normal()));
  const { x } = analyzeTable(parseTable(`x\n${values.join("\n")}`)).columns;
  assert.ok(Math.abs(x.mean - mean(values)) < 1e-14);
  assert.ok(x.reliable);
  assertAgrees({ mean: x.error, error: x.errorOfError }, 1 / (1 - phi) / Math.sqrt(count), 0.0025);
  const short = analyzeTable(parseTable(`x\n${values.slice(0, 60).join("\n")}\n`));
  assert.not.ok(short.columns.x.reliable);
  assert.match(short.warnings[0], /x has no plateau/);
});

test("an unsettled start of any length is found, and what is left after the advice is unbiased", () => {
  const random = createRandom(1);
  for (const [rows, phi, height, decay] of [
    [200, 0, 30, 1],
    [1000, 0.5, -50, 2],
    [1000, 0.5, 10, 30],
    [5000, 0.9, 10, 100],
    [5000, 0, 2, 300],
  ]) {
    const error = Math.sqrt((1 + phi) / (1 - phi) / rows);
    for (let trial = 0; trial < 20; trial++) {
      const values = stationary(rows, phi, random).map((value, row) => value + height * Math.exp(-row / decay));
      const { discard, reliable } = analyzed(values);
      assert.ok(discard > 0 && discard <= 40 * decay && !reliable, `${decay}: ${discard}`);
      const bias = (height * Math.exp(-discard / decay)) / (1 - Math.exp(-1 / decay)) / (rows - discard);
      assert.ok(Math.abs(bias) < error, `${decay}: ${discard} leaves ${bias / error} errors`);
    }
  }
});

test("fewer than 1% of stationary series are called unsettled, correlated and heavy-tailed ones too", () => {
  const random = createRandom(3);
  const heavy = () => random.normal() / Math.sqrt(range(3, () => random.normal() ** 2).reduce((a, b) => a + b));
  const kinds = [100, 1000].flatMap((rows) =>
    [0, 0.5, 0.9].flatMap((phi) => [random.normal, heavy].map((noise) => [rows, phi, noise] as const)),
  );
  const alarms = kinds.flatMap(([rows, phi, noise]) =>
    range(200, () => analyzed(stationary(rows, phi, random, noise)).discard > 0),
  );
  assert.ok(alarms.filter(Boolean).length < 0.01 * alarms.length, String(alarms.filter(Boolean).length));
});

test.run();
