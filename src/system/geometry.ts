// The space in which the atoms move: a periodic box with its boundary conditions, or the open space around a droplet.
import { product, range } from "../support/arrays.js";
import { pow, square } from "../support/portable-math.js";
import { isPositive } from "./waves.js";

/** The longest side may be at most this many times the shortest. All sides have the same number of grid steps. */
export const MAX_ASPECT = 8;

export const BOUNDARIES = ["periodic", "droplet"] as const;
export type Boundary = (typeof BOUNDARIES)[number];

export interface Geometry {
  /** A droplet's box is only the kernel's, and its density only a scale. No result may depend on them: see droplet.ts. */
  boundary: Boundary;
  dimensions: number;
  /** The lengths of the box's sides, in Å. */
  sides: number[];
  /** The shortest of them. Every function of a pair's distance ends at half of it. */
  shortestSide: number;
  /** The ratios of the sides, unless the box is a cube or a square. */
  sideRatios?: number[];
  /** The number density, in Å⁻³, or in Å⁻² in two dimensions. */
  density: number;
  /** The twist θ, in turns: ψ gains the phase 2πθ when an atom goes once round the box. It may be averaged over. */
  twist?: number[] | "average";
  /** If fermions fill the Brillouin zone of a simple cubic lattice and not a sphere, these are its cells along each axis. */
  zone?: number[];
}

/** The unit of pressure in two and in three dimensions. The factor converts K/Å² or K/Å³ to that unit. */
export const PRESSURE_UNITS: Record<number, { unit: string; factor: number }> = {
  2: { unit: "mN/m", factor: 1.380649 },
  3: { unit: "bar", factor: 138.0649 },
};

/** A number of atoms in a geometry, whatever kind they are of and however they interact. */
export interface Space {
  atoms: number;
  geometry: Geometry;
  /** The natural length, in Å: the side of a cube or a square that holds one atom. */
  spacing: number;
}

/** The settings that describe a periodic box. `box` holds the ratios of its sides. */
export interface BoxSettings {
  atoms: number;
  density: number;
  dimensions: number;
  box?: number[];
  twist?: number[] | "average";
}

export function periodicSpace({ atoms, density, dimensions, box, twist }: BoxSettings): Space {
  const ratios = box ?? range(dimensions, () => 1);
  const scale = pow(atoms / density / product(ratios), 1 / dimensions);
  const sides = ratios.map((ratio) => scale * ratio);
  return {
    atoms,
    geometry: {
      boundary: "periodic",
      dimensions,
      sides,
      shortestSide: Math.min(...sides),
      sideRatios: box,
      density,
      twist,
    },
    spacing: pow(1 / density, 1 / dimensions),
  };
}

export function isDroplet({ geometry }: Pick<Space, "geometry">): boolean {
  return geometry.boundary === "droplet";
}

/** Returns the sides of the box as a user knows them, in Å. A droplet has none. */
export function visibleSides(space: Space): number[] {
  return isDroplet(space) ? [] : space.geometry.sides;
}

/** Returns the volume of one of a histogram's spherical shells, or in two dimensions the area of its ring. */
export function shellVolume({ dimensions }: Geometry, width: number, bin: number): number {
  return dimensions === 2
    ? Math.PI * square(width) * (2 * bin + 1)
    : 4 * Math.PI * width * square(width) * (bin * (bin + 1) + 1 / 3);
}

/** Returns the longest side over the shortest. */
export function aspectOf(sides: readonly number[]): number {
  return Math.max(...sides) / Math.min(...sides);
}

/** Returns the area of a sphere, or in two dimensions the length of a circle. */
export function surfaceOf({ dimensions }: Geometry, radius: number): number {
  return 2 * Math.PI * radius * (dimensions === 2 ? 1 : 2 * radius);
}

export function densityUnit({ dimensions }: Pick<Geometry, "dimensions">): string {
  return dimensions === 2 ? "Å⁻²" : "Å⁻³";
}

/** This twist has no symmetry. It stands for all twists of an average where a rough figure will do. */
const TYPICAL_TWIST = [0.25, 0.11, 0.37];

/** Brings each entry of a twist into (−½, ½]. */
function foldTwist(twist: readonly number[]): number[] {
  return twist.map((turns) => Number((turns - Math.ceil(turns - 0.5)).toFixed(12)) + 0);
}

/** Returns one representative of all equivalent twists: θ + 1 is the same as θ, and −θ is its complex conjugate. */
export function reducedTwist(twist: readonly number[]): number[] {
  const folded = foldTwist(twist);
  return isPositive(folded.filter((turns) => turns !== 0.5)) ? folded : foldTwist(folded.map((turns) => -turns));
}

/** Returns the reduced twist, or nothing if the wave function is periodic and therefore real. */
export function twistOf({ twist, dimensions }: Pick<Geometry, "twist" | "dimensions">): number[] | undefined {
  const reduced = twist === "average" ? TYPICAL_TWIST.slice(0, dimensions) : reducedTwist(twist ?? []);
  return reduced.some((turns) => turns !== 0) ? reduced : undefined;
}
