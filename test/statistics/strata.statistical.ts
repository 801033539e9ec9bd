// Tests the mean over strata and its error, on synthetic series whose answer is known.
import { test } from "uvu";
import { covariance } from "../../src/statistics/combination.js";
import { estimateRatio } from "../../src/statistics/reblocking.js";
import { mean, range, variance } from "../../src/support/arrays.js";
import { createRandom } from "../helpers/random.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";

const BLOCKS = 64;

/** Draws strata, each with a random control and offset. From those two, `sample` draws a block's weight and value. */
function strata(random, count: number, sample) {
  return range(count, () => {
    const control = random.normal();
    const offset = random.normal();
    const blocks = range(BLOCKS, () => sample(control, offset));
    return {
      numerator: Float64Array.from(blocks, ({ weight, value }) => weight * value),
      denominator: Float64Array.from(blocks, ({ weight }) => weight),
      blockLength: 1,
      samples: BLOCKS,
      stratum: { label: [], control, controlError: 0 },
    };
  });
}

/** Repeats an estimate many times, and returns its mean with the error, and its scatter divided by its quoted error. */
function repeated(make) {
  const all = range(400, () => estimateRatio(make()));
  const scatter = Math.sqrt(variance(all.map((one) => one.mean)));
  return {
    mean: mean(all.map((one) => one.mean)),
    error: scatter / Math.sqrt(all.length),
    scatterOverError: scatter / Math.sqrt(mean(all.map(({ error }) => error ** 2))),
  };
}

for (const own of [0, 0.3]) {
  test(`each stratum counts alike whatever its norm, and the error is honest when they scatter by ${own}`, () => {
    const random = createRandom(1);
    // Pooled sums would give 3 + 2, and a plain mean of the ratios an error of 0.5.
    const sample = (control, offset) => ({
      weight: Math.exp(control),
      value: 3 + 2 * control + own * offset + random.normal(),
    });
    const found = repeated(() => strata(random, 16, sample));
    assertAgrees(found, 3, 0.006);
    assertClose(found.scatterOverError, 1, 4 / Math.sqrt(2 * 400));
  });
}

test("the ratios' bias, which no number of strata would shrink, is taken out", () => {
  const random = createRandom(2);
  // ⟨w v⟩/⟨w⟩ = 0, and each stratum's ratio is high by about 1/BLOCKS.
  const sample = () => {
    const weight = 1 + random.normal();
    return { weight, value: (1 - weight) / weight };
  };
  assertAgrees(
    repeated(() => strata(random, 32, sample)),
    0,
    0.002,
  );
});

test("a covariance is that within the strata", () => {
  const random = createRandom(3);
  const values = strata(random, 32, (_, offset) => ({ weight: 1, value: 5 * offset + random.normal() }));
  const squares = values.map((walker) => ({ ...walker, numerator: walker.numerator.map((value) => value ** 2) }));
  assertAgrees(estimateRatio(covariance(squares, values, values, BLOCKS / (BLOCKS - 1))), 1, 0.05);
});

test.run();
