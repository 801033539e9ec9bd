// Tests the statistics on blocks whose results can be worked out by hand.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { splitRHat } from "../../src/statistics/diagnostics.js";
import { estimateRatio, reblock } from "../../src/statistics/reblocking.js";
import { range } from "../../src/support/arrays.js";
import { chainOf } from "../helpers/series.js";
import { assertClose } from "../helpers/statistics.js";

test("weights that cancel, and constant values, give numbers", () => {
  const cancelling = estimateRatio([chainOf(Float64Array.of(1, 2, 3, 4), Float64Array.of(1, -1, 1, -1))]);
  assert.ok(Number.isFinite(cancelling.mean) && Number.isFinite(cancelling.error));
  const constant = reblock([chainOf(new Float64Array(100).fill(0.1))]);
  assert.ok(constant.exact && constant.plateau && constant.error < 1e-15);
});

test("split R̂ is the textbook's", () => {
  const walker = (...values) => ({
    numerator: Float64Array.from(values),
    denominator: new Float64Array(4).fill(1),
    blockLength: 1,
    samples: 4,
  });
  // The halves have the variance W = 2, and the means 1, 3, 5 and 7, whose variance is B/n = 20/3.
  assertClose(splitRHat([walker(0, 2, 2, 4), walker(4, 6, 6, 8)]), Math.sqrt((2 / 2 + 20 / 3) / 2), 1e-12);
});

test("the error of the controls' mean enters that of a mean over strata", () => {
  // Each stratum lies exactly on the line 3 + 2c, so the only error is the slope times that of the controls' mean.
  const strata = range(16, (index) => {
    const control = (index - 5) / 4;
    const blocks = chainOf(new Float64Array(64).fill(3 + 2 * control));
    return { ...blocks, stratum: { label: [], control, controlError: 0.01 } };
  });
  const { mean, error } = estimateRatio(strata);
  assertClose(mean, 3, 5e-10);
  assertClose(error, 0.02, 5e-10);
});

test.run();
