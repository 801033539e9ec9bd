// Combines several estimates into one, with the right error.
//
// Ratios that were measured on the same samples are correlated, so their errors cannot be added in quadrature. They are
// combined block by block instead, and reblocking the combined blocks then accounts for every covariance.
import { mean, sum, variance } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { ratioOf, residuals, totalWeight, type Estimate, type RatioSeries } from "./ratio.js";
import { poolsOf } from "./strata.js";

/**
 * Builds the blocks of constant + Σ_k factors_k R_k, for ratios R_k that have the same denominators.
 * `ratios[k]` holds the blocks of R_k for every walker.
 */
export function linearCombination(
  ratios: readonly (readonly RatioSeries[])[],
  factors: readonly number[],
  constant: number = 0,
): RatioSeries[] {
  return ratios[0].map((walker, index) => ({
    ...walker,
    numerator: walker.denominator.map((weight, block) =>
      ratios.reduce((total, ratio, k) => total + factors[k] * ratio[index].numerator[block], constant * weight),
    ),
  }));
}

/** Applies `combine` to the ratios of each pool separately, so that a stratum is combined using only its own means. */
function combineWithinPools(
  ratios: readonly RatioSeries[][],
  combine: (...ratiosOfPool: RatioSeries[][]) => RatioSeries[],
): RatioSeries[] {
  const poolsByRatio = ratios.map((walkers) => poolsOf(walkers));
  return poolsByRatio[0]
    .flatMap((_, pool) => combine(...poolsByRatio.map((pools) => pools[pool])))
    .map((walker, index) => ({ ...walker, stratum: ratios[0][index].stratum }));
}

/**
 * Builds the blocks of factor × ⟨(A − ⟨A⟩)(B − ⟨B⟩)⟩ from those of ⟨AB⟩, ⟨A⟩ and ⟨B⟩. With a and b the two means, it
 * averages AB − bA − aB + ab. That is the covariance to first order, so its error includes the noise in a and b.
 */
export function covariance(
  ofProduct: RatioSeries[],
  ofFirst: RatioSeries[],
  ofSecond: RatioSeries[],
  factor: number,
): RatioSeries[] {
  return combineWithinPools([ofProduct, ofFirst, ofSecond], (product, first, second) => {
    const a = ratioOf(first);
    const b = ratioOf(second);
    return linearCombination([product, first, second], [factor, -factor * b, -factor * a], factor * a * b);
  });
}

/**
 * Builds the blocks of Σ_k factors_k R_k, for ratios that come from the same blocks but have different denominators.
 * Each ratio is first rewritten over the denominators of the first, in a way that keeps its value and its residuals.
 */
export function combinedRatios(ratios: readonly RatioSeries[][], factors: readonly number[]): RatioSeries[] {
  return combineWithinPools(ratios, (first, ...others) => {
    const firstWeight = totalWeight(first);
    const rewritten = others.map((other) => {
      const ratio = ratioOf(other);
      const otherResiduals = residuals(other);
      return first.map((walker, index) => ({
        ...walker,
        numerator: walker.denominator.map(
          (weight, block) => ratio * weight + firstWeight * otherResiduals[index][block],
        ),
      }));
    });
    return linearCombination([first, ...rewritten], factors);
  });
}

/** Returns the mean of two or more independent values, with the standard error that follows from their scatter. */
export function meanWithError(values: readonly number[]): Estimate {
  return { mean: mean(values), error: Math.sqrt(variance(values) / values.length) };
}

/** A list of values, each with its weight in an average. The weights need not sum to 1. */
export type Weighted<T> = readonly { value: T; weight: number }[];

/** Returns the weighted mean of independent estimates. Their weighted errors add in quadrature. */
export function weightedAverage(parts: Weighted<Estimate>): Estimate {
  const total = sum(parts.map(({ weight }) => weight));
  return {
    mean: sum(parts.map(({ value, weight }) => weight * value.mean)) / total,
    error: Math.sqrt(sum(parts.map(({ value, weight }) => square(weight * value.error)))) / total,
  };
}
