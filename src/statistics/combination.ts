// Sums and covariances of ratios, block by block; and averages of independent ones.
import { mean, sum, variance } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { ratioOf, residuals, totalWeight, type Chain, type Estimate } from "./ratio.js";
import { poolsOf } from "./strata.js";

/** The blocks of constant + Σ_k factor_k × ratio_k, for ratios over the same weights. They keep the terms' covariance. */
export function linearCombination(
  terms: readonly (readonly Chain[])[],
  factors: readonly number[],
  constant: number = 0,
): Chain[] {
  return terms[0].map((chain, index) => ({
    ...chain,
    numerator: chain.denominator.map((weight, block) =>
      terms.reduce((total, term, k) => total + factors[k] * term[index].numerator[block], constant * weight),
    ),
  }));
}

/** Combines ratios within each stratum, where they have strata. */
function byPool(terms: readonly Chain[][], combine: (...own: Chain[][]) => Chain[]): Chain[] {
  const pools = terms.map((chains) => poolsOf(chains));
  return pools[0]
    .flatMap((_, index) => combine(...pools.map((ofTerm) => ofTerm[index])))
    .map((chain, index) => ({ ...chain, stratum: terms[0][index].stratum }));
}

/** The blocks of ⟨(A − ⟨A⟩)(B − ⟨B⟩)⟩, times a factor. Their scatter holds the noise of the two means as well. */
export function covariance(ofProduct: Chain[], ofFirst: Chain[], ofSecond: Chain[], factor: number): Chain[] {
  return byPool([ofProduct, ofFirst, ofSecond], (product, first, second) => {
    const [a, b] = [ratioOf(first), ratioOf(second)];
    return linearCombination([product, first, second], [factor, -factor * b, -factor * a], factor * a * b);
  });
}

/** The blocks of Σ_k factor_k × ratio_k, for ratios that share their blocks but not their weights. They get the first's. */
export function combinedRatios(terms: readonly Chain[][], factors: readonly number[]): Chain[] {
  return byPool(terms, (first, ...others) => {
    const weight = totalWeight(first);
    const reweighted = others.map((other) => {
      const [ratio, deviations] = [ratioOf(other), residuals(other)];
      return first.map((chain, index) => ({
        ...chain,
        numerator: chain.denominator.map((share, block) => ratio * share + weight * deviations[index][block]),
      }));
    });
    return linearCombination([first, ...reweighted], factors);
  });
}

/** The mean of two or more independent values. */
export function averageOf(values: readonly number[]): Estimate {
  return { mean: mean(values), error: Math.sqrt(variance(values) / values.length) };
}

export type Weighted<T> = readonly { value: T; weight: number }[];

export function averageEstimate(parts: Weighted<Estimate>): Estimate {
  const total = sum(parts.map(({ weight }) => weight));
  return {
    mean: sum(parts.map(({ value, weight }) => weight * value.mean)) / total,
    error: Math.sqrt(sum(parts.map(({ value, weight }) => square(weight * value.error)))) / total,
  };
}
