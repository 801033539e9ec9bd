// The twist θ of the boundary conditions: ψ gains the phase 2πθ when an atom goes once round the box.
import type { System } from "./helium.js";
import { isPositive } from "./waves.js";

/** It has no symmetry, and stands for all twists where a rough figure will do. */
const TYPICAL = [0.25, 0.11, 0.37];

/** Each entry within (−½, ½]. */
function folded(twist: readonly number[]): number[] {
  return twist.map((turns) => Number((turns - Math.ceil(turns - 0.5)).toFixed(12)) + 0);
}

/** θ + 1 is the same boundary condition as θ, and −θ its complex conjugate. They all become one. */
export function reducedTwist(twist: readonly number[]): number[] {
  const own = folded(twist);
  return isPositive(own.filter((turns) => turns !== 0.5)) ? own : folded(own.map((turns) => -turns));
}

/** None if the wave function is periodic, and so real. */
export function twistOf({ twist, dimensions }: Pick<System, "twist" | "dimensions">): number[] | undefined {
  const reduced = twist === "average" ? TYPICAL.slice(0, dimensions) : reducedTwist(twist ?? []);
  return reduced.some((turns) => turns !== 0) ? reduced : undefined;
}
