// Pairs are summed up to half the box's shortest side. Beyond it, a liquid's tail correction takes g(r) = 1.
import { meanSpacing, shortestSide, surfaceOf } from "./box.js";
import type { System } from "./helium.js";
import { potentialOf } from "./potentials.js";
import type { Radial } from "./pseudopotentials.js";

/** In mean spacings. With a shorter side, half the box ends short of an atom's nearest neighbours. */
const SHORTEST_SIDE = 1.9;
const INTERVALS = 2000;

/** (ρ/2) ∫ V over all space beyond the cutoff, in K per atom: Simpson's rule in x = cutoff/r. */
export function uniformTail(system: System, V: Radial = potentialOf(system).value): number {
  const cutoff = shortestSide(system) / 2;
  let total = 0;
  for (let step = 1; step <= INTERVALS; step++) {
    const r = (cutoff * INTERVALS) / step;
    const weight = step === INTERVALS ? 1 : step % 2 === 1 ? 4 : 2;
    total += (weight * V(r) * surfaceOf(system, r) * r * r) / cutoff;
  }
  return (system.density * total) / (6 * INTERVALS);
}

/** The smallest box of this shape in which the tail correction means something: it starts outside a repulsive core, too. */
export function fewestAtomsForTail(system: System): number {
  if (system.potential === "none") return 1;
  const V = potentialOf(system);
  const isTooSmall = (side: number): boolean =>
    side < SHORTEST_SIDE * meanSpacing(system) || (V.slope(side / 2) < 0 && Math.abs(V.value(side / 2)) > 1);
  let atoms = 1;
  while (isTooSmall(shortestSide({ ...system, atoms }))) atoms++;
  return atoms;
}
