// Functions of the pair distance as cubic B-splines in ln r.
import { range } from "../support/arrays.js";
import { exp, log } from "../support/portable-math.js";
import type { Radial, SmoothRadial } from "../system/radial.js";

/**
 * Knot k lies at `first` × e^(k × spacing) Å, and coefficient k belongs to the B-spline around it. Knots do not depend
 * on the box, so coefficients carry over from one size to another.
 */
export interface Knots {
  first: number;
  spacing: number;
}

export function knotAt({ first, spacing }: Knots, index: number): number {
  return first * exp(index * spacing);
}

/** Returns the number of coefficients with which a spline ends near a distance, in Å. */
export function countWithin({ first, spacing }: Knots, reach: number): number {
  return Math.max(Math.round(log(reach / first) / spacing) - 1, 1);
}

/** Returns the distance at which a spline ends, in Å. */
export function endOf(knots: Knots, coefficients: readonly number[] = []): number {
  return coefficients.length === 0 ? 0 : knotAt(knots, coefficients.length + 1);
}

/**
 * Returns the spline with these coefficients. It is even about the first knot, and constant below it. It ends two knots beyond its last coefficient, where its
 * value, slope and curvature vanish. Without coefficients it is 0.
 */
export function bSpline({ first, spacing }: Knots, coefficients: readonly number[] = []): SmoothRadial {
  const at = (index: number): number => coefficients[Math.abs(index)] ?? 0;
  const end = endOf({ first, spacing }, coefficients);
  const piecewise =
    (cubic: (a: number, b: number, c: number, d: number, t: number, r: number) => number): Radial =>
    (r) => {
      if (r >= end) return 0;
      const x = r > first ? log(r / first) / spacing : 0;
      const k = Math.floor(x);
      const p = at(k - 1);
      const q = at(k);
      const s = at(k + 1);
      return cubic((p + 4 * q + s) / 6, (s - p) / 2, (p + s) / 2 - q, (at(k + 2) - p) / 6 + (q - s) / 2, x - k, r);
    };
  return {
    value: piecewise((a, b, c, d, t) => a + t * (b + t * (c + t * d))),
    slope: piecewise((_, b, c, d, t, r) => (b + t * (2 * c + 3 * t * d)) / (spacing * r)),
  };
}

/** Returns the derivative of a spline by each of its coefficients. */
export function basisOf(knots: Knots, coefficients: readonly number[] = []): Radial[] {
  const unit = (index: number): number[] => range(index + 1, (k) => Number(k === index));
  return coefficients.map((_, index) => bSpline(knots, unit(index)).value);
}

/** Returns the coefficient of the B-spline around knot k, in a spline that approximates a function of the knots' index. */
export function coefficientAt(f: (index: number) => number, k: number): number {
  return (8 * f(k) - f(k - 1) - f(k + 1)) / 6;
}

/** Returns the coefficients of a spline that approximates a smooth function, from its values at the first `count` knots. */
export function coefficientsOf(knots: Knots, count: number, f: Radial): number[] {
  return range(count, (k) => coefficientAt((index) => f(knotAt(knots, Math.abs(index))), k));
}
