// The plane waves of a box, in shells of equal length.
import { sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";

/** The integers n of a wave vector k = 2π (n + θ)/L at a twist θ. In two dimensions the last is 0. */
export type Wave = readonly [number, number, number];

/** A shell holds the waves whose k² is the same but for rounding. `squared` is that k², in Å⁻². */
export interface Shell {
  squared: number;
  waves: Wave[];
}

const ROUNDING = 1e-10;

/** Returns the wave vector k, in Å⁻¹. */
export function waveVector(wave: Wave, sides: readonly number[], twist: readonly number[] = []): number[] {
  return sides.map((side, axis) => (2 * Math.PI * (wave[axis] + (twist[axis] ?? 0))) / side);
}

export function squaredLength(vector: readonly number[]): number {
  return sum(vector.map(square));
}

/** Tells whether the first entry that is not 0 is positive. Such a vector n stands for the pair n and −n. */
export function isPositive(vector: readonly number[]): boolean {
  return (vector.find((entry) => entry !== 0) ?? 0) > 0;
}

/** Returns all shells up to a length in Å⁻¹, the shortest first. Within a shell the waves go by rising |n|. */
export function shellsWithin(length: number, sides: readonly number[], twist: readonly number[] = []): Shell[] {
  const [xs, ys, zs = [0]] = sides.map((side) => {
    const reach = Math.ceil((length * side) / (2 * Math.PI));
    return Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
  });
  const sorted = xs
    .flatMap((x) => ys.flatMap((y) => zs.map((z): Wave => [x, y, z])))
    .map((wave, place) => ({ wave, place, squared: squaredLength(waveVector(wave, sides, twist)) }))
    .filter(({ squared }) => squared <= square(length))
    .sort((a, b) => a.squared - b.squared);
  const shells: (typeof sorted)[] = [];
  for (const entry of sorted) {
    const last = shells.at(-1);
    if (last && entry.squared <= last[0].squared * (1 + ROUNDING)) last.push(entry);
    else shells.push([entry]);
  }
  return shells.map((entries) => ({
    squared: entries[0].squared,
    waves: entries
      .sort((a, b) => squaredLength(a.wave) - squaredLength(b.wave) || a.place - b.place)
      .map(({ wave }) => wave),
  }));
}

/** Returns the shells of a periodic box without k = 0, and with only one wave of each pair ±k. */
export function halfShellsWithin(length: number, sides: readonly number[]): Shell[] {
  return shellsWithin(length, sides)
    .slice(1)
    .map(({ squared, waves }) => ({ squared, waves: waves.filter(isPositive) }));
}
