// The plane waves that fermions occupy.
import { product, range, sum } from "../support/arrays.js";
import { exp, pow } from "../support/portable-math.js";
import { sidesOf } from "./box.js";
import { diffusionOf, ISOTOPES, spinCounts, type System } from "./helium.js";
import { twistOf } from "./twists.js";
import { shellsWithin, squaredLength, waveVector, type Shell, type Wave } from "./waves.js";

export interface FermiSea {
  /** For each spin that has atoms, its waves by rising k. The first is n = 0. */
  spins: Wave[][];
  /** Σ k², |Σ k|² and the largest k², in Å⁻². */
  sumOfSquares: number;
  squareOfSum: number;
  fermiSquared: number;
  /** Some spin fills only a part of its last shell. */
  isOpen: boolean;
}

/** Whole shells that hold at least so many waves. */
export function shellsHolding(count: number, sides: readonly number[], twist?: readonly number[]): Shell[] {
  for (let length = 4 * pow((count + 1) / product(sides), 1 / sides.length); ; length *= 1.2) {
    const shells = shellsWithin(length, sides, twist);
    // The last may be cut by rounding.
    if (sum(shells.slice(0, -1).map(({ waves }) => waves.length)) >= count) return shells.slice(0, -1);
  }
}

/** The numbers of like-spin atoms that fill these shells. In a cube at no twist: 1, 7, 19, 27, 33, … */
export function closedCounts(shells: readonly Shell[]): number[] {
  let count = 0;
  return shells.map(({ waves }) => (count += waves.length));
}

export function fermiSeaOf(system: System, twist: readonly number[] | undefined = twistOf(system)): FermiSea {
  const [sides, counts] = [sidesOf(system), spinCounts(system)];
  const shells = shellsHolding(Math.max(0, ...counts), sides, twist);
  const spins = counts.map((count) => shells.flatMap(({ waves }) => waves).slice(0, count));
  const vectors = spins.flat().map((wave) => waveVector(wave, sides, twist));
  return {
    spins,
    sumOfSquares: sum(vectors.map(squaredLength)),
    squareOfSum: squaredLength(range(sides.length, (axis) => sum(vectors.map((vector) => vector[axis])))),
    fermiSquared: Math.max(0, ...vectors.map(squaredLength)),
    isOpen: counts.some((count) => !closedCounts(shells).includes(count)),
  };
}

/** Of the free Fermi gas in this box, in K per atom. */
export function freeEnergy(system: System, twist?: readonly number[]): number {
  return (diffusionOf(system) * fermiSeaOf(system, twist).sumOfSquares) / system.atoms;
}

/** The same in the bulk: d/(d + 2) of each spin's Fermi energy, in d dimensions. */
export function bulkFreeEnergy(system: System): number {
  const { atoms, density, dimensions } = system;
  const ofSpin = (count: number): number =>
    count * pow(((dimensions === 2 ? 4 : 6 * Math.PI) * Math.PI * density * count) / atoms, 2 / dimensions);
  return (((diffusionOf(system) * dimensions) / (dimensions + 2)) * sum(spinCounts(system).map(ofSpin))) / atoms;
}

/**
 * A rough forecast of the FSWF's naive average sign, for first guesses only. The springs damp each
 * plane wave by exp(−k²/4C); measured signs from 14 to 66 atoms follow the power 0.35 of that at the paper's C, and a
 * lesser one on stiffer springs. Half a path damps it by exp(−τDk²).
 */
export function forecastSign(system: System): number {
  const { C = Infinity, projectionTime = 0 } = system;
  const ofSprings = pow(Math.min(ISOTOPES.he3.shadow.C / C, 1), 1 / 3) / (2 * C);
  const damping = 0.35 * (ofSprings + 2 * diffusionOf(system) * projectionTime);
  return Math.max(exp(-damping * fermiSeaOf(system).sumOfSquares), 1e-100);
}
