// Tests the potentials that have names, and the reader of --potential FILE.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { systemOf } from "../../../src/config/calculation.js";
import { resolveConfig } from "../../../src/config/resolve.js";
import { readPotential } from "../../../src/io/readers/potential-file.js";
import { range } from "../../../src/support/arrays.js";
import { uniformTail } from "../../../src/system/hamiltonian.js";
import { createPotential, POTENTIALS } from "../../../src/system/potentials/potentials.js";
import { commandJson, scratch } from "../../helpers/cli.js";
import { assertClose } from "../../helpers/statistics.js";
import { POTENTIALS as FORMULAS } from "../../oracle/model.js";

/** Returns rows of r and V(r) on an even grid. */
function tabulate(from: number, to: number, step: number, V = FORMULAS.hfdhe2) {
  return range(Math.round((to - from) / step) + 1, (row) => Number((from + row * step).toFixed(6))).map((r) => [
    r,
    V(r),
  ]);
}

/** Writes lines, each a text or a list of cells, to a new file, and returns its path. */
function fileWith(lines: (string | unknown[])[], folder = scratch()) {
  const path = join(folder, "potential.dat");
  writeFileSync(path, lines.map((line) => `${Array.isArray(line) ? line.join(" ") : line}\n`).join(""));
  return path;
}

const read = (lines) => readPotential(fileWith(lines), () => undefined);

test("hfd-b3 and przybytek have their known values", () => {
  for (const [name, r, value] of [
    ["hfd-b3", 2.5, 21.3456],
    ["hfd-b3", 4, -2.9425],
    ["przybytek", 2.5, 21.2855],
    ["przybytek", 4, -2.9296],
    ["przybytek", 2.9676, -10.9965],
  ] as const)
    assertClose(POTENTIALS[name].value(r), value, 1e-4, name);
  assertClose(POTENTIALS.przybytek.slope(2.9676), 0, 0.01);
  assert.ok(range(200, (step) => POTENTIALS.przybytek.value(0.015 + step / 100)).every((value) => value > 300));
});

test("a table stands for its potential between its rows, and beyond them", () => {
  for (const [name, table, tolerance] of [
    ["hfdhe2", tabulate(1.5, 12, 0.1), 0.002],
    ["hfdhe2", tabulate(1.9, 6, 0.1), 0.01],
    ["hfdhe2", tabulate(1, 1000, 0.04), 1e-4],
    ["lennard-jones", tabulate(0, 20, 0.002, (r) => (r ? FORMULAS["lennard-jones"](r) : "inf")), 1e-5],
  ] as const) {
    const settings = read(table);
    const spline = createPotential(settings);
    for (const r of range(300, (step) => 1.93 + step / 17))
      assertClose(
        spline.value(r),
        FORMULAS[name](r),
        tolerance * (1 + Math.abs(FORMULAS[name](r)) / 10),
        `${name} at ${r}`,
      );
    assertClose(spline.value(1.4) / FORMULAS[name](1.4), 1, 0.2);
    const { geometry } = systemOf(resolveConfig({ atoms: 38 }, 1));
    const tailOf = (potential) => uniformTail(geometry, createPotential(potential).value);
    assertClose(tailOf(settings), tailOf({ potential: name }), tolerance);
    assert.ok(settings.potentialR.length <= 4000);
  }
});

test("it is read from a spreadsheet, beside a row number, or by its columns' names", () => {
  const table = tabulate(1.5, 8, 0.1);
  for (const lines of [
    ["r (Å);V (K)", ...table.map((row) => row.join(";").replaceAll(".", ","))],
    ["# helium", ...table.map((row, index) => [index + 1, ...row, 0])],
    ["V,r", ...table.map(([r, V]) => `${V},${r}`)],
  ])
    assert.equal(read(lines), read(table));
});

test("an unusable table is refused with its cause", () => {
  const table = tabulate(1.5, 8, 0.1);
  for (const [lines, cause] of [
    [table.slice(0, 8), /too short: it has 8 rows/],
    [table.slice(8), /too short: it starts with V = .* at r = 2.3 Å/],
    [table.slice(0, 30), /too short: it ends with V = .* at r = 4.4 Å/],
    [tabulate(1.5, 12, 0.5), /too coarse/],
    [table.with(20, [3.5, 6.3]), /too coarse, or has a jump, between r = 3.[5-8] and/],
    [table.toSpliced(20, 2, table[21], table[20]), /out of order: r = 3.5 follows 3.6, in row 22/],
    [table.toReversed(), /out of order/],
    [table.map(([r]) => [r]), /one column/],
    [table.with(20, [3.5, "x"]), /line 21.*not a number. Correct or remove that row\.$/],
  ] as const)
    assert.throws(() => read(lines), cause);
});

test("a run keeps its table, which a settings file finds beside itself; and --mass sets ħ²/m", async () => {
  const folder = scratch();
  const path = fileWith(tabulate(1, 20, 0.02), folder);
  writeFileSync(join(folder, "in.toml"), 'potential = "potential.dat"');
  const common = "--wavefunction jastrow --atoms 16 --seed 1 --walkers 2 --threads 1";
  await commandJson(`run ${join(folder, "in.toml")} ${common} --sweeps 400 --out ${join(folder, "run")}`);
  rmSync(path);
  const tabulated = await commandJson(`resume ${join(folder, "run")} --sweeps 1000`);
  const heavy = await commandJson(`run ${common} --sweeps 1000 --mass 8.0052065`);
  assertClose(tabulated.potential.mean, heavy.potential.mean, 1e-4);
  assertClose(tabulated.kinetic.mean, 2 * heavy.kinetic.mean, 1e-4);
});

test.run();
