// Checks how numbers, tables and suggestions are written.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { describeQuoted } from "../../src/studies/results-table.js";
import { formatDuration, formatEstimate, formatForecast, formatTable } from "../../src/support/format.js";
import { didYouMean } from "../../src/support/nearest.js";
import { wrapText } from "../../src/support/wrap.js";

test("errors are written in units of the last digit", () => {
  const cases = [
    [-1.9231, 0.0091, "−1.923(9)"],
    [-1.986, 0.018, "−1.986(18)"],
    [2.71, 4.3, "3(4)"],
    [-2.2, 1.6, "−2.2(16)"],
    [0.5, 0.0998, "0.50(10)"],
    [-0.001, 0.4, "0.0(4)"],
    [12345, 123, "12350(120)"],
    [3.21e-12, 4e-13, "3.2(4)e-12"],
    [6.02e23, 1.2e22, "6.02(12)e23"],
  ] as const;
  for (const [mean, error, text] of cases)
    assert.equal([formatEstimate({ mean, error }), describeQuoted({ mean, error })], [text, text]);
  assert.is(formatEstimate({ mean: 3.04703, error: 0 }), "3.04703");
});

test("at any scale, one rule reads the value and its error back", () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(-75, 75), between(-1e6, 1e6), (exponent, errors) => {
    const error = 10 ** exponent;
    const mean = errors * error;
    const [, value, decimals = "", bar, power = "0"] = /^(−?\d+(?:\.(\d+))?)\((\d+)\)(?:e(-?\d+))?$/.exec(
      formatEstimate({ mean, error }),
    );
    assert.ok(Math.abs(Number(`${value.replace("−", "-")}e${power}`) - mean) <= 0.17 * error);
    assert.ok(Math.abs(Number(bar) * 10 ** (Number(power) - decimals.length) - error) <= 0.17 * error);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a time of more than 1,000 years is given without digits", () => {
  assert.equal([7200, 1e9, 3e100, Infinity].map(formatForecast), [
    "about 2.0 h",
    "about 32 years",
    "more than 1,000 years",
    "more than 1,000 years",
  ]);
  assert.is(formatDuration(3e100), "more than 1,000 years");
});

test("only a typing error or a short form gets a suggestion", () => {
  const known = ["run", "out", "sweeps", "seed", "target-error", "lennard-jones", "b", "c1"];
  const near = { rnu: "run", sweps: "sweeps", SEED: "seed", error: "target-error", output: "out", c3: "c1" };
  for (const [typed, meant] of Object.entries(near)) assert.is(didYouMean(typed, known), ` Did you mean ${meant}?`);
  for (const typed of ["aziz", "foo", "x", "timeout", "temperature", ""]) assert.is(didYouMean(typed, known), "");
});

test("a table of any shape fits the page, indented, and loses no word", () => {
  const word = fc.stringMatching(/^[a-z]{1,12}$/);
  const cell = fc.array(word, { maxLength: 9 }).map((words) => words.join(" "));
  const rows = fc
    .integer({ min: 1, max: 12 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 }));
  const property = fc.property(rows, (cells) => {
    const text = formatTable(cells);
    assert.not.match(text, /.{79}/);
    const shown = new Set(text.split(/\s+/));
    assert.ok(cells.flat().every((one) => one === "" || one.split(" ").every((part) => shown.has(part))));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
  const wide = ["a", "b", "c"].map((letter) => letter.repeat(30));
  assert.is(formatTable([["name", ...wide]]), `name  ${wide[0]}  ${wide[1]}\n\nname  ${wide[2]}`);
});

test("text is broken between words, and a command to paste is not", () => {
  assert.is(wrapText("  one two three\nfour", 9), "  one two\n  three\nfour");
  assert.is(wrapText("To go on: shadow-vmc resume a --seconds 5", 20), "To go on:\nshadow-vmc resume a --seconds 5");
});

test.run();
