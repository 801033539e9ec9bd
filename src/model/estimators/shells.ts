// Shells of wave vectors, as the estimators of S(k), F(k, τ) and n(k) sum over them.
import { sidesOf } from "../../physics/box.js";
import type { System } from "../../physics/helium.js";
import { squaredLength, waveVector, type Shell, type Wave } from "../../physics/waves.js";
import { mean, range } from "../../support/arrays.js";

/** Shells up to a length, joined in so many equal steps of it. */
export function joinedShells(shells: readonly Shell[], largest: number, steps: number): Wave[][] {
  const joined = range(steps + 1, (): Wave[] => []);
  for (const { squared, waves } of shells) joined[Math.floor((steps * Math.sqrt(squared)) / largest)].push(...waves);
  return joined.filter((waves) => waves.length > 0);
}

/** For the kernel's `Shells`. */
export function describeShells(shells: readonly Wave[][]): { waves: Int32Array } {
  return { waves: Int32Array.from(shells.flatMap((shell, index) => shell.flatMap((wave) => [...wave, index]))) };
}

/** The mean length of each shell's wave vectors, in Å⁻¹. */
export function waveNumbersOf(shells: readonly Wave[][], system: System, twist?: readonly number[]): number[] {
  const sides = sidesOf(system);
  return shells.map((waves) => mean(waves.map((wave) => Math.sqrt(squaredLength(waveVector(wave, sides, twist))))));
}
