// Checks how a result explains what its energy means.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../../src/config/resolve.js";
import { resultOrEmpty } from "../../../src/run/result/empty.js";
import { describeMeaning, meaningOf } from "../../../src/run/result/meaning.js";
import { describeResult, describeSystem } from "../../../src/run/result/text.js";
import { createRun } from "../../../src/run/state.js";
import { NEON } from "../../helpers/potentials.js";
import { sampledResult } from "../../helpers/runs.js";

const OPTIMIZED = { correlations: "optimized" };

test("a result names the kind of bound, the statistics and the mass", () => {
  for (const [settings, upperBound, text] of [
    [{}, undefined, "an upper bound, for fermions of mass 3.016 u"],
    [
      { method: "dmc", mass: 4.0026, density: 0.02186 },
      undefined,
      "a fixed-node upper bound, for fermions of mass 4.0026 u",
    ],
    [{ method: "dmc", isotope: "he4" }, undefined, "exact, for bosons of mass 4.0026 u"],
    [{ method: "pigs", isotope: "he4" }, false, "exact, for bosons"],
    [{ method: "pigs", isotope: "he4" }, true, "an upper bound, for bosons"],
  ])
    assert.match(describeMeaning({ config: resolveConfig(settings, 1), upperBound })[0], text);
});

test("only a liquid of real helium gets the measured energy, and a flag that the run would take", () => {
  for (const [settings, energy, nearer] of [
    [{}, -2.47, "--correlations optimized"],
    [OPTIMIZED, -2.47, "--wavefunction network"],
    [{ ...OPTIMIZED, wavefunction: "jsd" }, -2.47, "--backflow"],
    [{ method: "dmc" }, -2.47, "--wavefunction network"],
    [{ wavefunction: "network" }, -2.47, "--method dmc"],
    [{ wavefunction: "network", method: "dmc" }, -2.47, undefined],
    [{ ...OPTIMIZED, isotope: "he4" }, -7.17, "--method pigs"],
    [{ method: "dmc", isotope: "he4" }, -7.17, undefined],
    [{ isotope: "he4", wavefunction: "jsd" }],
    [{ isotope: "he4", start: "fcc", atoms: 32 }],
    [{ isotope: "he4", ...NEON, mass: undefined }],
    [{ polarized: true, atoms: 7 }],
  ]) {
    const meaning = meaningOf({ config: resolveConfig(settings, 1) });
    assert.equal([meaning.measured?.energy, meaning.nearer], [energy, nearer], Object.keys(settings).join());
    const [flag, value = true] = nearer?.slice(2).split(" ") ?? [];
    if (flag) assert.not.throws(() => resolveConfig({ ...settings, [flag]: value }, 1));
  }
});

test("neon is not called helium, and its table's well is printed", () => {
  const result = sampledResult({ isotope: "he4", ...NEON, wavefunction: "jastrow", atoms: 32, sweeps: 400 });
  assert.match(describeSystem(result.config), /^32 bosons, .*mass 20.18 u/);
  assert.match(describeResult(result), "a well of 36.7 K at 3.13 Å");
  assert.equal([result.well.depth.toFixed(2), result.well.position.toFixed(2)], ["36.68", "3.13"]);
});

test("an unresolved sign suggests the optimised correlations before more time, unless it has them", () => {
  const simple = sampledResult({ atoms: 54, technique: "naive", sweeps: 2000 });
  const optimized = sampledResult({ atoms: 114, ...OPTIMIZED, technique: "naive", sweeps: 400, walkers: 1 });
  assert.match(simple.warnings[0], /not resolved.*Give --correlations optimized.*of CPU time/);
  assert.match(optimized.warnings[0], /not resolved/);
  assert.not.match(optimized.warnings[0], /--correlations/);
});

test("the forecast of a first result does not grow with the time that has passed, until that has outlasted it", () => {
  const after = (settings, elapsedSeconds) =>
    resultOrEmpty({ ...createRun({ seed: 1, ...settings }, 1), elapsedSeconds });
  const large = { method: "dmc", isotope: "he4", atoms: 2000 };
  assert.equal(after(large, 3).warnings, after(large, 35).warnings);
  assert.ok(after(large, 3).diagnostics.cpuSecondsNeeded > 3600);
  assert.match(after({ wavefunction: "jastrow" }, 600).warnings[0], "One takes more than 10 min");
});

test.run();
