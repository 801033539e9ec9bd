// The periodic box.
import { product, range } from "../support/arrays.js";
import { pow } from "../support/portable-math.js";

export interface Box {
  atoms: number;
  /** In Å⁻³, or in two dimensions Å⁻². */
  density: number;
  dimensions: number;
  /** The sides' ratios. Without them it is a cube or a square. */
  box?: number[];
}

/** In Å. */
export function sidesOf({ atoms, density, dimensions, box = range(dimensions, () => 1) }: Box): number[] {
  const scale = pow(atoms / density / product(box), 1 / dimensions);
  return box.map((ratio) => scale * ratio);
}

/** In Å. Every function of a pair's distance ends at half of it. */
export function shortestSide(box: Box): number {
  return Math.min(...sidesOf(box));
}

/** The longest side over the shortest. */
export function aspectOf(sides: readonly number[]): number {
  return Math.max(...sides) / Math.min(...sides);
}

/** The side of a cube or a square that holds one atom, in Å. */
export function meanSpacing({ density, dimensions }: Box): number {
  return pow(1 / density, 1 / dimensions);
}

/** The area of a sphere, or the length of a circle. */
export function surfaceOf({ dimensions }: Box, radius: number): number {
  return 2 * Math.PI * radius * (dimensions === 2 ? 1 : 2 * radius);
}

export function densityUnit({ dimensions }: Pick<Box, "dimensions">): string {
  return dimensions === 2 ? "Å⁻²" : "Å⁻³";
}

/** The longest side over the shortest. Each side has the same number of grid steps, and a longer one's would be coarse. */
export const MOST_ASPECT = 8;
