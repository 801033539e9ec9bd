// Tests the assumptions behind an error bar: that the walkers agree, do not drift, have mixed, and have no heavy tail.
//
// The tests of significance report a standard normal deviate, or "number of sigmas", so that one threshold serves all.
import { mean, range, sum, variance } from "../support/arrays.js";
import { log, pow, square } from "../support/portable-math.js";
import {
  leveragesOf,
  mergeBlocks,
  ratioOf,
  residuals,
  sliceBlocks,
  sumOfSquares,
  type Estimate,
  type RatioSeries,
} from "./ratio.js";
import type { Reblocking } from "./reblocking.js";
import { isStratified } from "./strata.js";

/** Walkers are said to disagree, or to drift, from this many standard deviations on. */
export const SUSPICIOUS_SIGMAS = 4.5;
/** Walkers count as mixed while their split R̂ is at most this. */
export const MAX_R_HAT = 1.1;
/** If one block holds this fraction of the variance, the distribution has a tail that the run has hardly sampled. */
export const MAX_BLOCK_VARIANCE_FRACTION = 0.5;

/** A t test needs at least this many values in each of its groups. */
const MIN_GROUP_SIZE = 4;
/** The test for drift compares these first fractions of a run with the rest. */
const EARLY_FRACTIONS = [0.25, 0.5];

/** Converts χ² with `freedom` degrees of freedom to a standard normal deviate, by Wilson and Hilferty's approximation. */
export function chiSquaredToSigmas(chiSquared: number, freedom: number): number {
  const cubeRootVariance = 2 / (9 * freedom);
  return (pow(chiSquared / freedom, 1 / 3) - 1 + cubeRootVariance) / Math.sqrt(cubeRootVariance);
}

/** Converts Student's |t| with `freedom` degrees of freedom to a standard normal deviate, by Wallace's approximation. */
export function studentTToSigmas(t: number, freedom: number): number {
  return ((8 * freedom + 1) / (8 * freedom + 3)) * Math.sqrt(freedom * log(1 + Math.min(square(t), 1e100) / freedom));
}

/** Returns each walker's residuals, merged into blocks of `blockLength` samples. */
function residualsAtLength(walkers: readonly RatioSeries[], blockLength: number): Float64Array[] {
  return residuals(walkers).map((values, index) => mergeBlocks(values, blockLength / walkers[index].blockLength));
}

/** A summary of one walker's residuals, in blocks that are long enough to be independent. */
interface WalkerSummary {
  blocks: number;
  /** The sum of the residuals, which measures how far this walker lies from the common mean. */
  total: number;
  /** The sum of the squared deviations of the residuals from this walker's own mean. */
  squaredDeviations: number;
}

function summarizeWalker(values: Float64Array): WalkerSummary {
  const total = sum(values);
  const squaredDeviations = Math.max(sumOfSquares(values) - square(total) / values.length, 0);
  return { blocks: values.length, total, squaredDeviations };
}

/** How well the walkers' separate results agree with each other. */
export interface Agreement {
  /** Each walker's own ratio, with its error. */
  estimates: Estimate[];
  /** By how many standard deviations the scatter between the walkers exceeds what their errors allow. */
  deviates: number;
}

/** Compares the scatter between the walkers with the scatter within each, by a χ² test. */
export function walkerAgreement(walkers: readonly RatioSeries[], reblocking: Reblocking): Agreement {
  const summaries = residualsAtLength(walkers, reblocking.chosen.blockLength).map(summarizeWalker);
  const freedom = sum(summaries.map(({ blocks }) => blocks - 1));
  const pooledVariance = sum(summaries.map(({ squaredDeviations }) => squaredDeviations)) / freedom;
  // Each walker gets the larger of its own variance and the pooled one. Its own is larger if it met a heavy tail, and
  // may be too small by luck.
  const variancesOfTotals = summaries.map(({ blocks, total, squaredDeviations }) => {
    const ownVariance = blocks > 1 ? squaredDeviations / (blocks - 1) : 0;
    return freedom > 0 ? Math.max(pooledVariance, ownVariance) * blocks : square(total);
  });
  const leverages = leveragesOf(walkers);
  const estimates = walkers.map((walker, index) => ({
    mean: ratioOf([walker]),
    error: Math.sqrt(variancesOfTotals[index]) / Math.abs(leverages[index] * (sum(walker.denominator) || 1)),
  }));

  // Strata sample different distributions, so they are not expected to agree.
  if (walkers.length < 2 || freedom < walkers.length || reblocking.exact || isStratified(walkers))
    return { estimates, deviates: 0 };
  const chiSquared = sum(
    summaries.map(({ total }, index) => square(total) / Math.max(variancesOfTotals[index], Number.MIN_VALUE)),
  );
  return { estimates, deviates: chiSquaredToSigmas(Math.min(chiSquared, 1e100), walkers.length - 1) };
}

/** Cuts the same stretch out of every walker's blocks. `from` and `to` are fractions of its length, from 0 to 1. */
export function sliceByFraction(walkers: readonly RatioSeries[], from: number, to: number): RatioSeries[] {
  return walkers.map((walker) => {
    const blocks = walker.numerator.length;
    return sliceBlocks(walker, Math.round(from * blocks), Math.round(to * blocks));
  });
}

/**
 * Compares the early blocks of all walkers with the late ones by a two-sample t test, and returns a normal deviate.
 * The variance is taken within the two groups, because a drift would inflate the overall variance and so hide itself.
 */
function driftAcrossBlocks(residualsByWalker: readonly Float64Array[], earlyFraction: number): number {
  const splitOf = (values: Float64Array): number => Math.round(earlyFraction * values.length);
  const early = residualsByWalker.flatMap((values) => [...values.subarray(0, splitOf(values))]);
  const late = residualsByWalker.flatMap((values) => [...values.subarray(splitOf(values))]);
  if (Math.min(early.length, late.length) < MIN_GROUP_SIZE) return 0;
  const freedom = early.length + late.length - 2;
  // All residuals sum to zero, so the sum of the late ones is minus that of the early ones.
  const squaresBetween = square(sum(early)) * (1 / early.length + 1 / late.length);
  const squaresWithin = sum(residualsByWalker.map(sumOfSquares)) - squaresBetween;
  return studentTToSigmas(Math.sqrt((squaresBetween * freedom) / Math.max(squaresWithin, 1e-100)), freedom);
}

/**
 * Measures how far each walker's early part lies above its own mean, tests the mean of these excesses by a t test, and
 * returns a normal deviate. The walkers are independent, so this works even where their blocks are not.
 */
function driftAcrossWalkers(residualsByWalker: readonly Float64Array[], earlyFraction: number): number {
  const excesses = residualsByWalker.flatMap((values) => {
    const earlyBlocks = Math.round(earlyFraction * values.length);
    if (earlyBlocks === 0 || earlyBlocks === values.length) return [];
    return sum(values.subarray(0, earlyBlocks)) - (earlyBlocks * sum(values)) / values.length;
  });
  if (excesses.length < MIN_GROUP_SIZE) return 0;
  const error = Math.sqrt(Math.max(variance(excesses), 1e-100) / excesses.length);
  return studentTToSigmas(mean(excesses) / error, excesses.length - 1);
}

/** Returns by how many standard deviations the first quarter or the first half of a run differs from the rest. */
export function driftInSigmas(walkers: readonly RatioSeries[], { chosen, exact }: Reblocking): number {
  if (exact) return 0;
  const storedBlocks = residuals(walkers);
  const independentBlocks = residualsAtLength(walkers, chosen.blockLength);
  return Math.max(
    ...EARLY_FRACTIONS.map((fraction) => driftAcrossBlocks(independentBlocks, fraction)),
    ...EARLY_FRACTIONS.map((fraction) => driftAcrossWalkers(storedBlocks, fraction)),
  );
}

/**
 * Computes split R̂ (Gelman et al., Bayesian Data Analysis, 3rd edition, §11.4), with the shortest blocks as the draws.
 * Each walker is cut into two halves, and R̂ is the standard deviation of all halves together over that within a half.
 * It approaches 1 as the walkers mix. The result is undefined if no walker has four full blocks.
 */
export function splitRHat(walkers: readonly RatioSeries[]): number | undefined {
  const blockLength = Math.max(...walkers.map((walker) => walker.blockLength));
  const halves = residualsAtLength(walkers, blockLength).flatMap((values, index) => {
    const draws = [...values];
    const halfLength = Math.floor(walkers[index].samples / blockLength / 2);
    return halfLength < 2 ? [] : [draws.slice(0, halfLength), draws.slice(halfLength, 2 * halfLength)];
  });
  if (halves.length === 0) return undefined;
  // Each half is weighted by its number of draws. For halves of equal length this is the textbook's formula.
  const drawCount = sum(halves.map(({ length }) => length));
  const overallMean = sum(halves.map(sum)) / drawCount;
  const within = sum(halves.map((half) => (half.length - 1) * variance(half))) / (drawCount - halves.length);
  const between = sum(halves.map((half) => half.length * square(mean(half) - overallMean))) / (halves.length - 1);
  const varianceRatio = between === 0 ? 1 : Math.min(between / within, 1e12);
  return Math.sqrt(1 + ((varianceRatio - 1) * halves.length) / drawCount);
}

/** Returns the fraction of the variance that comes from the single block with the largest residual. */
export function largestBlockVarianceFraction(walkers: readonly RatioSeries[]): number {
  const residualsByWalker = residuals(walkers);
  const largestSquare = Math.max(
    ...residualsByWalker.map((values) => values.reduce((largest, value) => Math.max(largest, square(value)), 0)),
  );
  return largestSquare > 0 ? largestSquare / sum(residualsByWalker.map(sumOfSquares)) : 0;
}

/**
 * Tells whether a trace has stopped drifting, by the marginal standard error rule (White, 1997). The rule cuts off the
 * start of the trace at the point that minimises the naive error of the rest. Cuts from 0 to 70% are tried in steps of
 * 5%, and the trace has settled if the best cut lies within its first third.
 */
export function hasSettled(trace: readonly number[]): boolean {
  const stepsInTrace = 20;
  const cutsTried = 15;
  const squaredErrors = range(cutsTried, (step) => {
    const rest = trace.slice(Math.floor((step * trace.length) / stepsInTrace));
    const restMean = mean(rest);
    return sum(rest.map((value) => square(value - restMean))) / square(rest.length);
  });
  const bestStep = squaredErrors.indexOf(Math.min(...squaredErrors));
  return bestStep <= stepsInTrace / 3;
}
