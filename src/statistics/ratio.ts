// Ratios of sums over the blocks of Markov chains.
import { sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import type { Entry } from "./columns.js";
import { columnOf, type Series } from "./series.js";

/** A value with its standard error. */
export interface Estimate {
  mean: number;
  error: number;
}

/** A ratio whose denominator may be zero has no finite error. Its linear estimate can look small, so it is raised to the whole value, and to 1. */
export function unbounded({ mean, error }: Estimate): Estimate {
  return { mean, error: Math.max(error, Math.abs(mean), 1) };
}

/** Successive blocks of one Markov chain, for the ratio Σ numerator / Σ denominator. The last block may be short. */
export interface Chain {
  numerator: Float64Array;
  denominator: Float64Array;
  blockLength: number;
  samples: number;
}

export function chainsOf(all: readonly Series[], numerator: Entry, denominator: Entry): Chain[] {
  return all.map((series) => ({
    numerator: columnOf(series, numerator),
    denominator: columnOf(series, denominator),
    blockLength: series.blockLength,
    samples: series.samples,
  }));
}

/** Sums each `count` successive values; the last sum takes what is left. */
export function mergeBlocks(values: Float64Array, count: number): Float64Array {
  if (count === 1) return values;
  const merged = new Float64Array(Math.ceil(values.length / count));
  for (let index = 0; index < values.length; index++) merged[Math.floor(index / count)] += values[index];
  return merged;
}

export function totalWeight(chains: readonly Chain[]): number {
  return sum(chains.map((chain) => sum(chain.denominator)));
}

/** The ratio of sums, over every sample. It is 0 if the weights cancel exactly. */
export function ratioOf(chains: readonly Chain[]): number {
  const weight = totalWeight(chains);
  return weight === 0 ? 0 : sum(chains.map((chain) => sum(chain.numerator))) / weight;
}

/**
 * Each block's first-order share of the ratio's deviation, (y − ratio × w) / Σ w. The shares sum to
 * zero, and their spread carries the covariance of numerator and denominator.
 */
export function residuals(chains: readonly Chain[]): Float64Array[] {
  const ratio = ratioOf(chains);
  const weight = totalWeight(chains) || 1;
  return chains.map(({ numerator, denominator }) =>
    numerator.map((value, block) => (value - ratio * denominator[block]) / weight),
  );
}

export function sumOfSquares(values: Float64Array): number {
  let total = 0;
  for (const value of values) total += square(value);
  return total;
}
