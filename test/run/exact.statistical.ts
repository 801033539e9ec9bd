// Compares the two exact methods with their defaults, also away from the bulk liquid. They share no propagator.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { tune } from "../../src/run/engine.js";
import { createRun } from "../../src/run/state.js";
import { NEON, SOFT_CORE } from "../helpers/potentials.js";
import { sampledResult } from "../helpers/runs.js";
import { assertAgrees, assertDiffers } from "../helpers/statistics.js";

// One walker spends the least time on its warm-up.
const run = (settings) => sampledResult({ isotope: "he4", walkers: 1, ...settings });

function assertMethodsAgree(diffusion, path, ceilings) {
  assertAgrees(diffusion.energy, path.energy, ceilings.energy);
  assertAgrees(diffusion.potential, path.potential, ceilings.potential);
  assert.equal([diffusion.meaning.kind, path.meaning.kind], ["exact", "exact"]);
}

for (const { name, settings, sweeps, ceilings } of [
  {
    name: "the liquid",
    settings: { atoms: 16 },
    sweeps: { dmc: 3e6, pigs: 4e4 },
    ceilings: { energy: 0.018, potential: 0.18 },
  },
  {
    name: "solid neon",
    settings: { ...NEON, start: "fcc", atoms: 32, density: 0.045 },
    sweeps: { dmc: 8e5, pigs: 8e3 },
    ceilings: { energy: 0.03, potential: 0.35 },
  },
  {
    name: "a soft core",
    settings: { ...SOFT_CORE, atoms: 16, density: 0.02 },
    sweeps: { dmc: 1.5e6, pigs: 1.5e4 },
    ceilings: { energy: 0.02, potential: 0.09 },
  },
]) {
  test(`diffusion and a path agree on ${name}`, () => {
    const diffusion = run({ ...settings, method: "dmc", sweeps: sweeps.dmc });
    const path = run({ ...settings, method: "pigs", sweeps: sweeps.pigs });
    assertMethodsAgree(diffusion, path, ceilings);
  });
}

test("both agree on light atoms, and end a little below the variational energy of a guide that is made for them", () => {
  const light = { mass: 1, density: 0.01, atoms: 12 };
  const diffusion = run({ ...light, method: "dmc", sweeps: 2e6 });
  const path = run({ ...light, method: "pigs", sweeps: 2e4 });
  const bound = run({ ...light, wavefunction: "jastrow", correlations: "optimized", sweeps: 4e5 }).energy;
  assertMethodsAgree(diffusion, path, { energy: 0.022, potential: 0.2 });
  assertAgrees(diffusion.energy, { mean: 6.027, error: 0.007 }, 0.02);
  assertAgrees(diffusion.kinetic, { mean: 11.98, error: 0.05 }, 0.15);
  assertDiffers(bound, diffusion.energy);
  assert.ok(bound.mean > diffusion.energy.mean && bound.mean < diffusion.energy.mean + 0.2);
});

test("atoms that do not interact have no energy at all", () => {
  const gas = { isotope: "he4", potential: "none", density: 0.005, atoms: 8, walkers: 1 };
  assert.equal(sampledResult({ ...gas, method: "dmc", sweeps: 1e4 }).energy, { mean: 0, error: 0 });
  assert.equal(sampledResult({ ...gas, method: "pigs", sweeps: 200 }).energy, { mean: 0, error: 0 });
});

test("a thin gas, which relaxes slowly, gets several times the dense liquid's projection from both methods", () => {
  const [dense, thin] = [0.02186, 0.005].map((density) =>
    ["dmc", "pigs"].map((method) => {
      const { config, plan } = createRun({ isotope: "he4", atoms: 16, seed: 1, density, method }, 1);
      const { diffusion, chosen } = tune(config, plan);
      return diffusion ? diffusion.memory * diffusion.interval : chosen.projectionTime;
    }),
  );
  // The time a²/D to diffuse over one spacing would alone make it less than three times as long.
  thin.forEach((time, method) => assert.ok(time > 6 * dense[method], `${time} against ${dense[method]}`));
});

test.run();
