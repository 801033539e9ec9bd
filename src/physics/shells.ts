// The box's shells of plane waves, and the Fermi sea that fills them.
import { sum } from "../support/arrays.js";
import { exp, pow, square } from "../support/portable-math.js";
import { atomsPerSpin, boxLength, ISOTOPES, type System } from "./helium.js";
import type { Wave } from "./lattices.js";

export function squaredLength([x, y, z]: Wave): number {
  return x * x + y * y + z * z;
}

/** The box's wave vectors with 0 < |n| ≤ radius, one of each ±n, in shells of rising |n|. */
export function waveShells(radius: number): Wave[][] {
  const shells = new Map<number, Wave[]>();
  const reach = Math.floor(radius);
  for (let x = 0; x <= reach; x++) {
    for (let y = x === 0 ? 0 : -reach; y <= reach; y++) {
      for (let z = x === 0 && y === 0 ? 1 : -reach; z <= reach; z++) {
        const size = squaredLength([x, y, z]);
        if (size > radius * radius) continue;
        const shell = shells.get(size) ?? [];
        shell.push([x, y, z]);
        shells.set(size, shell);
      }
    }
  }
  return [...shells].sort(([first], [second]) => first - second).map(([, shell]) => shell);
}

/** Holds more orbitals than any run may have atoms. */
const FERMI_SHELLS = waveShells(9);

/** The numbers of like-spin atoms that fill shells: 1, 7, 19, 27, 33, … */
export const CLOSED_SHELLS: readonly number[] = FERMI_SHELLS.reduce(
  (counts, shell, index) => [...counts, counts[index] + 2 * shell.length],
  [1],
);

/** The occupied wave vectors other than 0, one of each ±n. */
export function occupiedWaves(perSpin: number): Wave[] {
  return FERMI_SHELLS.flat().slice(0, Math.max(perSpin - 1, 0) / 2);
}

/** k² of the highest occupied shell, in Å⁻². */
export function fermiMomentumSquared(system: System): number {
  const highest = occupiedWaves(atomsPerSpin(system)).at(-1) ?? [0, 0, 0];
  return squaredLength(highest) * square((2 * Math.PI) / boxLength(system));
}

/** Σ k² over all atoms' orbitals, in Å⁻². */
export function totalSquaredMomentum(system: System): number {
  const perSpin = atomsPerSpin(system);
  const ofOneSpin = 2 * sum(occupiedWaves(perSpin).map(squaredLength)) * square((2 * Math.PI) / boxLength(system));
  return system.polarized ? ofOneSpin : 2 * ofOneSpin;
}

/**
 * A rough forecast of the FSWF's naive average sign, for first guesses only. The springs damp each
 * plane wave by exp(−k²/4C); measured signs from 14 to 66 atoms follow the power 0.35 of that at the paper's C, and a
 * lesser one on stiffer springs.
 */
export function forecastSign(system: System): number {
  if (system.C === undefined) return 1;
  const power = 0.35 * pow(Math.min(ISOTOPES.he3.shadow.C / system.C, 1), 1 / 3);
  return Math.max(exp((-power * totalSquaredMomentum(system)) / (2 * system.C)), 1e-100);
}
