import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyzeTable } from "../../src/table/analysis.js";
import { range } from "../../src/support/arrays.js";
import { createRandom, type Random } from "../helpers/random.js";

/** A stationary AR(1) series of mean 0, and of variance 1 if its noise has. */
function stationary(rows: number, memory: number, random: Random, noise = random.normal) {
  let value = 0;
  const next = () => (value = memory * value + Math.sqrt(1 - memory ** 2) * noise());
  range(Math.ceil(10 / (1 - memory)), next);
  return Float64Array.from(range(rows, next));
}

function analyzed(values: Float64Array, discarded = 0) {
  const { columns, warnings } = analyzeTable({ columns: [{ name: "x", values }], discarded, warnings: [] });
  return { ...columns.x, discard: Number(/--discard (\d+)/.exec(warnings.join())?.[1] ?? 0), warnings };
}

test("an unsettled start of any length is found, and what is left after the advice is unbiased", () => {
  const random = createRandom(1);
  for (const [rows, memory, height, decay] of [
    [200, 0, 30, 1],
    [1000, 0.5, -50, 2],
    [1000, 0.5, 10, 30],
    [5000, 0.9, 10, 100],
    [5000, 0, 2, 300],
  ]) {
    const error = Math.sqrt((1 + memory) / (1 - memory) / rows);
    for (let trial = 0; trial < 20; trial++) {
      const values = stationary(rows, memory, random).map((value, row) => value + height * Math.exp(-row / decay));
      const { discard, reliable } = analyzed(values);
      assert.ok(discard > 0 && discard <= 40 * decay && !reliable, `${decay}: ${discard}`);
      const bias = (height * Math.exp(-discard / decay)) / (1 - Math.exp(-1 / decay)) / (rows - discard);
      assert.ok(Math.abs(bias) < error, `${decay}: ${discard} leaves ${bias / error} errors`);
    }
  }
});

test("the advice counts the rows that were already discarded", () => {
  const values = stationary(500, 0, createRandom(2)).fill(40, 0, 3);
  assert.equal([analyzed(values).discard, analyzed(values, 100).discard], [8, 108]);
});

test("fewer than 1% of stationary series are called unsettled, correlated and heavy-tailed ones too", () => {
  const random = createRandom(3);
  const heavy = () => random.normal() / Math.sqrt(range(3, () => random.normal() ** 2).reduce((a, b) => a + b));
  const kinds = [100, 1000].flatMap((rows) =>
    [0, 0.5, 0.9].flatMap((memory) => [random.normal, heavy].map((noise) => [rows, memory, noise] as const)),
  );
  const alarms = kinds.flatMap(([rows, memory, noise]) =>
    range(200, () => analyzed(stationary(rows, memory, random, noise)).discard > 0),
  );
  assert.ok(alarms.filter(Boolean).length < 0.01 * alarms.length, String(alarms.filter(Boolean).length));
});

test("a column of steps or times draws no warning, even if a restart sets it back", () => {
  for (const make of [(row) => row, (row) => row / 8, (row) => row % 120, (row) => Math.floor(row / 100)])
    assert.equal(analyzed(Float64Array.from(range(200, make))).warnings, []);
});

test.run();
