// Reproduces Section III's example of a sign problem in one dimension, and of its cure by antithetic terms. The
// integral is I = ∫ a exp(−ax) sin(πx) dx over x > 0.
import { calculationOf } from "../../../config/calculation.js";
import { randomStream } from "../../../kernel/kernel.js";
import { createSampler } from "../../../methods/sampler.js";
import { createRun } from "../../../run/state.js";
import type { Estimate } from "../../../statistics/ratio.js";
import { range, sum } from "../../../support/arrays.js";
import { formatNumber } from "../../../support/format.js";
import { seriesFrom } from "../../results-table.js";
import { passesChiSquared, type Finding } from "../findings.js";
import type { Item } from "../item.js";

const DECAY_RATES = [0.03, 0.1, 0.3, 1, 3, 10];
/** Each step draws this many samples for each estimator and decay rate. */
const BATCH_SIZE = 1e4;
const QUICK_SAMPLES = 1e6;
const FULL_SAMPLES = 1e8;
const PI_SQUARED = Math.PI ** 2;

function exactIntegral(a: number): number {
  return (Math.PI * a) / (PI_SQUARED + a * a);
}

/** Each estimator turns a uniform number u into a sample of I, and has the paper's closed form for its variance. */
const ESTIMATORS = [
  {
    name: "plain",
    sample: (a: number, u: number) => Math.sin((-Math.PI * Math.log(u)) / a),
    variance: (a: number) =>
      (PI_SQUARED * (2 * PI_SQUARED ** 2 + a ** 4)) / ((4 * PI_SQUARED + a * a) * (PI_SQUARED + a * a) ** 2),
  },
  {
    // This draws x in the sine's first lobe, 0 < x < 1, and lets it stand for all x + n with their alternating signs.
    name: "antithetic",
    sample: (a: number, u: number) => Math.tanh(a / 2) * Math.sin((-Math.PI * Math.log1p(u * Math.expm1(-a))) / a),
    variance: (a: number) =>
      (2 * PI_SQUARED * Math.tanh(a / 2) ** 2) / (a * a + 4 * PI_SQUARED) - exactIntegral(a) ** 2,
  },
];

/** Estimates the mean and the variance of some samples, from the sums of their powers 0 to 4. */
function meanAndVariance([count, ...sums]: Float64Array): { mean: Estimate; variance: Estimate } {
  const [m1, m2, m3, m4] = sums.map((total) => total / count);
  const variance = m2 - m1 * m1;
  const fourthCentralMoment = m4 - 4 * m1 * m3 + 6 * m1 * m1 * m2 - 3 * m1 ** 4;
  return {
    mean: { mean: m1, error: Math.sqrt(variance / count) },
    variance: { mean: variance, error: Math.sqrt((fourthCentralMoment - variance * variance) / count) },
  };
}

/** Tests the claim that sampled values equal the exact ones, by their χ². */
function matchesExact(claim: string, sampled: readonly Estimate[], exact: readonly number[]): Finding {
  const chiSquared = sum(sampled.map(({ mean, error }, index) => ((mean - exact[index]) / error) ** 2));
  return passesChiSquared(claim, chiSquared, exact.length);
}

export const antitheticIntegral: Item = {
  name: "antithetic-integral",
  source: "Section III",
  title: "An oscillating integral, plain and antithetic",
  quick: `${formatNumber(QUICK_SAMPLES)} samples for each value. The paper gives closed forms, and samples nothing.`,
  full: `${formatNumber(FULL_SAMPLES)} samples for each value.`,
  hasNoRuns: true,
  async observe(runner) {
    // The kernel serves only as a seeded generator of random numbers.
    const { config, plan } = createRun({}, 1);
    const generator = createSampler(calculationOf(config), plan);
    generator.setRandom(randomStream(runner.seed, 0));
    const cases = ESTIMATORS.flatMap((estimator) =>
      DECAY_RATES.map((a) => ({ estimator, a, powerSums: new Float64Array(5) })),
    );
    await runner.repeat((runner.full ? FULL_SAMPLES : QUICK_SAMPLES) / BATCH_SIZE, () => {
      for (const { estimator, a, powerSums } of cases) {
        for (let drawn = 0; drawn < BATCH_SIZE; drawn++) {
          const value = estimator.sample(a, generator.operations.uniform());
          for (let power = 0, term = 1; power < powerSums.length; power++, term *= value) powerSums[power] += term;
        }
      }
    });
    const means = cases.map(({ powerSums }) => meanAndVariance(powerSums).mean);
    const variances = cases.map(({ powerSums }) => meanAndVariance(powerSums).variance);
    const exactMeans = cases.map(({ a }) => exactIntegral(a));
    const exactVariances = cases.map(({ estimator, a }) => estimator.variance(a));
    const curveRates = range(51, (step) => 10 ** (-1.6 + step / 18.5));
    return {
      table: [
        { name: "estimator", cells: cases.map(({ estimator }) => estimator.name) },
        { name: "a", cells: cases.map(({ a }) => a) },
        { name: "integral", estimates: means },
        { name: "paper's integral", cells: exactMeans },
        { name: "variance", estimates: variances },
        { name: "paper's variance", cells: exactVariances },
      ],
      chart: {
        title: "Variance of one sample of ∫ a exp(−ax) sin(πx) dx",
        x: { label: "Decay rate a (dimensionless)", log: true },
        y: { label: "Variance (dimensionless)", log: true },
        series: ESTIMATORS.flatMap(({ name, variance }, index) => [
          seriesFrom(
            `${name}, sampled`,
            DECAY_RATES,
            variances.slice(index * DECAY_RATES.length, (index + 1) * DECAY_RATES.length),
          ),
          seriesFrom(
            `${name}, closed form`,
            curveRates,
            curveRates.map((a) => ({ mean: variance(a) })),
            "dashed",
          ),
        ]),
      },
      findings: [
        matchesExact("Both estimators give the integral πa / (π² + a²).", means, exactMeans),
        matchesExact("Their variances have the closed forms.", variances, exactVariances),
      ],
    };
  },
};
