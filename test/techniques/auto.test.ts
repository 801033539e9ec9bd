// The parts of `auto`, each against what it has to leave unchanged.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../src/node/platform.js";
import { driveOn } from "../../src/run/run.js";
import { createRun, seriesOf } from "../../src/run/state.js";
import { resultOf } from "../../src/run/result/from-blocks.js";
import { chainsOf } from "../../src/statistics/ratio.js";
import { estimate } from "../../src/statistics/reblocking.js";
import { mean, range } from "../../src/support/arrays.js";
import { FREE_GAS, REFERENCES } from "../helpers/references.js";
import { runAll, tunedKernel } from "../helpers/sampling.js";
import { assertAgrees } from "../helpers/statistics.js";

test("both controls have zero mean, and together they lower the error", async () => {
  for (const settings of [
    { wavefunction: "swf", atoms: 9 },
    { wavefunction: "aswf" },
    { wavefunction: "fswf", C: 1, sweeps: 500_000 },
  ]) {
    const run = createRun({ seed: 1, walkers: 4, sweeps: 150_000, ...settings }, nodePlatform.cores);
    await driveOn(nodePlatform, run);
    const meanOf = (column) => estimate(chainsOf(seriesOf(run), column, "Weight"));
    for (const [name, ceiling] of Object.entries({ ShadowControl: 0.1, AtomControl: 0.02 })) {
      assertAgrees(meanOf(Column[name]), 0, ceiling, `${settings.wavefunction}, ${name}`);
      assert.ok(meanOf(Column[name]).error > 0, `${name} is measured`);
    }
    assert.ok(resultOf(run).energy.error < 0.9 * meanOf("Energy").error, settings.wavefunction);
  }
});

test("the forecast explains most of Ω(R), and has the scale that the pilot found", () => {
  const { kernel, tuning } = tunedKernel({ atoms: 19, polarized: true });
  const { operations } = kernel;
  const { signForecast, allocation } = tuning.adaptive;
  const groups = range(600, () => {
    operations.recompute();
    operations.sweep(20);
    const forecast = allocation.scale * operations.forecastSign(signForecast.blur);
    operations.measure(300, 1);
    return { forecast, left: operations.groupWeight(0) / 300, right: operations.groupWeight(1) / 300 };
  });
  const product = mean(groups.map(({ forecast, left, right }) => (forecast * (left + right)) / 2));
  const forecasts = mean(groups.map(({ forecast }) => forecast ** 2));
  const explained = product ** 2 / forecasts / mean(groups.map(({ left, right }) => left * right));
  // The best power of |SD(R)| explains about three quarters.
  assert.ok(explained > 0.87, `r² = ${explained}`);
  // The pilot aims at 10%.
  assert.ok(Math.abs(product / forecasts - 1) < 0.4, `scale off by ${product / forecasts}`);
});

test("it gives the free Fermi gas at 38 atoms", async () => {
  const [{ energy, reliable }] = await runAll([{ ...FREE_GAS.settings, atoms: 38, C: 1.2, sweeps: 300_000 }]);
  // Each spin fills |n|² = 0, 1 and 2 with 1, 6 and 12 atoms.
  const exact = ((16.0836 / 2) * (6 + 24) * ((2 * Math.PI) / Math.cbrt(38 / 0.016588)) ** 2) / 19;
  assertAgrees(energy, exact, 0.05);
  assert.ok(reliable);
});

test("it gives the 38-atom reference and its naive sign", async () => {
  const reference = REFERENCES.find(({ settings }) => settings.wavefunction === "fswf" && settings.atoms === 38);
  const [{ energy, sign, reliable }] = await runAll([{ atoms: 38, sweeps: 1.2e6 }]);
  assertAgrees(energy, reference.energy, 0.1);
  assertAgrees(sign, reference.sign, 0.0011);
  assert.ok(reliable);
});

test("it agrees with naive away from the paper's point", async () => {
  for (const [system, ceilings] of [
    [
      { atoms: 7, polarized: true },
      { energy: 0.22, potential: 0.17, sign: 0.022 },
    ],
    [
      { density: 0.011, C: 0.8 },
      { energy: 0.1, potential: 0.05, sign: 0.018 },
    ],
    [
      { density: 0.021, C: 1.5 },
      { energy: 0.13, potential: 0.04, sign: 0.022 },
    ],
  ]) {
    const [auto, naive] = await runAll([
      { ...system, sweeps: 3e5 },
      { ...system, technique: "naive", sweeps: 6e5 },
    ]);
    for (const [name, ceiling] of Object.entries(ceilings))
      assertAgrees(auto[name], naive[name], ceiling, `${JSON.stringify(system)}, ${name}`);
    assert.ok(auto.sweeps * auto.energy.error ** 2 < naive.sweeps * naive.energy.error ** 2, "less noise per sweep");
  }
});

test.run();
