// Ratios of sums over the blocks of Markov chains.
import { sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import type { Entry } from "./columns.js";
import { columnOf, type Series, type Stratum } from "./series.js";
import { fitStrata, isStratified, poolsOf, sharesOf, type StrataFit } from "./strata.js";

/** The bias of a stratum's ratio is taken from so many parts of it, which are long enough to be independent. */
const PARTS = 8;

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
  stratum?: Stratum;
}

export function chainsOf(all: readonly Series[], numerator: Entry, denominator: Entry): Chain[] {
  return all.map((series) => ({
    numerator: columnOf(series, numerator),
    denominator: columnOf(series, denominator),
    blockLength: series.blockLength,
    samples: series.samples,
    stratum: series.stratum,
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

/** It is 0 if the weights cancel exactly. */
function ratioOfSums(chains: readonly Chain[]): number {
  const weight = totalWeight(chains);
  return weight === 0 ? 0 : sum(chains.map((chain) => sum(chain.numerator))) / weight;
}

/** A ratio is low by its covariance with the relative weight. That is of second order, but a mean over strata does not shrink it. */
function unbiasedRatio(pool: Chain[]): number {
  const [{ denominator }] = pool;
  const length = Math.ceil(denominator.length / PARTS);
  const [shares, weights] = [residuals(pool)[0], denominator].map((values) => mergeBlocks(values, length));
  const covariance = sum(shares.map((share, part) => share * weights[part])) / (totalWeight(pool) || 1);
  return ratioOfSums(pool) + (covariance * shares.length) / Math.max(shares.length - 1, 1);
}

/** For chains that are strata. */
export function fitOf(chains: readonly Chain[]): StrataFit {
  return fitStrata(chains, poolsOf(chains).map(unbiasedRatio));
}

/** The ratio of sums over every sample; or, of strata, the mean of their own. */
export function ratioOf(chains: readonly Chain[]): number {
  return isStratified(chains) ? fitOf(chains).mean : ratioOfSums(chains);
}

/** For each chain, by how much the ratio moves with its numerator. */
export function leveragesOf(chains: readonly Chain[]): number[] {
  const shares = sharesOf(chains);
  return poolsOf(chains).flatMap((pool, index) => {
    const leverage = shares[index] / (totalWeight(pool) || 1);
    return pool.map(() => leverage);
  });
}

/**
 * Each block's first-order share of the ratio's deviation, (y − ratio × w) / Σ w. The shares sum to zero, in each
 * stratum if there are any, and their spread carries the covariance of numerator and denominator.
 */
export function residuals(chains: readonly Chain[]): Float64Array[] {
  const shares = sharesOf(chains);
  return poolsOf(chains).flatMap((pool, index) => {
    const [ratio, weight] = [ratioOfSums(pool), (totalWeight(pool) || 1) / shares[index]];
    return pool.map(({ numerator, denominator }) =>
      numerator.map((value, block) => (value - ratio * denominator[block]) / weight),
    );
  });
}

export function sumOfSquares(values: Float64Array): number {
  let total = 0;
  for (const value of values) total += square(value);
  return total;
}
