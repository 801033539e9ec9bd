// The two exact methods against each other with their defaults, away from the bulk liquid too. They share no propagator.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mergeFolders } from "../../src/io/folders/merge.js";
import { createRun } from "../../src/run/state.js";
import { tune } from "../../src/tuning/pilot.js";
import { digitsOf, newFolder, runnerFor } from "../helpers/folders.js";
import { NEON, SOFT_CORE } from "../helpers/potentials.js";
import { assertAgrees, assertDiffers } from "../helpers/statistics.js";

const runWith = runnerFor(test);
const run = (settings, folder?: string) => runWith({ isotope: "he4", seed: 1, walkers: 2, ...settings }, folder);
const both = (settings, diffusionSweeps, pathSweeps) =>
  Promise.all([
    run({ ...settings, method: "dmc", sweeps: diffusionSweeps }),
    run({ ...settings, method: "pigs", sweeps: pathSweeps }),
  ]);
const LIGHT = { mass: 1, density: 0.01, atoms: 12 };

for (const [name, settings, sweeps, ceilings] of [
  ["32 atoms of the liquid", { atoms: 32 }, [2e6, 2e4], [0.018, 0.18]],
  ["light atoms", LIGHT, [2e6, 2e4], [0.022, 0.2]],
  ["solid neon", { ...NEON, start: "fcc", atoms: 32, density: 0.045 }, [8e5, 8e3], [0.03, 0.35]],
  ["a soft core", { ...SOFT_CORE, atoms: 16, density: 0.02 }, [1.5e6, 1.5e4], [0.02, 0.09]],
] as const) {
  test(`they agree on ${name}`, async () => {
    const [diffusion, path] = await both(settings, ...sweeps);
    assertAgrees(diffusion.energy, path.energy, ceilings[0]);
    assertAgrees(diffusion.potential, path.potential, ceilings[1]);
    assert.equal([diffusion.meaning.kind, path.meaning.kind], ["exact", "exact"]);
  });
}

test("light atoms end below their variational energy, which a guide made for them brings near", async () => {
  const [bound, exact] = await Promise.all([
    run({ ...LIGHT, wavefunction: "jastrow", correlations: "optimized", sweeps: 4e5 }),
    run({ ...LIGHT, method: "dmc", sweeps: 2e6 }),
  ]);
  assertAgrees(exact.energy, { mean: 6.027, error: 0.007 }, 0.02);
  assertAgrees(exact.kinetic, { mean: 11.98, error: 0.05 }, 0.15);
  assertDiffers(bound.energy, exact.energy);
  assert.ok(bound.energy.mean > exact.energy.mean && bound.energy.mean < exact.energy.mean + 0.2);
});

test("atoms that do not interact have no energy at all", async () => {
  for (const { energy } of await both({ potential: "none", density: 0.005, atoms: 8 }, 1e4, 200))
    assert.equal(energy, { mean: 0, error: 0 });
});

test("a thin gas, which relaxes slowly, gets several times the dense liquid's projection from both", () => {
  const [dense, thin] = [0.02186, 0.005].map((density) =>
    ["dmc", "pigs"].map((method) => {
      const { config, plan } = createRun({ isotope: "he4", atoms: 16, seed: 1, density, method }, 1);
      const { diffusion, chosen } = tune(config, plan);
      return diffusion ? diffusion.memory * diffusion.interval : chosen.projectionTime;
    }),
  );
  // Its a²/D alone is under three times the liquid's.
  thin.forEach((time, method) => assert.ok(time > 6 * dense[method], `${time} against ${dense[method]}`));
});

test("every seed gets the same wave function and path, which the result's config repeats without optimising", async () => {
  const settings = { ...LIGHT, method: "pigs", observables: "fkt", sweeps: 600 };
  const folders = [newFolder(), newFolder()];
  const [first, second] = await Promise.all(
    folders.map((folder, index) => run({ ...settings, seed: index + 1 }, folder)),
  );
  assert.equal({ ...second.config, seed: 1 }, first.config);
  assert.not.ok("refine" in first.config);
  assert.equal(digitsOf(await run(first.config)), digitsOf(first));
  assert.equal(mergeFolders(folders).config.pair, first.config.pair);
  const resumed = await run({ ...settings, sweeps: 1000 }, folders[0]);
  assert.equal(digitsOf(resumed), digitsOf(await run({ ...settings, sweeps: 1000 })));
});

test.run();
