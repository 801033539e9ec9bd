// Tuning weighs variance against cost, but a clock would make it differ from run to run. So it counts
// moves, and prices them with this model of the kernel, in nanoseconds of a present processor.
import { END_GROUP } from "../model/path.js";
import { hasPath, spinCounts, type System } from "../physics/helium.js";
import { forecastSign } from "../physics/fermi-sea.js";
import { pathOf } from "../physics/path.js";
import { twistOf } from "../physics/twists.js";
import { clamp } from "../support/arrays.js";
import { square } from "../support/portable-math.js";

/** The cost of one move, in a layer with or without a determinant. */
export function moveCost(system: System, hasDeterminant: boolean, acceptance: number): number {
  // A complex matrix is like a real one with √3 times as many rows.
  const size = hasDeterminant ? Math.max(0, ...spinCounts(system)) * (twistOf(system) ? Math.sqrt(3) : 1) : 0;
  return 25 + 0.35 * system.atoms + 0.3 * size + acceptance * (20 + 0.3 * system.atoms + 0.12 * square(size));
}

/** The cost of a sweep of one side: its shadows, or half a path with the groups at its end. */
function sideCost(system: System, acceptance: number): number {
  const layers = hasPath(system) ? pathOf(system).links + END_GROUP : 1;
  return layers * system.atoms * moveCost(system, true, acceptance);
}

/** How many sweeps of one side fit in some seconds, within limits. */
export function sweepsWithin(seconds: number, system: System, fewest: number, most: number): number {
  return Math.round(clamp((1e9 * seconds) / sideCost(system, 0.2), fewest, most));
}

/** Roughly the CPU time in which the FSWF's sign comes ten errors from zero: as 1/sign with long groups, and 1/sign² without. */
export function forecastSeconds(system: System, grouped: boolean): number {
  const sign = forecastSign(system);
  const layerSweeps = grouped ? 8000 / sign : 6000 / square(sign);
  return 1e-9 * layerSweeps * sideCost(system, grouped ? 0.2 : 0.5);
}
