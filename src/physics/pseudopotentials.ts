// How a pseudopotential ends at half the box.
import { clamp } from "../support/arrays.js";
import { shortestSide } from "./box.js";
import type { System } from "./helium.js";

/** A function of the pair distance, in Å, up to half the box. */
export type Radial = (r: number) => number;

/** The same with its derivative. */
export interface Curve {
  value: Radial;
  slope: Radial;
}

/** u(r) + u(L − r) − 2u(L/2), whose value and slope vanish at half the box. */
export function mirrored(system: System, u: Radial): Radial {
  const length = shortestSide(system);
  const edge = 2 * u(length / 2);
  return (r) => u(r) + u(length - r) - edge;
}

/** The same about a shorter distance, beyond which it is 0. */
export function endedAt(end: number, u: Radial): Radial {
  const edge = 2 * u(end);
  return (r) => (r < end ? u(r) + u(2 * end - r) - edge : 0);
}

/** The mirrored function's slope, over r. */
export function mirroredSlopeOverR(system: System, slope: Radial): Radial {
  const length = shortestSide(system);
  return (r) => (slope(r) - slope(length - r)) / r;
}

/** Falls from 1 to 0 between two distances, with no jump in its slope or its curvature. */
export function fadingBetween(from: number, to: number): Radial {
  return (r) => {
    const x = clamp((r - from) / (to - from), 0, 1);
    return 1 - x * x * x * (10 + x * (6 * x - 15));
  };
}
