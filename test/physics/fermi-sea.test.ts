// The free Fermi gas, at any twist, in any box and dimension, with any spins.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../src/config/resolve.js";
import { mean, range, variance } from "../../src/support/arrays.js";
import { averagedFreeEnergy, bulkFreeEnergy, freeEnergy } from "../../src/system/fermi-sea.js";
import { assertRefused, cliJson } from "../helpers/cli.js";
import { forAllSystems, randomTwist } from "../helpers/configurations.js";
import { createRandom } from "../helpers/random.js";
import { FREE } from "../helpers/runs.js";
import { runAll } from "../helpers/sampling.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";
import { createModel, freeGasEnergy } from "../oracle/model.js";

/** Seeded random gases, as settings for `auto`, with their exact energies. */
function gases(settings, count: number) {
  const found = [];
  forAllSystems({ ...FREE, ...settings }, count, (config, model) => {
    found.push({ settings: { ...config, technique: "auto", seconds: undefined }, exact: freeGasEnergy(model) });
  });
  return found;
}

test("jsd gives the free gas's energy at every sample", async () => {
  const cases = [...gases({ wavefunction: "jsd", twist: "random" }, 24), ...gases({ wavefunction: "jsd" }, 12)];
  const results = await runAll(cases.map(({ settings }) => ({ ...settings, walkers: 1, sweeps: 100 })));
  results.forEach(({ energy, variance: spread, config }, index) => {
    assertClose(energy.mean, cases[index].exact, 1e-5 * (1 + cases[index].exact), JSON.stringify(config));
    assertClose(spread.mean, 0, 1e-6);
  });
});

for (const [wavefunction, C, sweeps] of [
  ["aswf", 0.2, 1e4],
  ["fswf", 0.7, 6e4],
] as const) {
  test(`${wavefunction} gives it on average`, async () => {
    const cases = gases({ wavefunction, twist: "random", C }, 24).filter(({ settings }) => settings.atoms <= 8);
    assert.ok(cases.length >= 4);
    const results = await runAll(cases.map(({ settings }) => ({ ...settings, walkers: 1, sweeps })));
    results.forEach(({ energy, config }, index) =>
      assertAgrees(energy, cases[index].exact, 0.1, JSON.stringify(config)),
    );
  });
}

test("θ, −θ and θ + 1 give the same energy, also where waves tie; and a whole turn is no twist", async () => {
  const twins = [
    [
      [0.37, -0.21, 0.08],
      [-0.37, 0.21, -0.08],
      [1.37, -0.21, -1.92],
    ],
    [
      [0.5, 0.25, 0],
      [-0.5, -0.25, 0],
      [0.5, -0.25, 3],
    ],
    [undefined, [0, 0, 0], [1, -2, 0]],
  ];
  for (const twists of twins) {
    const [first, ...others] = await runAll(twists.map((twist) => ({ wavefunction: "jsd", twist, sweeps: 400 })));
    for (const { energy } of others) assert.equal(energy, first.energy);
    assert.is(
      first.warnings.some((warning) => warning.includes("tie for")),
      twists === twins[1],
    );
  }
});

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

test("an open shell needs a twist, which may start with a minus sign", () => {
  assertRefused("run --atoms 20", /--atoms 14 or 38\. Or give a twist/);
  assertRefused("run --atoms 20 --twist 0,1,0", /shell of plane waves open/);
  assertRefused("run --atoms 14 --spin-up 9", /9 atoms of one spin .* hold 7 or 19, and --twist average/);
  const { config } = cliJson("run --wavefunction jsd --atoms 5 --spin-up 1 --twist -0.37,0.21,0.08 --sweeps 100");
  assert.equal(config.twist, [-0.37, 0.21, 0.08]);
});

test.run();
