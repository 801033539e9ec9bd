// Holds the shipped networks to the exact energies of bosons, and to the fixed-node energies of fermions.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DIFFUSION } from "../helpers/references.js";
import { finishedResult } from "../helpers/runs.js";
import { assertAgrees, assertDiffers } from "../helpers/statistics.js";

const run = (settings) => finishedResult({ walkers: 2, ...settings, wavefunction: "network" });

test("a film of helium-4 has its exact energy, and both forms of its kinetic energy agree", async () => {
  const { energy, diagnostics, reliable } = await run({ ...DIFFUSION.film30.settings, isotope: "he4", sweeps: 3000 });
  assertAgrees(energy, DIFFUSION.film30.energy, 0.007);
  assertAgrees(diagnostics.kineticDifference, 0, 0.04);
  assert.ok(reliable);
});

test("helium-3 lies below the plane waves' fixed nodes, and both forms of its kinetic energy agree", async () => {
  const { energy, diagnostics, reliable } = await run({ atoms: 38, sweeps: 2000 });
  assertDiffers(energy, DIFFUSION.fermions38.energy);
  assert.ok(reliable && energy.mean < DIFFUSION.fermions38.energy.mean);
  assertAgrees(diagnostics.kineticDifference, 0, 0.1);
});

test.run();
