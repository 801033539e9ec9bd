// Says how far the kernel may lie from the oracle, because of its single precision and its tables.
import { SPLINE_BITS, STEP_BITS } from "../../src/kernel/constants.js";
import { slaterDeterminant, sumOverPairs } from "../oracle/factors.js";
import type { Model, OfDistance } from "../oracle/model.js";
import { minus, type Point } from "../oracle/points.js";
import { assertClose } from "./statistics.js";

/** Away from the nodes, single precision may change a logarithm or a ratio by this much. */
export const ROUNDING = 1e-4;

/**
 * A B-spline's knots cause this relative error in a table's curvature. A cubic piece that straddles a knot misses the jump
 * in the third derivative, which costs a twentieth of the piece's width in ln r, divided by the knots' spacing.
 */
export const KNOTS = 2 ** -(SPLINE_BITS + 1) / 0.1 / 20;

/** Returns the rounding error at a configuration. Within 1 Å of a node it grows as the inverse of the distance. */
export function roundingAt(model: Model, layers: readonly (readonly Point[])[]): number {
  if (model.spins.length === 0) return ROUNDING;
  const slopes = layers.flatMap((positions) => slaterDeterminant(model, positions).gradient);
  return ROUNDING * Math.max(1, ...slopes.map(Math.abs));
}

/** Returns a bound on the error of u(r) in a table of steps. The table holds u at most 2^−(STEP_BITS + 2) of r away. */
export function pairStepError(u: OfDistance): OfDistance {
  const halfStep = 2 ** -(STEP_BITS + 2);
  return (r) => Math.max(Math.abs(u(r * (1 - halfStep)) - u(r)), Math.abs(u(r * (1 + halfStep)) - u(r)));
}

/** Returns a bound on the error of Σ u(r_ij), if u comes from a table of steps. */
export function stepError(model: Model, u: OfDistance, positions: readonly Point[]): number {
  return sumOverPairs(model, positions, pairStepError(u));
}

/** Asserts that no position lies farther from its expected one than a tolerance, in Å. Periodic images count as different. */
export function assertSamePositions(actual: readonly Point[], expected: readonly Point[], tolerance: number) {
  expected.forEach((position, i) =>
    assertClose(Math.hypot(...minus(actual[i], position)), 0, tolerance, `the distance at position ${i}:`),
  );
}
