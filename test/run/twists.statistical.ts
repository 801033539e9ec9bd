// Compares whole runs of --twist average with the free gas, and checks when they stop.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BlockRows } from "../../src/io/exports/blocks.js";
import { resultOf } from "../../src/run/result/from-blocks.js";
import { mean } from "../../src/support/arrays.js";
import { averagedFreeEnergy } from "../../src/system/fermi-sea.js";
import { finishedResult, FREE, sampledResult, sampledRun } from "../helpers/runs.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";
import { createModel, freeGasEnergy } from "../oracle/model.js";

const AVERAGE = { wavefunction: "jsd", atoms: 9, twist: "average", walkers: 16 };

test("each walker has the free gas's energy at its own twist, and the whole has the mean over all", () => {
  const { energy, config, diagnostics, reliable } = sampledResult({ ...AVERAGE, ...FREE, sweeps: 8000 });
  diagnostics.twists.forEach((twist, walker) =>
    assertClose(diagnostics.walkers[walker].mean, freeGasEnergy(createModel({ ...config, twist })), 1e-5),
  );
  assert.is(new Set(diagnostics.twists.map(String)).size, 16);
  assertAgrees(energy, averagedFreeEnergy(config).mean, 0.001);
  assert.ok(reliable);
});

test("the FSWF's twists, whose signs differ, average to the free gas too", () => {
  const settings = { ...AVERAGE, ...FREE, wavefunction: "fswf", atoms: 3, polarized: true, C: 0.4, sweeps: 4e5 };
  const { energy, config, reliable } = sampledResult(settings);
  assertAgrees(energy, averagedFreeEnergy(config).mean, 0.035);
  assert.ok(reliable);
});

test("g(r), S(k) and the exported blocks are averaged as the energy is", () => {
  const run = sampledRun({ ...AVERAGE, observables: "gr,sk", sweeps: 1e5 });
  const { energy, potential, gr, sk, reliable } = resultOf(run);
  assertClose(mean(new BlockRows(run).potential), potential.mean, 1e-9);
  assertClose(mean(new BlockRows(run).energy), energy.mean, 1e-9);
  assertClose(mean(sk.mean.slice(-5)), 1, 0.1);
  assertClose(gr.mean.at(-1), (41 * gr.like.mean.at(-1) + 40 * gr.unlike.mean.at(-1)) / 81, 1e-9);
  assert.ok(reliable);
});

test("a target that these twists cannot meet ends the run, with the number that would", async () => {
  const { energy, warnings } = await finishedResult({
    ...AVERAGE,
    atoms: 2,
    density: 0.002,
    polarized: true,
    targetError: 1e-5,
  });
  assert.ok(energy.error > 1e-5);
  assert.match(warnings.join(" "), /having 16 twists, and more sweeps will not lower it.*--walkers/);
});

test("a run that has reached few of its twists is not reliable", () => {
  const { reliable, warnings } = sampledResult({
    wavefunction: "jsd",
    atoms: 9,
    twist: "average",
    walkers: 16,
    sweeps: 12,
  });
  assert.not.ok(reliable);
  assert.match(warnings[0], /Only 12 of the twists have samples/);
});

test.run();
