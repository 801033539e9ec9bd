// Fits a polynomial by weighted least squares, and finds its minimum.
import type { Estimate } from "../../statistics/ratio.js";
import { range } from "../../support/arrays.js";
import { fitLinear, valueAt, type LinearFit } from "./least-squares.js";

/** A fit of E(x) = Σ coefficients[n] tⁿ, where t = (x − centre) / halfWidth runs from −1 to 1 over the points. */
export interface Polynomial extends LinearFit {
  centre: number;
  halfWidth: number;
}

/** The x at which a fit is lowest, and the energy there in K per atom. */
export interface Minimum {
  at: Estimate;
  energy: Estimate;
}

/** Returns the derivatives of the given order of 1, t, t², …, for `termCount` terms. */
function powerDerivatives(termCount: number, t: number, order: number): number[] {
  const fallingFactorial = (power: number): number => range(order, (k) => power - k).reduce((a, b) => a * b, 1);
  return range(termCount, (power) => (power < order ? 0 : fallingFactorial(power) * t ** (power - order)));
}

/** Fits a polynomial to independent values. There must be more than `degree` of them, at different x. */
export function fitPolynomial(xs: readonly number[], values: readonly Estimate[], degree: number): Polynomial {
  const low = Math.min(...xs);
  const high = Math.max(...xs);
  const centre = (low + high) / 2;
  const halfWidth = (high - low) / 2;
  const rows = xs.map((x) => powerDerivatives(degree + 1, (x - centre) / halfWidth, 0));
  return { centre, halfWidth, ...fitLinear(rows, values) };
}

/** Returns the terms whose product with a fit's coefficients is its derivative of the given order at x. */
export function polynomialTerms({ centre, halfWidth, coefficients }: Polynomial, x: number, order: number): number[] {
  const terms = powerDerivatives(coefficients.length, (x - centre) / halfWidth, order);
  return terms.map((term) => term / halfWidth ** order);
}

/** Evaluates a fit, or its derivative of the given order with respect to x. */
export function evaluatePolynomial(fit: Polynomial, x: number, order: number = 0): Estimate {
  return valueAt(fit, polynomialTerms(fit, x, order));
}

/** Finds the minimum of a parabola or a cubic, if it lies among the points and the curvature there is significant. */
export function minimumOf(fit: Polynomial): Minimum | undefined {
  const [, linear, quadratic, cubic = 0] = fit.coefficients;
  // This is the root of the slope that has positive curvature, in a form that stays accurate as `cubic` goes to 0.
  const t = -linear / (quadratic + Math.sqrt(quadratic ** 2 - 3 * linear * cubic));
  if (!(Math.abs(t) <= 1)) return undefined;
  const x = fit.centre + t * fit.halfWidth;
  const curvature = evaluatePolynomial(fit, x, 2);
  if (curvature.mean < 2 * curvature.error) return undefined;
  return {
    at: { mean: x, error: evaluatePolynomial(fit, x, 1).error / curvature.mean },
    energy: evaluatePolynomial(fit, x),
  };
}
