// Tuning weighs variance against cost, but a clock would make it differ from run to run. So it counts
// moves, and prices them with this model of the kernel, in nanoseconds of a present processor.
import type { Parameters } from "../model/factors/list.js";
import { END_GROUP } from "../model/path.js";
import { forecastSign } from "../physics/fermi-sea.js";
import { hasPath, spinCounts, type System } from "../physics/helium.js";
import { pathOf } from "../physics/path.js";
import { twistOf } from "../physics/twists.js";
import { clamp, sum } from "../support/arrays.js";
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

/** Triplets make a move or a step so many times as expensive, and backflow's step costs this much for each N³. */
const TRIPLETS_FACTOR = 3;
const BACKFLOW_COST = 0.6;

/** The cost of a step of all atoms at once, with its local energy. */
export function langevinCost(system: System & Parameters): number {
  const pairs = (system.triplet ? TRIPLETS_FACTOR : 1) * (400 + 1.2 * square(system.atoms));
  const determinants = 0.3 * sum(spinCounts(system).map((count) => count * square(count)));
  return pairs + determinants + (system.backflow ? BACKFLOW_COST * system.atoms * square(system.atoms) : 0);
}

/** The cost of a sweep of so many layers, of which one has the atoms' factors. */
export function sweepCost(system: System & Parameters, layers: number): number {
  if (system.backflow) return 5 * langevinCost(system) * (hasPath(system) ? system.atoms : 1);
  const ofAtoms = system.triplet ? 2 * TRIPLETS_FACTOR : 1;
  return system.atoms * (ofAtoms * moveCost(system, true, 0.4) + (layers - 1) * moveCost(system, false, 0.4));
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
