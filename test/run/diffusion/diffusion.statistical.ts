// Checks whole runs of diffusion Monte Carlo. `npm run validate -- diffusion` has the larger systems.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { averagedFreeEnergy } from "../../../src/system/fermi-sea.js";
import { DIFFUSION, FREE_GAS } from "../../helpers/references.js";
import { FREE, sampledResult } from "../../helpers/runs.js";
import { assertAgrees, assertClose, assertDiffers } from "../../helpers/statistics.js";

const run = (settings) => sampledResult({ method: "dmc", walkers: 1, ...settings });
const SMALL = { isotope: "he4", atoms: 8 };

test("from a poor guide, 14 fermions fall to their fixed-node energy, and to the pure potential energy", () => {
  const { energy, potential, kinetic, timeSteps, diagnostics, reliable } = run({ b: 2.9, sweeps: 4e6 });
  const known = DIFFUSION.fermions14;
  assertAgrees(energy, known.energy, 0.05);
  assertAgrees(potential, known.potential, 0.15);
  // The mixed estimate lies half way to the variational −13.96 K.
  assertDiffers(potential, -14.43);
  assertAgrees(kinetic, { mean: known.energy.mean - known.potential.mean, error: known.potential.error }, 0.15);
  assert.equal(
    timeSteps.map(({ timeStep }) => timeStep / timeSteps[2].timeStep),
    [4, 2, 1],
  );
  assert.ok(diagnostics.relaxation.mean[0] > diagnostics.relaxation.mean.at(-1) + 0.3);
  assert.ok(reliable);
});

test("the free Fermi gas has no variance, and its twists average", () => {
  const { energy, variance } = run({ ...FREE, sweeps: 2e4 });
  assertClose(energy.mean, FREE_GAS.energy, 1e-5);
  assert.ok(energy.error < 1e-9 && Math.abs(variance.mean) < 1e-9);
  const averaged = run({ ...FREE, atoms: 3, dimensions: 2, twist: "average", population: 4, sweeps: 2e4 });
  assertAgrees(averaged.energy, averagedFreeEnergy(averaged.config).mean, 1e-3);
});

test("a run names what has spoilt it", () => {
  for (const [settings, cause] of [
    [{ ...SMALL, b: 2, population: 8, sweeps: 1e4 }, /core is too weak/],
    [{ ...SMALL, mass: 1, density: 0.01, b: 3.07, population: 8, sweeps: 1e4 }, /core is too wide/],
    [{ ...SMALL, potential: "none", b: 2, population: 8, sweeps: 1e4 }, /core is too wide/],
    [{ isotope: "he4", atoms: 16, density: 0.033, sweeps: 1e4 }, /helium-4 is solid/],
    [{ ...SMALL, sweeps: 2e4 }, /too little for its correlation time/],
    [{ isotope: "he4", atoms: 16, b: 3.07, population: 3, sweeps: 2e5 }, /population of 3 is too small/],
    [{ isotope: "he4", atoms: 16, timeStep: 0.02, sweeps: 3e4 }, /population sticks/],
  ] as const) {
    const { reliable, warnings } = run(settings);
    assert.match(warnings.join(" "), cause);
    assert.not.ok(reliable);
  }
});

test("a time step and a population that are given are taken, with a warning of their bias", () => {
  const { timeSteps, config, warnings } = run({
    ...SMALL,
    b: 3.07,
    timeStep: 0.004,
    population: 12,
    sweeps: 3e5,
  });
  assert.equal([timeSteps.map(({ timeStep }) => timeStep), config.population], [[0.004], 12]);
  assert.match(warnings.join(" "), /--time-step 0.004 may bias.*--population 12 may bias/);
});

test("a poor guide's error holds a larger bias of the time step than a good one's", () => {
  const poor = run({ ...SMALL, atoms: 16, b: 3.07, sweeps: 2e5 });
  const good = run({ ...SMALL, atoms: 16, sweeps: 2e5 });
  assert.ok(poor.biases.energy.timeStep > 2 * good.biases.energy.timeStep);
});

test("atoms that have frozen without a lattice are named", () => {
  const { reliable, warnings } = run({
    isotope: "he4",
    atoms: 18,
    density: 0.08,
    population: 8,
    sweeps: 4e5,
  });
  assert.match(warnings.join(" "), /frozen into a glass or a crystal.*--start hcp or fcc/);
  assert.not.ok(reliable);
});

test.run();
