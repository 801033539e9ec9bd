// A polynomial fitted by weighted least squares.
import type { Estimate } from "../../statistics/ratio.js";
import { range } from "../../support/arrays.js";
import { fitLinear, valueAt, type LinearFit } from "./least-squares.js";

/** E(x) = Σ coefficients[n] tⁿ, with t = (x − centre) / halfWidth, from a weighted least-squares fit. */
export interface Polynomial extends LinearFit {
  centre: number;
  halfWidth: number;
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
  const rows = places.map((x) => basis(degree + 1, (x - centre) / halfWidth, 0));
  return { centre, halfWidth, ...fitLinear(rows, values) };
}

/** The fit, or one of its derivatives by x. */
export function evaluate(fit: Polynomial, x: number, order: number = 0): Estimate {
  const { centre, halfWidth, coefficients } = fit;
  const terms = basis(coefficients.length, (x - centre) / halfWidth, order);
  return valueAt(
    fit,
    terms.map((term) => term / halfWidth ** order),
  );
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
