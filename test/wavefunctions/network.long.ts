// Holds the shipped networks to the exact energy and structure of bosons, and tries a large system.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DIFFUSION } from "../helpers/references.js";
import { finishedResult } from "../helpers/runs.js";
import { assertAgrees } from "../helpers/statistics.js";

const run = (settings) => finishedResult({ walkers: 2, ...settings, wavefunction: "network" });

test("a film of helium-4 has its exact energy and structure, and both forms of its kinetic energy agree", async () => {
  const settings = { ...DIFFUSION.film30.settings, isotope: "he4", observables: "gr,sk" };
  const { energy, diagnostics, reliable, sk } = await run({ ...settings, sweeps: 3000 });
  const path = await finishedResult({ ...settings, method: "pigs", walkers: 2, sweeps: 6000 });
  const peak = sk.mean.indexOf(Math.max(...sk.mean));
  const [ours, exact] = [sk, path.sk].map(({ mean, error }) => ({ mean: mean[peak], error: error[peak] }));
  assertAgrees(ours, exact, 0.1, "the peak of S(k)");
  assertAgrees(energy, DIFFUSION.film30.energy, 0.007);
  assertAgrees(diagnostics.kineticDifference, 0, 0.085);
  assert.ok(reliable);
});

test("a walker that starts too near to a node for the usual step still gets away", async () => {
  const { energy, variance } = await run({ atoms: 246, density: 0.016355, sweeps: 20 });
  // With this seed, one of the two walkers starts where the local energy is 15 K.
  assert.ok(energy.mean < -2 && variance.mean < 20, `${energy.mean}, ${variance.mean}`);
});

test.run();
