// What the kernel's factors read of a function of the distance.
import { shortestSide, sidesOf } from "../../physics/box.js";
import type { System } from "../../physics/helium.js";
import { mirrored, mirroredSlopeOverR, type Curve, type Radial } from "../../physics/pseudopotentials.js";
import { exp, square } from "../../support/portable-math.js";
import { GRID } from "../constants.js";
import type { Fields } from "../description.js";
import type { Plan } from "../plan.js";
import { splineOf, stepsOf } from "../tables.js";

/** The derivatives of a function by each entry of its parameters, if an optimiser wants them. */
function parameterSplines(system: System, plan: Plan, derivatives: Radial[], factor: number): Float32Array[] {
  if (!plan.derivatives) return [];
  return derivatives.map((f) => mirrored(system, f)).map((f) => splineOf(system, (r) => factor * f(r)));
}

/** A search for neighbours pays if a cube around them takes less than this share of the box. */
const NEIGHBOURHOOD = 0.15;
/** A table's last piece goes on for this much past its function's end. */
const OVERHANG = 1.02;

/** For a function that ends at a distance, in Å: the reach of the kernel's search, if one pays. The optimiser makes none. */
export function reachOf(system: System, plan: Plan, end: number = Infinity): number | undefined {
  const share = sidesOf(system).reduce((product, side) => product * Math.min((2 * end) / side, 1), 1);
  return !plan.derivatives && share < NEIGHBOURHOOD && 2 * end < shortestSide(system) ? OVERHANG * end : undefined;
}

/** A pseudopotential u with its derivatives. Only the atoms' needs its slope. */
export interface Pseudopotential {
  value: Radial;
  slope?: Radial;
  byParameter: Radial[];
}

/** For the `PairJastrow` exp(−share × Σ u). */
export function pairTables(system: System, plan: Plan, u: Pseudopotential, share: number): Fields {
  const slope = u.slope && mirroredSlopeOverR(system, u.slope);
  const ended = mirrored(system, u.value);
  const movesAllAtOnce = system.method === "dmc" || system.backflow;
  return {
    table: stepsOf(
      system,
      mirrored(system, (r) => share * u.value(r)),
    ),
    value: movesAllAtOnce ? splineOf(system, (r) => -share * ended(r)) : undefined,
    force: slope && splineOf(system, (r) => -share * slope(r)),
    byParameter: parameterSplines(system, plan, u.byParameter, -share),
  };
}

/** For the `PairField` Σ_j ξ(r_ij) (r_i − r_j). */
export function fieldTables(system: System, plan: Plan, xi: Curve, byParameter: Radial[]): Fields {
  const eta = mirroredSlopeOverR(system, xi.slope);
  const squaredStep = square(shortestSide(system) / GRID);
  return {
    xi: splineOf(system, mirrored(system, xi.value)),
    eta: splineOf(system, (r) => squaredStep * eta(r)),
    byParameter: parameterSplines(system, plan, byParameter, 1),
  };
}

/** What a pseudopotential makes of one pair. */
export function pairFactor(system: System, u: Radial, share: number): Radial {
  const ended = mirrored(system, u);
  return (r) => exp(-share * ended(r));
}
