// What the kernel's factors read of a function of the distance.
import type { System } from "../../physics/helium.js";
import { mirrored, mirroredSlopeOverR, type Radial } from "../../physics/pseudopotentials.js";
import { exp } from "../../support/portable-math.js";
import type { Fields } from "../description.js";
import type { Plan } from "../plan.js";
import { splineOf, stepsOf } from "../tables.js";

/** The derivatives of a function by each entry of its parameters, if an optimiser wants them. */
export function parameterSplines(system: System, plan: Plan, derivatives: Radial[], factor: number): Float32Array[] {
  if (!plan.derivatives) return [];
  return derivatives.map((f) => mirrored(system, f)).map((f) => splineOf(system, (r) => factor * f(r)));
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
  return {
    table: stepsOf(
      system,
      mirrored(system, (r) => share * u.value(r)),
    ),
    force: slope && splineOf(system, (r) => -share * slope(r)),
    byParameter: parameterSplines(system, plan, u.byParameter, -share),
  };
}

/** What that makes of one pair. */
export function pairFactor(system: System, u: Radial, share: number): Radial {
  const ended = mirrored(system, u);
  return (r) => exp(-share * ended(r));
}
