// A weighted least-squares fit, and whether it is a good one.
import { inverse, Matrix } from "ml-matrix";
import { chiSquaredDeviates } from "../../statistics/diagnostics.js";
import type { Estimate } from "../../statistics/ratio.js";
import { sum } from "../../support/arrays.js";
import { formatNumber } from "../../support/format.js";

/** A fit is poor when χ² is this many standard deviations too large. */
const POOR = 3;
/** In K: an error this small is rounding, and no weight for a fit. */
export const EXACT = 1e-5;

export interface LinearFit {
  coefficients: number[];
  covariance: number[][];
  chiSquared: number;
  degreesOfFreedom: number;
}

/** To independent values, each with a row of the terms that it is a sum of. */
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

/** The fit at a row of terms, with the error that the coefficients' covariance gives it. */
export function valueAt({ coefficients, covariance }: LinearFit, terms: readonly number[]): Estimate {
  const along = (vector: readonly number[]): number => sum(terms.map((term, index) => term * vector[index]));
  return { mean: along(coefficients), error: Math.sqrt(Math.max(along(covariance.map(along)), 0)) };
}

export function isPoor({ chiSquared, degreesOfFreedom }: LinearFit): boolean {
  return degreesOfFreedom > 0 && chiSquaredDeviates(chiSquared, degreesOfFreedom) > POOR;
}

export function checkFit(fit: LinearFit, remedy: string): string[] {
  if (!isPoor(fit)) return [];
  const { chiSquared, degreesOfFreedom } = fit;
  return [
    `The fit is poor (χ² = ${formatNumber(chiSquared)} where ${degreesOfFreedom} is expected), so its errors are too small. ${remedy}`,
  ];
}

export function describeQuality({ chiSquared, degreesOfFreedom: freedom }: LinearFit): string {
  if (freedom === 0) return "no point is left over to test it";
  return `χ² = ${formatNumber(chiSquared)} for ${freedom} degree${freedom === 1 ? "" : "s"} of freedom`;
}
