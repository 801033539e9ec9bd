// --twist average, as a whole.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BlockRows } from "../../src/io/exports/blocks.js";
import { resultOf } from "../../src/run/result/from-blocks.js";
import { mean } from "../../src/support/arrays.js";
import { averagedFreeEnergy } from "../../src/system/fermi-sea.js";
import { cli, cliJson, scratch } from "../helpers/cli.js";
import { finishedResult, finishedRun, FREE } from "../helpers/runs.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";
import { createModel, freeGasEnergy } from "../oracle/model.js";

const AVERAGE = { wavefunction: "jsd", atoms: 9, twist: "average", walkers: 16 };

test("each walker has the free gas's energy at its own twist, and the whole has the mean over all", async () => {
  const { energy, config, diagnostics, reliable } = await finishedResult({ ...AVERAGE, ...FREE, sweeps: 8000 });
  diagnostics.twists.forEach((twist, walker) =>
    assertClose(diagnostics.walkers[walker].mean, freeGasEnergy(createModel({ ...config, twist })), 1e-5),
  );
  assert.is(new Set(diagnostics.twists.map(String)).size, 16);
  assertAgrees(energy, averagedFreeEnergy(config).mean, 0.001);
  assert.ok(reliable);
});

test("the FSWF's twists, whose signs differ, average to the free gas too", async () => {
  const settings = { ...AVERAGE, ...FREE, wavefunction: "fswf", atoms: 3, polarized: true, C: 0.4, sweeps: 4e5 };
  const { energy, config, reliable } = await finishedResult(settings);
  assertAgrees(energy, averagedFreeEnergy(config).mean, 0.035);
  assert.ok(reliable);
});

test("g(r), S(k) and the exported blocks are averaged as the energy is", async () => {
  const run = await finishedRun({ ...AVERAGE, observables: "gr,sk", sweeps: 1e5 });
  const { energy, kinetic, potential, gr, sk, reliable } = resultOf(run);
  assertClose(kinetic.mean + potential.mean, energy.mean, 1e-9);
  assertClose(mean(new BlockRows(run).energy), energy.mean, 1e-9);
  assertClose(mean(sk.mean.slice(-5)), 1, 0.1);
  assertClose(gr.mean.at(-1), (41 * gr.like.mean.at(-1) + 40 * gr.unlike.mean.at(-1)) / 81, 1e-9);
  assert.ok(reliable);
});

test("a folder goes on to the same digits on other threads, merges with another seed's, and has enough twists", () => {
  const [first, second] = [join(scratch(), "first"), join(scratch(), "second")];
  const command = "run --wavefunction jsd --atoms 5 --twist average --walkers 2";
  const whole = cliJson(`${command} --seed 1 --sweeps 16000 --threads 2`);
  assert.match(cli(`${command} --seed 1 --sweeps 5000 --threads 1 --out ${first}`).stderr, /runs that many, not 2/);
  assert.equal(cliJson(`resume ${first} --sweeps 16000`).energy, whole.energy);
  const other = cliJson(`${command} --seed 2 --sweeps 16000 --out ${second}`);
  const { diagnostics } = cliJson(`analyze ${first} ${second}`);
  assert.equal(diagnostics.twists, [...whole.diagnostics.twists, ...other.diagnostics.twists]);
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

test("a run that has reached few of its twists is not reliable", async () => {
  const { reliable, warnings } = await finishedResult({ ...AVERAGE, sweeps: 12 });
  assert.not.ok(reliable);
  assert.match(warnings[0], /Only 12 of the twists have samples/);
});

test.run();
