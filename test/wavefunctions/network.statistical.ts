// Holds the shipped network of helium-3 to a fixed-node energy. network.long.ts has the slower checks.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DIFFUSION } from "../helpers/references.js";
import { finishedResult } from "../helpers/runs.js";
import { assertAgrees, assertDiffers } from "../helpers/statistics.js";

const run = (settings) => finishedResult({ walkers: 2, ...settings, wavefunction: "network" });

test("helium-3 lies below the plane waves' fixed nodes, and both forms of its kinetic energy agree", async () => {
  const { energy, diagnostics, reliable } = await run({ atoms: 38, sweeps: 2000 });
  assertDiffers(energy, DIFFUSION.fermions38.energy);
  assert.ok(reliable && energy.mean < DIFFUSION.fermions38.energy.mean);
  assertAgrees(diagnostics.kineticDifference, 0, 0.17);
});

test.run();
