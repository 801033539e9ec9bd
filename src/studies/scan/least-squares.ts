// Makes a weighted linear least-squares fit, and judges its quality by χ².
import { inverse, Matrix } from "ml-matrix";
import { chiSquaredToSigmas } from "../../statistics/diagnostics.js";
import type { Estimate } from "../../statistics/ratio.js";
import { sum } from "../../support/arrays.js";
import { formatNumber } from "../../support/format.js";

/** A fit is poor when χ² is this many standard deviations too large. */
const POOR_FIT_DEVIATIONS = 3;
/** An error below this many K is only rounding, and cannot serve as a weight in a fit. */
export const ROUNDING_ERROR = 1e-5;

export interface LinearFit {
  coefficients: number[];
  covariance: number[][];
  chiSquared: number;
  degreesOfFreedom: number;
}

/** Fits values[k] = Σₙ coefficients[n] × rows[k][n] to independent values, each weighted by 1/error². */
export function fitLinear(rows: readonly number[][], values: readonly Estimate[]): LinearFit {
  const design = new Matrix(rows.map((row, k) => row.map((term) => term / values[k].error)));
  const scaled = Matrix.columnVector(values.map(({ mean, error }) => mean / error));
  const covariance = inverse(design.transpose().mmul(design), true);
  const coefficients = covariance.mmul(design.transpose()).mmul(scaled);
  return {
    coefficients: coefficients.to1DArray(),
    covariance: covariance.to2DArray(),
    chiSquared: design.mmul(coefficients).sub(scaled).norm() ** 2,
    degreesOfFreedom: rows.length - design.columns,
  };
}

/** Evaluates a fit for one row of terms, with the error that follows from the coefficients' covariance. */
export function valueAt({ coefficients, covariance }: LinearFit, terms: readonly number[]): Estimate {
  const dotWithTerms = (vector: readonly number[]): number => sum(terms.map((term, index) => term * vector[index]));
  return {
    mean: dotWithTerms(coefficients),
    error: Math.sqrt(Math.max(dotWithTerms(covariance.map(dotWithTerms)), 0)),
  };
}

/** Returns each coefficient with its standard error. */
export function coefficientEstimates({ coefficients, covariance }: LinearFit): Estimate[] {
  return coefficients.map((mean, index) => ({ mean, error: Math.sqrt(Math.max(covariance[index][index], 0)) }));
}

/** Tells whether χ² is too large to be chance. */
export function isPoorFit({ chiSquared, degreesOfFreedom }: LinearFit): boolean {
  return degreesOfFreedom > 0 && chiSquaredToSigmas(chiSquared, degreesOfFreedom) > POOR_FIT_DEVIATIONS;
}

/** Returns a warning that ends in `remedy` if the fit is poor, and otherwise none. */
export function poorFitWarnings(fit: LinearFit, remedy: string): string[] {
  if (!isPoorFit(fit)) return [];
  const { chiSquared, degreesOfFreedom } = fit;
  return [
    `The fit is poor (χ² = ${formatNumber(chiSquared)} where ${degreesOfFreedom} is expected), so its errors are too small. ${remedy}`,
  ];
}

/** Describes a fit's χ² and its degrees of freedom. */
export function describeQuality({ chiSquared, degreesOfFreedom }: LinearFit): string {
  if (degreesOfFreedom === 0) return "no point is left over to test it";
  return `χ² = ${formatNumber(chiSquared)} for ${degreesOfFreedom} degree${degreesOfFreedom === 1 ? "" : "s"} of freedom`;
}
