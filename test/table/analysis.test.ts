// Tests the weights, the discarded rows and the warnings of a table's analysis.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { range } from "../../src/support/arrays.js";
import { analyzeArrays, analyzeTable } from "../../src/table/analysis.js";
import { parseTable } from "../../src/table/parse.js";
import { assertCommandRefused, commandJson, scratch } from "../helpers/cli.js";
import { createRandom } from "../helpers/random.js";
import { autoregressive } from "../helpers/series.js";

function warningsOf(values: Float64Array, discarded = 0): string[] {
  return analyzeTable({ columns: [{ name: "x", values }], discarded, warnings: [] }).warnings;
}

test("the advice counts the rows that were already discarded", () => {
  const values = autoregressive(createRandom(2), 500, 0).fill(40, 0, 3);
  assert.match(warningsOf(values).join(), "--discard 8.");
  assert.match(warningsOf(values, 100).join(), "--discard 108.");
});

test("a column of steps or times draws no warning, even if a restart sets it back", () => {
  for (const make of [(row) => row, (row) => row / 8, (row) => row % 120, (row) => Math.floor(row / 100)])
    assert.equal(warningsOf(Float64Array.from(range(200, make))), []);
});

test("arrays follow the same rules for gaps as text, and a gap is reported by its index", () => {
  const arrays = { x: [1, NaN, 2, 4, 6, 8], y: [0, 1, 2, 3, 4, 1e80], w: Int32Array.of(9, 9, 1, 1, 2, 4) };
  const withGaps = analyzeArrays("data", arrays, { discard: 1 });
  assert.equal(Object.keys(withGaps.columns), ["w"]);
  assert.match(
    withGaps.warnings[0],
    /"x" \(index 1 holds an undefined value\) and "y" \(index 5 .*1e75\). --discard 2/,
  );
  const { rows, columns } = analyzeArrays("data", arrays, { discard: 2, weight: "w" });
  assert.equal([rows, columns.x.mean, columns.w.mean], [4, 50 / 8, 2]);
  assert.throws(() => analyzeArrays("data", arrays, { weight: "x" }), /^data: column "x" has no mean: index 1/);
  assert.throws(() => analyzeArrays("data", arrays, { discard: 7 }), /6 whole rows.*leaves fewer than two/);
});

test("the command weights and discards rows, and names the file when it refuses", async () => {
  const path = join(scratch(), "qmc.s000.scalar.dat");
  writeFileSync(path, "#   index  LocalEnergy  BlockWeight\n0 99 1\n1 -1.0e+00 1\n2 -2.0e+00 3\n3 -4.0e+00 4\n");
  const { rows, columns } = await commandJson(`analyze ${path} --discard 1 --weight blockweight`);
  assert.equal([rows, columns.LocalEnergy.mean, columns.BlockWeight.mean], [3, -23 / 8, 8 / 3]);
  await assertCommandRefused(
    `analyze ${path} --weight Weight`,
    /scalar.dat: it has no column "Weight". Did you mean "BlockWeight"/,
  );
  await assertCommandRefused(`analyze ${path} --discard 3`, /--discard 3 leaves fewer than two/);
  assert.throws(() => analyzeTable(parseTable("x w\n1 1\n2 -1\n", { weight: "2" })), /add up to zero/);
  assert.match(analyzeTable(parseTable("x w\n1 1\n2 -1\n3 1\n", { weight: "w" })).warnings.at(-1), /nearly cancel/);
});

test.run();
