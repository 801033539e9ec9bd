// Pairs are summed up to half the box. Beyond it, the tail correction takes g(r) = 1.
import { boxLength, type System } from "./helium.js";
import { POTENTIALS, tailCorrection } from "./potentials.js";

/** With fewer atoms, half the box ends short of an atom's nearest neighbours. */
const FEWEST_ATOMS = 7;

/** In K per atom. */
export function tailOf(system: System): number {
  return tailCorrection(POTENTIALS[system.potential], system.density, boxLength(system) / 2);
}

/** The smallest box in which the tail correction means something: it starts outside the potential's core, too. */
export function fewestAtomsForTail({ potential, density }: System): number {
  if (potential === "none") return 1;
  let atoms = FEWEST_ATOMS;
  while (POTENTIALS[potential].slope(boxLength({ atoms, density }) / 2) < 0) atoms++;
  return atoms;
}
