// Tests reblocking and control variates on synthetic series whose true errors are known.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { subtractControlVariates } from "../../src/statistics/control-variates.js";
import { estimateRatio, reblock } from "../../src/statistics/reblocking.js";
import { mean, range, sum, variance } from "../../src/support/arrays.js";
import { createRandom } from "../helpers/random.js";
import { autoregressive, chainOf } from "../helpers/series.js";
import { assertClose } from "../helpers/statistics.js";

/** Returns the root mean square deviation from the truth, in units of the quoted errors. Honest errors give 1. */
const calibration = (estimates, truth) =>
  Math.sqrt(mean(estimates.map((one) => ((one.mean - truth) / one.error) ** 2)));

test("the known error of a correlated series is found", () => {
  const random = createRandom(1);
  for (const phi of [0, 0.5, 0.9, 0.98, -0.5]) {
    const count = 2 ** 16;
    const results = range(8, () => reblock([chainOf(autoregressive(random, count, phi))]));
    assert.ok(results.every(({ plateau }) => plateau));
    assertClose(
      mean(results.map(({ error }) => error)) / Math.sqrt((1 + phi) / (1 - phi) / count),
      1,
      0.1,
      `φ = ${phi}`,
    );
  }
});

test("a ratio's error holds the covariance of its sums, under a sign of 0.2", () => {
  const random = createRandom(2);
  const estimates = range(300, () =>
    estimateRatio(
      range(4, () => {
        const signs = autoregressive(random, 1024, 0.5).map((x) => (x > -0.25 ? 1 : -1));
        // The offset of 100 would swamp an error that left the covariance out.
        return chainOf(
          autoregressive(random, 1024, 0.5).map((x) => 100 + x),
          signs,
        );
      }),
    ),
  );
  assertClose(calibration(estimates, 100), 1, 0.16);
});

test("the error of the error is the scatter of the errors", () => {
  const random = createRandom(3);
  const levels = range(400, () => reblock([chainOf(autoregressive(random, 256, 0))]).levels[2]);
  const estimates = levels.map(({ error, errorOfError }) => ({ mean: error, error: errorOfError }));
  assertClose(calibration(estimates, 1 / 16), 1, 0.15);
});

test("the error of the error is right under a sign of 0.1 too, where the noise of the sign dominates", () => {
  const random = createRandom(6);
  const levels = range(400, () => {
    const signs = autoregressive(random, 4096, 0).map((x) => (x > -0.125 ? 1 : -1));
    return reblock([chainOf(autoregressive(random, 4096, 0), signs)]).levels[2];
  });
  const scatter = Math.sqrt(variance(levels.map(({ error }) => Math.log(error))));
  assertClose(scatter / mean(levels.map(({ error, errorOfError }) => errorOfError / error)), 1, 0.15);
});

test("a weak, slow mode under fast noise, which always fools the criterion alone, is seen half the time", () => {
  const random = createRandom(7);
  const results = range(100, () => {
    const slow = autoregressive(random, 8192, 0.998);
    return reblock([chainOf(autoregressive(random, 8192, 0).map((x, i) => x + 0.1 * slow[i]))]);
  });
  const trueError = Math.sqrt((1 + 0.01 * 999) / 8192);
  const fooled = results.filter(({ plateau, error }) => plateau && error < 0.5 * trueError).length;
  assert.ok(fooled <= 70, `${fooled} of 100`);
});

test("a series shorter than its autocorrelation time has no plateau", () => {
  const random = createRandom(4);
  assert.not(range(100, () => reblock([chainOf(autoregressive(random, 500, 0.99))])).some(({ plateau }) => plateau));
});

/** Estimates a mean of 5 many times, from values with unit noise of their own plus `share` times each control. */
function estimatesWithControls(share: number) {
  const random = createRandom(5);
  return range(400, () => {
    const [a, b, own] = range(3, () => range(2, () => autoregressive(random, 256, 0)));
    const walkers = own.map((noise, k) => chainOf(noise.map((x, i) => 5 + x + share * (a[k][i] - b[k][i]))));
    return estimateRatio(subtractControlVariates(walkers, a, b));
  });
}

test("control variates remove the noise that they share, and the error stays honest if they share none", () => {
  for (const share of [3, 0]) {
    const estimates = estimatesWithControls(share);
    assertClose(sum(estimates.map(({ error }) => error)) / 400, 1 / Math.sqrt(512), 0.002);
    assertClose(calibration(estimates, 5), 1, 0.14);
  }
});

test.run();
