// Diffusion Monte Carlo, as a whole. `npm run validate -- diffusion` has the larger systems.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyzeTableFile } from "../../../src/cli/commands/analyze.js";
import { runCommand } from "../../../src/config/command-line.js";
import { resolveConfig } from "../../../src/config/resolve.js";
import { averagedFreeEnergy } from "../../../src/physics/twist-average.js";
import { assertRefused, cliJson, scratch } from "../../helpers/cli.js";
import { digitsOf, newFolder, runnerFor } from "../../helpers/folders.js";
import { DIFFUSION, FREE_GAS } from "../../helpers/references.js";
import { FREE } from "../../helpers/runs.js";
import { assertAgrees, assertClose, assertDiffers } from "../../helpers/statistics.js";

const runWith = runnerFor(test);
const run = (settings, folder?: string) => runWith({ method: "dmc", seed: 1, walkers: 2, ...settings }, folder);
const SMALL = { isotope: "he4", atoms: 8 };

test("from a poor guide, 14 fermions fall to their fixed-node energy, and to the pure potential energy", async () => {
  const { energy, potential, kinetic, timeSteps, diagnostics, reliable } = await run({ b: 2.9, sweeps: 6e6 });
  assertAgrees(energy, DIFFUSION.fermions14.energy, 0.05);
  assertAgrees(potential, DIFFUSION.fermions14.potential, 0.15);
  // The mixed estimate lies half way to the variational −13.96 K.
  assertDiffers(potential, -14.43);
  assertClose(kinetic.mean + potential.mean, energy.mean, 1e-9);
  assert.equal(
    timeSteps.map(({ timeStep }) => timeStep / timeSteps[2].timeStep),
    [4, 2, 1],
  );
  assert.ok(diagnostics.relaxation.mean[0] > diagnostics.relaxation.mean.at(-1) + 0.3);
  assert.ok(reliable);
});

test("the free Fermi gas has no variance, and its twists average", async () => {
  const { energy, variance } = await run({ ...FREE, sweeps: 2e4 });
  assertClose(energy.mean, FREE_GAS.energy, 1e-5);
  assert.ok(energy.error < 1e-9 && Math.abs(variance.mean) < 1e-9);
  const averaged = await run({ ...FREE, atoms: 3, dimensions: 2, twist: "average", population: 4, sweeps: 2e4 });
  assertAgrees(averaged.energy, averagedFreeEnergy(averaged.config).mean, 1e-3);
});

test("a folder goes on to the digits of an unbroken run on other threads, and exports them", async () => {
  const settings = { ...SMALL, observables: "gr,sk" };
  const [folder, table] = [newFolder(), join(scratch(), "run.s000.scalar.dat")];
  const whole = await run({ ...settings, sweeps: 6e4 });
  await run({ ...settings, sweeps: 2e4 }, folder);
  assert.equal(digitsOf(cliJson(`resume ${folder} --sweeps 6e4 --threads 1`)), digitsOf(whole));
  cliJson(`export ${folder} --to ${table}`);
  assertClose(analyzeTableFile(table, {}).columns.LocalEnergy.mean, whole.energy.mean, 1e-9);
  const page = join(scratch(), "report.html");
  cliJson(`report ${folder} --to ${page}`);
  assert.match(readFileSync(page, "utf8"), /In imaginary time/);
});

test("what spoils a run is named", async () => {
  for (const [settings, cause] of [
    [{ ...SMALL, b: 2, population: 8, sweeps: 1e4 }, /core is too weak/],
    [{ ...SMALL, mass: 1, density: 0.01, b: 3.07, population: 8, sweeps: 1e4 }, /core is too wide/],
    [{ ...SMALL, potential: "none", b: 2, population: 8, sweeps: 1e4 }, /core is too wide/],
    [{ isotope: "he4", atoms: 16, density: 0.033, sweeps: 1e4 }, /helium-4 is solid/],
    [{ ...SMALL, sweeps: 2e4 }, /too little for its correlation time/],
    [{ isotope: "he4", atoms: 16, b: 3.07, population: 3, sweeps: 2e5 }, /population of 3 is too small/],
    [{ isotope: "he4", atoms: 16, timeStep: 0.02, sweeps: 3e4 }, /population sticks/],
  ] as const) {
    const { reliable, warnings } = await run(settings);
    assert.match(warnings.join(" "), cause);
    assert.not.ok(reliable);
  }
});

test("a time step and a population that are given are taken, with a warning of their bias", async () => {
  const { timeSteps, config, warnings } = await run({
    ...SMALL,
    b: 3.07,
    timeStep: 0.004,
    population: 12,
    sweeps: 3e5,
  });
  assert.equal([timeSteps.map(({ timeStep }) => timeStep), config.population], [[0.004], 12]);
  assert.match(warnings.join(" "), /--time-step 0.004 may bias.*--population 12 may bias/);
});

test("a poor guide's error holds a larger bias of the time step than a good one's", async () => {
  const [poor, good] = await Promise.all(
    [{ b: 3.07 }, {}].map((guide) => run({ ...SMALL, atoms: 16, ...guide, sweeps: 2e5 })),
  );
  assert.ok(poor.biases.energy.timeStep > 2 * good.biases.energy.timeStep);
});

test("atoms that have frozen without a lattice are named", async () => {
  const { reliable, warnings } = await run({
    isotope: "he4",
    atoms: 18,
    density: 0.08,
    population: 8,
    sweeps: 4e5,
    walkers: 1,
  });
  assert.match(warnings.join(" "), /frozen into a glass or a crystal.*--start hcp or fcc/);
  assert.not.ok(reliable);
});

test("the guide is the optimised one unless b is given, and a command repeats either", () => {
  const configOf = (settings) => resolveConfig({ method: "dmc", isotope: "he4", ...settings }, 1);
  assert.ok(configOf({}).triplet);
  assert.not.ok(configOf({ b: 3.07 }).triplet);
  assert.match(runCommand(configOf({ b: 3.07 })), /--method dmc --wavefunction jastrow .*--b 3.07/);
});

test("what diffusion cannot do is refused with the remedy", () => {
  assertRefused("run --method dmc --wavefunction fswf", /cannot guide diffusion.*jsd, best with --backflow/);
  assertRefused("run --method dmc --atoms 66 --population 4000", /limited to 200000\. Give --population 3030/);
  assertRefused("run --time-step 0.001", /Give --method dmc/);
  assertRefused("optimize --method dmc", /lowers the variational energy/);
});

test.run();
