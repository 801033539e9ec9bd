// Compares runs of the free Fermi gas with its exact energy, at any twist, in any box and dimension, and with any spins.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../src/config/resolve.js";
import { mean, range, variance } from "../../src/support/arrays.js";
import { averagedFreeEnergy, bulkFreeEnergy, freeEnergy } from "../../src/system/fermi-sea.js";
import { forAllSystems, randomTwist } from "../helpers/configurations.js";
import { createRandom } from "../helpers/random.js";
import { FREE, sampledResult } from "../helpers/runs.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";
import { createModel, freeGasEnergy } from "../oracle/model.js";

/** Draws seeded random gases, and returns the settings and the exact energy of each. */
function randomGases(settings, count: number) {
  const found = [];
  forAllSystems({ ...FREE, ...settings }, count, (config, model) => {
    found.push({ settings: { ...config, technique: "auto", seconds: undefined }, exact: freeGasEnergy(model) });
  });
  return found;
}

test("jsd gives the free gas's energy at every sample", () => {
  const gases = [
    ...randomGases({ wavefunction: "jsd", twist: "random" }, 24),
    ...randomGases({ wavefunction: "jsd" }, 12),
  ];
  for (const { settings, exact } of gases) {
    const result = sampledResult({ ...settings, walkers: 1, sweeps: 100 });
    assertClose(result.energy.mean, exact, 1e-5 * (1 + exact), JSON.stringify(settings));
    assertClose(result.variance.mean, 0, 1e-6);
  }
});

for (const { wavefunction, C, sweeps } of [
  { wavefunction: "aswf", C: 0.2, sweeps: 1e4 },
  { wavefunction: "fswf", C: 0.7, sweeps: 6e4 },
]) {
  test(`${wavefunction} gives the free gas's energy on average`, () => {
    const gases = randomGases({ wavefunction, twist: "random", C }, 24).filter(({ settings }) => settings.atoms <= 8);
    assert.ok(gases.length >= 4);
    for (const { settings, exact } of gases)
      assertAgrees(sampledResult({ ...settings, walkers: 1, sweeps }).energy, exact, 0.1, JSON.stringify(settings));
  });
}

test("the mean over all twists is that of random ones, and tends to the bulk's", () => {
  const random = createRandom(1);
  for (const settings of [
    { atoms: 9, spinUp: 7, box: [1, 1.3, 1.7] },
    { atoms: 6, dimensions: 2 },
  ]) {
    const config = resolveConfig({ ...settings, twist: "average" }, 1);
    const energies = range(1000, () =>
      freeGasEnergy(createModel({ ...config, potential: "none", twist: randomTwist(random, config.dimensions) })),
    );
    const sampled = { mean: mean(energies), error: Math.sqrt(variance(energies) / energies.length) };
    assertAgrees(sampled, averagedFreeEnergy(config), 0.007);
    const large = { ...config, atoms: 600, spinUp: 400 };
    assertClose(freeEnergy(large), bulkFreeEnergy(large), 0.01);
  }
});

test.run();
