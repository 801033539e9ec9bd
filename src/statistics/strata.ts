// Averages over strata that were drawn at random, such as the twists of a twist average.
//
// Stratum k gives a value y_k, and has a control variate c_k whose mean over all possible strata is zero. The plain
// mean of the y_k carries the luck of the draw. Much of that is removed by fitting a straight line y = a + b c, and
// taking its value at c = 0. This is the regression estimator, a = Σ_k s_k y_k, where each of the K strata has the share
//
//   s_k = 1/K − c̄ (c_k − c̄) / Σ_j (c_j − c̄)².
import { dot, mean, sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import type { Stratum } from "./series.js";

/** With fewer strata than this, a fitted slope adds more noise than it removes, so the plain mean is used. */
const MIN_STRATA_FOR_SLOPE = 8;

/** The data of one walker, in any form. Either all the walkers of a run have a stratum, or none has. */
interface WalkerData {
  stratum?: Stratum;
}

/** Tells whether each walker samples a stratum of its own. */
export function isStratified(walkers: readonly WalkerData[]): boolean {
  return walkers.at(0)?.stratum !== undefined;
}

/**
 * Groups the walkers into pools, within which sums may be added. Walkers without strata form a single pool. Otherwise
 * each walker is a pool by itself, and loses its stratum, so that the pool can be analysed like any plain run.
 */
export function poolsOf<T extends WalkerData>(walkers: readonly T[]): T[][] {
  return isStratified(walkers) ? walkers.map((walker) => [{ ...walker, stratum: undefined }]) : [[...walkers]];
}

/** The least-squares line is linear in the values y_k. These are its coefficients, with one entry for each pool. */
interface RegressionCoefficients {
  /** The deviations c_k − c̄ of the controls from their mean. */
  controlDeviations: number[];
  /** The line's slope is Σ_k slopeFactors_k y_k. */
  slopeFactors: number[];
  /** The line's value at c = 0 is Σ_k shares_k y_k. */
  shares: number[];
}

function regressionCoefficients(walkers: readonly WalkerData[]): RegressionCoefficients {
  const controls = isStratified(walkers) ? walkers.map(({ stratum }) => stratum?.control ?? 0) : [0];
  const meanControl = mean(controls);
  const controlDeviations = controls.map((control) => control - meanControl);
  const squaredDeviations = sum(controlDeviations.map(square));
  const hasSlope = controls.length >= MIN_STRATA_FOR_SLOPE && squaredDeviations > 0;
  const slopeFactors = controlDeviations.map((deviation) => (hasSlope ? deviation / squaredDeviations : 0));
  const shares = slopeFactors.map((factor) => 1 / controls.length - meanControl * factor);
  return { controlDeviations, slopeFactors, shares };
}

/** Returns each pool's share s_k of the mean. The shares sum to 1, so the single pool of a plain run has the share 1. */
export function poolShares(walkers: readonly WalkerData[]): number[] {
  return regressionCoefficients(walkers).shares;
}

/** The mean over strata. Everything but `freedom` has the unit of the values. */
export interface StrataFit {
  mean: number;
  /** Each stratum's share of the mean, times its residual from the line. */
  weightedResiduals: number[];
  /** The standard error from the scatter about the line, which includes the noise within each stratum. */
  error: number;
  /** The degrees of freedom of that scatter. */
  degreesOfFreedom: number;
  /** The further error that arises because the controls' true mean is not known to be exactly zero. */
  controlError: number;
}

/** Fits the line to one value from each stratum, and returns its value at c = 0 with the error. */
export function fitStrata(walkers: readonly WalkerData[], values: readonly number[]): StrataFit {
  const { controlDeviations, slopeFactors, shares } = regressionCoefficients(walkers);
  const slope = dot(values, slopeFactors);
  const meanValue = mean(values);
  const lineResiduals = values.map((value, k) => value - meanValue - slope * controlDeviations[k]);
  const fittedParameters = values.length >= MIN_STRATA_FOR_SLOPE ? 2 : 1;
  const freedom = Math.max(values.length - fittedParameters, 1);
  const residualVariance = sum(lineResiduals.map(square)) / freedom;
  return {
    mean: dot(values, shares),
    weightedResiduals: lineResiduals.map((residual, k) => shares[k] * residual),
    error: Math.sqrt(residualVariance * sum(shares.map(square))),
    degreesOfFreedom: freedom,
    controlError: Math.abs(slope) * (walkers[0].stratum?.controlError ?? 0),
  };
}
