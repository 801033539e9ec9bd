// Groups wave vectors into the shells over which the estimators of S(k), F(k, τ) and n(k) sum.
import { mean, range } from "../support/arrays.js";
import { aspectOf, type Geometry } from "../system/geometry.js";
import { squaredLength, waveVector, type Shell, type Wave } from "../system/waves.js";

/** Joins the shells up to the wave number `largest` into a number of equal steps of k. */
export function joinedShells(shells: readonly Shell[], largest: number, steps: number): Wave[][] {
  const joined = range(steps + 1, (): Wave[] => []);
  for (const { squared, waves } of shells) joined[Math.floor((steps * Math.sqrt(squared)) / largest)].push(...waves);
  return joined.filter((waves) => waves.length > 0);
}

/** Returns the waves of each shell. Unequal sides split the shells, and if that makes more than `maxShells` they are joined. */
export function limitedShells(
  shells: readonly Shell[],
  { sides }: Geometry,
  largest: number,
  maxShells: number,
): Wave[][] {
  if (aspectOf(sides) === 1 || shells.length <= maxShells) return shells.map(({ waves }) => waves);
  return joinedShells(shells, largest, maxShells);
}

/** Describes shells for the kernel's `Shells`, as each wave's three integers followed by the index of its shell. */
export function describeShells(shells: readonly Wave[][]): { waves: Int32Array } {
  return { waves: Int32Array.from(shells.flatMap((shell, index) => shell.flatMap((wave) => [...wave, index]))) };
}

/** Returns the mean length of each shell's wave vectors, in Å⁻¹. */
export function waveNumbersOf(shells: readonly Wave[][], { sides }: Geometry, twist?: readonly number[]): number[] {
  return shells.map((waves) => mean(waves.map((wave) => Math.sqrt(squaredLength(waveVector(wave, sides, twist))))));
}
