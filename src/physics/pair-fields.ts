// The shapes f(r) of two pair fields Σ_j f(r_ij) (r_i − r_j). Neither enters a wave function: any
// continuous shape gives the right energy, and a good one gives it sooner.
import { exp, pow, square } from "../support/portable-math.js";
import { shortestSide } from "./box.js";
import type { System } from "./helium.js";
import type { Radial } from "./pseudopotentials.js";

/** Takes a shape to zero at half the box. */
function faded(system: System, shape: Radial): Radial {
  const cutoff = shortestSide(system) / 2;
  return (r) => shape(r) * square(1 - square(square(square(r / cutoff))));
}

/** A bump where u_pp is about 3.5: the encounters in which a power law fits the true pair function worst. */
function encounterField(system: System): Radial {
  if (system.b === 0) return () => 0;
  const centre = system.b * pow(3.5, -1 / system.exponent);
  return faded(system, (r) => exp(-square((r - centre) / (0.2 * centre)) / 2) / (r + centre));
}

/** How a neighbour pushes an atom's shadow aside, but for a factor. It reaches as far as the shadows' core. */
export function shiftField(system: System): Radial {
  const core = 2.3 / (system.c2 ?? 1);
  return faded(system, (r) => exp(-square(r / core) * (r / core)));
}

/**
 * For the energy's control variate. A pair spline has mended the close encounters. What noise is left comes from the
 * shadows' estimate of ∇ ln φ, which is 2C times their mean shift.
 */
export function controlField(system: System & { pair?: number[] }): Radial {
  return system.pair ? shiftField(system) : encounterField(system);
}
