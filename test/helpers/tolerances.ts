// How far the kernel may lie from the oracle.
import { SPLINE_BITS, STEP_BITS } from "../../src/kernel/constants.js";
import { slaterDeterminant, sumOverPairs } from "../oracle/factors.js";

/** What single precision may do to a logarithm, or to a ratio, away from the nodes. */
export const ROUNDING = 1e-4;

/**
 * A table's cubic that straddles a B-spline's knot misses the jump in its third derivative. That costs the curvature a
 * twentieth of the piece's width in ln r, over the knots' spacing.
 */
export const KNOTS = 2 ** -(SPLINE_BITS + 1) / 0.1 / 20;

/** Within 1 Å of a node, a determinant loses digits as it gets nearer. */
export function roundingAt(model, layers) {
  return (
    ROUNDING * Math.max(1, ...layers.flatMap((positions) => slaterDeterminant(model, positions).gradient.map(Math.abs)))
  );
}

/** A table holds u in the middle of a step of r², which is at most 2^−(STEP_BITS + 2) of r away. */
export function stepError(model, u, positions) {
  const reach = 2 ** -(STEP_BITS + 2);
  return sumOverPairs(model, positions, (r) =>
    Math.max(...[-reach, reach].map((by) => Math.abs(u(r * (1 + by)) - u(r)))),
  );
}
