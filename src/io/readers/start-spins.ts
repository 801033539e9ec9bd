// Which of a start file's atoms have spin up.
import { usualWaveFunction } from "../../config/defaults.js";
import type { ParsedSettings } from "../../config/schema.js";
import { isFermionic } from "../../physics/helium.js";
import { dot } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import type { Atom, Frame } from "./extxyz.js";

/** Two spins lie along one axis if the squared sine of their angle is below this. */
const COLLINEAR = 1e-4;

/** Whether each spin points up along the axis that all share. If one is zero or off that axis, there is no answer. */
function pointUp(spins: readonly number[][]): boolean[] | undefined {
  const [axis] = spins;
  const isCollinear = spins.every((spin) => dot(spin, axis) ** 2 > (1 - COLLINEAR) * dot(spin, spin) * dot(axis, axis));
  // Up is the direction in which the axis's largest component is positive.
  const orientation = Math.sign(
    axis.reduce((largest, entry) => (Math.abs(entry) > Math.abs(largest) ? entry : largest)),
  );
  return isCollinear ? spins.map((spin) => orientation * dot(spin, axis) > 0) : undefined;
}

/**
 * The atoms with those of spin up first, and their count if a run needs to be told it.
 * Without spins, neighbours in the file are dealt to the two halves in turn.
 */
export function sortedBySpin({ atoms, spins }: Frame, settings: ParsedSettings): { atoms: Atom[]; spinUp?: number } {
  const wavefunction = settings.wavefunction ?? usualWaveFunction(settings);
  const isUpToFile = isFermionic({ wavefunction }) && !settings.polarized && settings.spinUp === undefined;
  const own = spins && pointUp(spins);
  if (spins && !own && isUpToFile) {
    throw new InputError(
      "its spins are not all up or down along one axis: some are zero, or tilted. Write them as 1 and -1, or give --spin-up.",
    );
  }
  const isUp = own ?? atoms.map((_, index) => index % 2 === 0);
  const up = atoms.filter((_, index) => isUp[index]);
  const down = atoms.filter((_, index) => !isUp[index]);
  const isUnpolarized = up.length === Math.ceil(atoms.length / 2);
  return { atoms: [...up, ...down], ...(isUpToFile && !isUnpolarized && { spinUp: up.length }) };
}
