// A polynomial fitted by weighted least squares.
import { inverse, Matrix } from "ml-matrix";
import type { Estimate } from "../../statistics/ratio.js";
import { range, sum } from "../../support/arrays.js";

/** E(x) = Σ coefficients[n] tⁿ, with t = (x − centre) / halfWidth, from a weighted least-squares fit. */
export interface Polynomial {
  centre: number;
  halfWidth: number;
  coefficients: number[];
  covariance: number[][];
  chiSquared: number;
  degreesOfFreedom: number;
}

/** Where a fit is lowest, and its value there. */
export interface Minimum {
  at: Estimate;
  energy: Estimate;
}

/** The derivatives of some order of 1, t, t², … */
function basis(terms: number, t: number, order: number): number[] {
  const falling = (power: number): number => range(order, (k) => power - k).reduce((a, b) => a * b, 1);
  return range(terms, (power) => (power < order ? 0 : falling(power) * t ** (power - order)));
}

/** To independent points, more than `degree` of them, at different places. */
export function fitPolynomial(places: readonly number[], values: readonly Estimate[], degree: number): Polynomial {
  const [low, high] = [Math.min(...places), Math.max(...places)];
  const [centre, halfWidth] = [(low + high) / 2, (high - low) / 2];
  const rows = places.map((x, k) =>
    basis(degree + 1, (x - centre) / halfWidth, 0).map((term) => term / values[k].error),
  );
  const design = new Matrix(rows);
  const scaled = Matrix.columnVector(values.map(({ mean, error }) => mean / error));
  const covariance = inverse(design.transpose().mmul(design), true);
  const coefficients = covariance.mmul(design.transpose()).mmul(scaled);
  return {
    centre,
    halfWidth,
    coefficients: coefficients.to1DArray(),
    covariance: covariance.to2DArray(),
    chiSquared: design.mmul(coefficients).sub(scaled).norm() ** 2,
    degreesOfFreedom: places.length - degree - 1,
  };
}

/** The fit or one of its derivatives by x, with the error that the coefficients' covariance gives it. */
export function evaluate(
  { centre, halfWidth, coefficients, covariance }: Polynomial,
  x: number,
  order: number = 0,
): Estimate {
  const terms = basis(coefficients.length, (x - centre) / halfWidth, order).map((term) => term / halfWidth ** order);
  const along = (vector: readonly number[]): number => sum(terms.map((term, power) => term * vector[power]));
  return { mean: along(coefficients), error: Math.sqrt(Math.max(along(covariance.map(along)), 0)) };
}

/** The minimum of a parabola or a cubic, if it lies among the points and the curvature there is resolved. */
export function minimumOf(fit: Polynomial): Minimum | undefined {
  const [, linear, quadratic, cubic = 0] = fit.coefficients;
  // The root of the slope at which the curvature is positive, in a form that holds as `cubic` goes to 0.
  const t = -linear / (quadratic + Math.sqrt(quadratic ** 2 - 3 * linear * cubic));
  if (!(Math.abs(t) <= 1)) return undefined;
  const x = fit.centre + t * fit.halfWidth;
  const curvature = evaluate(fit, x, 2);
  if (curvature.mean < 2 * curvature.error) return undefined;
  return { at: { mean: x, error: evaluate(fit, x, 1).error / curvature.mean }, energy: evaluate(fit, x) };
}
