// Checks that each part of the technique `auto` lowers the noise and adds no bias.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../../../src/cluster/platform.js";
import { seriesOf } from "../../../../src/methods/state.js";
import { resultOf } from "../../../../src/run/result/from-blocks.js";
import { driveOn } from "../../../../src/run/run.js";
import { createRun } from "../../../../src/run/state.js";
import { ratioSeriesOf } from "../../../../src/statistics/ratio.js";
import { estimateRatio } from "../../../../src/statistics/reblocking.js";
import { mean, range } from "../../../../src/support/arrays.js";
import { FREE_GAS } from "../../../helpers/references.js";
import { runAll, tunedKernel } from "../../../helpers/sampling.js";
import { assertAgrees } from "../../../helpers/statistics.js";

test("both control variates have zero mean, and together they lower the error", async () => {
  for (const settings of [
    { wavefunction: "swf", atoms: 9 },
    { wavefunction: "aswf" },
    { wavefunction: "fswf", C: 1, sweeps: 500_000 },
  ]) {
    const run = createRun({ seed: 1, walkers: 4, sweeps: 150_000, ...settings }, nodePlatform.cores);
    await driveOn(nodePlatform, run);
    const meanOf = (column) => estimateRatio(ratioSeriesOf(seriesOf(run), column, "Weight"));
    for (const [name, ceiling] of Object.entries({ ShadowControl: 0.1, AtomControl: 0.02 })) {
      assertAgrees(meanOf(name), 0, ceiling, `${settings.wavefunction}, ${name}`);
      assert.ok(meanOf(name).error > 0, `${name} is measured`);
    }
    assert.ok(resultOf(run).energy.error < 0.9 * meanOf("Energy").error, settings.wavefunction);
  }
});

test("the forecast explains most of the shadows' mean sign Ω(R), at the scale that the pilot found", () => {
  const { kernel, tuning } = tunedKernel({ atoms: 19, polarized: true });
  const { operations } = kernel;
  const { signForecast, allocation } = tuning.adaptive;
  const groups = range(600, () => {
    operations.recompute();
    operations.sweep(20);
    const forecast = allocation.forecastScale * operations.forecastSign(signForecast.blur);
    operations.measure(300, 1);
    return { forecast, left: operations.groupWeight(0, 0) / 300, right: operations.groupWeight(1, 0) / 300 };
  });
  const overlap = mean(groups.map(({ forecast, left, right }) => (forecast * (left + right)) / 2));
  const forecastSquared = mean(groups.map(({ forecast }) => forecast ** 2));
  // The two sides are independent, so the mean of their product is that of Ω², without their noise.
  const explained = overlap ** 2 / forecastSquared / mean(groups.map(({ left, right }) => left * right));
  // For comparison, the best power of |SD(R)| explains about three quarters.
  assert.ok(explained > 0.87, `r² = ${explained}`);
  // The pilot aims to find the scale within 10%.
  assert.ok(Math.abs(overlap / forecastSquared - 1) < 0.4, `scale off by ${overlap / forecastSquared}`);
});

test("auto gives the energy of 38 free fermions", async () => {
  const [{ energy, reliable }] = await runAll([{ ...FREE_GAS.settings, atoms: 38, C: 1.2, sweeps: 300_000 }]);
  // Each spin fills |n|² = 0, 1 and 2 with 1, 6 and 12 atoms.
  const exact = ((16.0836 / 2) * (6 + 24) * ((2 * Math.PI) / Math.cbrt(38 / 0.016588)) ** 2) / 19;
  assertAgrees(energy, exact, 0.05);
  assert.ok(reliable);
});

test.run();
