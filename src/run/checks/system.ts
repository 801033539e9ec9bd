// Checks that a run has measured the system that was asked for: that its tail correction holds.
import { lacksCrystalTail, RESUME_TO_MEASURE } from "../../estimators/crystal-tail.js";
import type { Evidence } from "../../methods/method.js";
import { periodicSpace } from "../../system/geometry.js";
import { isIdealGas, potentialOf, type System } from "../../system/system.js";

/** With a side of fewer mean spacings than this, half the box ends short of an atom's nearest neighbours. */
const MIN_SIDE_SPACINGS = 1.9;

/** Returns the fewest atoms in a box of this shape for which the tail starts beyond the nearest neighbours and the potential's core. */
function fewestAtomsForTail(system: System): number {
  if (isIdealGas(system)) return 1;
  const V = potentialOf(system);
  const { density, dimensions, sideRatios } = system.geometry;
  const isTooSmall = (atoms: number): boolean => {
    const side = periodicSpace({ atoms, density, dimensions, box: sideRatios }).geometry.shortestSide;
    return side < MIN_SIDE_SPACINGS * system.spacing || (V.slope(side / 2) < 0 && Math.abs(V.value(side / 2)) > 1);
  };
  let atoms = 1;
  while (isTooSmall(atoms)) atoms++;
  return atoms;
}

export function checkBoxSize(system: System): string[] {
  const fewest = fewestAtomsForTail(system);
  if (system.atoms >= fewest) return [];
  return [
    `The box is too small for its tail correction, which starts at ${(system.geometry.shortestSide / 2).toFixed(2)} Å, inside the nearest neighbours or the potential's core. Use at least ${fewest} --atoms.`,
  ];
}

export function checkTailIsMeasured({ system, series }: Evidence): string[] {
  if (!lacksCrystalTail(series, system)) return [];
  return [
    `The energy has the tail correction of a uniform fluid, which is up to a few tenths of a kelvin off in a crystal: the release that made this run did not measure the crystal's own. ${RESUME_TO_MEASURE}`,
  ];
}
