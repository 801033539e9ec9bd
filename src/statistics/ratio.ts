// Estimates a weighted mean as a ratio of sums over blocks, and expands that ratio to first order in each block.
//
// Block b holds a numerator y_b = Σ w x and a denominator w_b = Σ w, summed over its samples. The estimate of ⟨x⟩ is
// R = Σ y_b / Σ w_b. Both sums are noisy, and they are correlated. To first order (the delta method), the noise in R is
// a plain sum of the blocks' residuals
//
//   r_b = (y_b − R w_b) / Σ w_b,
//
// so every error bar and every diagnostic in this folder can treat the residuals as an ordinary time series.
import { sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import type { ColumnEntry } from "./columns.js";
import { columnValues, type Series, type Stratum } from "./series.js";
import { fitStrata, isStratified, poolShares, poolsOf, type StrataFit } from "./strata.js";

/**
 * A mean weight is resolved when it lies this many standard errors from zero. Any closer, the first-order expansion
 * fails, and the ratio is far from normally distributed.
 */
export const MIN_WEIGHT_SIGMAS = 5;
/** This stands in for the error of an exact result, wherever a formula divides by the error. */
export const MIN_ERROR = 1e-12;
/** To estimate the bias of its ratio, a stratum is cut into this many segments, which are long enough to be independent. */
const BIAS_SEGMENTS = 8;

/** A value with its standard error. */
export interface Estimate {
  mean: number;
  error: number;
}

/**
 * Widens the error of a ratio whose denominator could be zero. Such a ratio has no finite variance, although its
 * first-order error may look small. The error is therefore raised to the size of the value, and to at least 1.
 */
export function withUnresolvedError({ mean, error }: Estimate): Estimate {
  return { mean, error: Math.max(error, Math.abs(mean), 1) };
}

/** One walker's successive blocks for the ratio Σ numerator / Σ denominator. The last block may be short. */
export interface RatioSeries {
  numerator: Float64Array;
  denominator: Float64Array;
  /** The number of samples in a full block. */
  blockLength: number;
  /** The number of samples in all blocks together. */
  samples: number;
  stratum?: Stratum;
}

/** Picks the numerator and the denominator of a ratio out of each walker's series. */
export function ratioSeriesOf(
  allSeries: readonly Series[],
  numerator: ColumnEntry,
  denominator: ColumnEntry,
): RatioSeries[] {
  return allSeries.map((series) => ({
    numerator: columnValues(series, numerator),
    denominator: columnValues(series, denominator),
    blockLength: series.blockLength,
    samples: series.samples,
    stratum: series.stratum,
  }));
}

/** Returns a view of a walker's blocks from index `start` up to, but not including, `end`. All count as full blocks. */
export function sliceBlocks(walker: RatioSeries, start: number, end: number): RatioSeries {
  return {
    numerator: walker.numerator.subarray(start, end),
    denominator: walker.denominator.subarray(start, end),
    blockLength: walker.blockLength,
    samples: (end - start) * walker.blockLength,
    stratum: walker.stratum,
  };
}

/** Adds up each group of `count` successive values. The last group takes whatever is left. */
export function mergeBlocks(values: Float64Array, count: number): Float64Array {
  if (count === 1) return values;
  const merged = new Float64Array(Math.ceil(values.length / count));
  for (let index = 0; index < values.length; index++) merged[Math.floor(index / count)] += values[index];
  return merged;
}

/** Adds up the values of some blocks. The general `sum` takes any iterable, which makes it several times slower. */
function sumOfBlocks(values: Float64Array): number {
  let total = 0;
  for (let block = 0; block < values.length; block++) total += values[block];
  return total;
}

/** Returns Σ w, the sum of the denominators over all blocks of all walkers. */
export function totalWeight(walkers: readonly RatioSeries[]): number {
  return sum(walkers.map((walker) => sumOfBlocks(walker.denominator)));
}

/** Returns Σ y / Σ w over all blocks of all walkers, or 0 if the weights cancel exactly. */
function pooledRatio(walkers: readonly RatioSeries[]): number {
  const weight = totalWeight(walkers);
  return weight === 0 ? 0 : sum(walkers.map((walker) => sumOfBlocks(walker.numerator))) / weight;
}

/**
 * Returns the ratio of one stratum without its leading bias. A ratio of noisy sums is too low by its covariance with
 * the relative weight, cov(R, Σw)/Σw. That bias falls as 1/samples, so it is negligible in a pooled run. But every
 * stratum has it with the same sign, so an average over many short strata shrinks the error and not the bias.
 */
function biasCorrectedRatio(pool: RatioSeries[]): number {
  const { denominator } = pool[0];
  const blocksPerSegment = Math.ceil(denominator.length / BIAS_SEGMENTS);
  const segmentResiduals = mergeBlocks(residuals(pool)[0], blocksPerSegment);
  const segmentWeights = mergeBlocks(denominator, blocksPerSegment);
  const segments = segmentResiduals.length;
  const products = segmentResiduals.map((residual, segment) => residual * segmentWeights[segment]);
  const relativeCovariance = sum(products) / (totalWeight(pool) || 1);
  return pooledRatio(pool) + (relativeCovariance * segments) / Math.max(segments - 1, 1);
}

/** Averages the ratios of walkers that each sample a stratum of their own. */
export function averageOverStrata(walkers: readonly RatioSeries[]): StrataFit {
  return fitStrata(walkers, poolsOf(walkers).map(biasCorrectedRatio));
}

/** Returns the estimate R: the ratio of the sums over all samples or, if there are strata, the mean of their ratios. */
export function ratioOf(walkers: readonly RatioSeries[]): number {
  return isStratified(walkers) ? averageOverStrata(walkers).mean : pooledRatio(walkers);
}

/** Returns ∂R/∂y for each walker: how far the estimate moves when one of that walker's numerators grows by 1. */
export function leveragesOf(walkers: readonly RatioSeries[]): number[] {
  const shares = poolShares(walkers);
  return poolsOf(walkers).flatMap((pool, index) => {
    const leverage = shares[index] / (totalWeight(pool) || 1);
    return pool.map(() => leverage);
  });
}

/**
 * Returns the residual r_b = (y_b − R w_b) / Σ w of each block of each walker, in the unit of R. A stratum uses its own
 * R and Σ w, and its residuals are scaled by its share of the mean. The residuals of each pool sum to zero.
 */
export function residuals(walkers: readonly RatioSeries[]): Float64Array[] {
  const shares = poolShares(walkers);
  return poolsOf(walkers).flatMap((pool, index) => {
    const ratio = pooledRatio(pool);
    const weight = (totalWeight(pool) || 1) / shares[index];
    return pool.map(({ numerator, denominator }) => {
      const values = new Float64Array(numerator.length);
      for (let block = 0; block < values.length; block++)
        values[block] = (numerator[block] - ratio * denominator[block]) / weight;
      return values;
    });
  });
}

export function sumOfSquares(values: Float64Array): number {
  let total = 0;
  for (const value of values) total += square(value);
  return total;
}
