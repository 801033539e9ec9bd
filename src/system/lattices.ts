// The crystals that a run may start from, and how their cells fill a box.
import { product, range } from "../support/arrays.js";
import { aspectOf } from "./geometry.js";
import type { Wave } from "./waves.js";

/** A position, as fractions of the sides of a cell or of the box. */
export type Site = readonly number[];

export interface Lattice {
  /** The sides of its rectangular cell, in any unit. */
  cell: readonly number[];
  basis: readonly Site[];
  /** The first Bragg peaks as waves of the cell, one of each pair ±G. */
  peaks: readonly Wave[];
  /** The mean of S(G)/N over those peaks in a perfect crystal. */ strength: number;
}

// prettier-ignore
export const LATTICES = {
  fcc: {
    cell: [1, 1, 1],
    basis: [[0, 0, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]],
    peaks: [[1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1]],
    strength: 1,
  },
  bcc: {
    cell: [1, 1, 1],
    basis: [[0, 0, 0], [0.5, 0.5, 0.5]],
    peaks: [[1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]],
    strength: 1,
  },
  hcp: {
    cell: [1, Math.sqrt(3), Math.sqrt(8 / 3)],
    basis: [[0, 0, 0], [0.5, 0.5, 0], [0.5, 1 / 6, 0.5], [0, 2 / 3, 0.5]],
    // The families (100), (101) and (002), which have ¼, ¾ and all of the full height.
    peaks: [
      [0, 2, 0], [1, 1, 0], [1, -1, 0],
      [0, 2, 1], [1, 1, 1], [1, -1, 1], [0, 2, -1], [1, 1, -1], [1, -1, -1],
      [0, 0, 2],
    ],
    strength: 0.625,
  },
  triangular: {
    cell: [1, Math.sqrt(3)],
    basis: [[0, 0], [0.5, 0.5]],
    peaks: [[0, 2, 0], [1, 1, 0], [1, -1, 0]],
    strength: 1,
  },
} as const satisfies Record<string, Lattice>;

export type LatticeName = keyof typeof LATTICES;

/** A lattice chooses no box whose longest side is more than this many times its shortest. */
const LONGEST_OWN_BOX = 2;
/** A box that is given may stretch one side of the cells by this factor against another. */
export const LARGEST_STRAIN = 1.1;

export function latticeNamed(name: string): Lattice | undefined {
  return (LATTICES as Partial<Record<string, Lattice>>)[name];
}

/** Returns every way to write a count as an ordered product of a given number of factors. */
function factorisations(count: number, factors: number): number[][] {
  if (factors === 1) return Number.isInteger(count) ? [[count]] : [];
  return range(Math.floor(count), (index) => index + 1)
    .filter((factor) => count % factor === 0)
    .flatMap((factor) => factorisations(count / factor, factors - 1).map((rest) => [factor, ...rest]));
}

/**
 * Returns the number of cells along each axis with which the atoms fill a box of these ratios, if they can. With no ratios, a cubic
 * lattice fills a cube, and another the box that is nearest to one.
 */
export function tilingOf({ cell, basis }: Lattice, atoms: number, box?: readonly number[]): number[] | undefined {
  const maxMisfit = box ? LARGEST_STRAIN : aspectOf(cell) === 1 ? 1 : LONGEST_OWN_BOX;
  const misfit = (cells: number[]): number =>
    aspectOf(cells.map((count, axis) => (count * cell[axis]) / (box?.[axis] ?? 1)));
  return factorisations(atoms / basis.length, cell.length)
    .filter((cells) => misfit(cells) <= maxMisfit)
    .sort((a, b) => misfit(a) - misfit(b))
    .at(0);
}

/** Returns the ratios of the box that a lattice chooses for itself, or nothing if that box is a cube. */
export function ownBox(lattice: Lattice, atoms: number): number[] | undefined {
  const sides = tilingOf(lattice, atoms)?.map((count, axis) => Number((count * lattice.cell[axis]).toPrecision(12)));
  return sides && aspectOf(sides) > 1 ? sides : undefined;
}

/** Returns the sites of a lattice with the given number of cells along each axis, as fractions of the box's sides. */
export function latticeSites(basis: readonly Site[], cells: readonly number[]): Site[] {
  return range(product(cells), (index) =>
    cells.map((count, axis) => Math.floor(index / product(cells.slice(0, axis))) % count),
  ).flatMap((corner) => basis.map((site) => cells.map((count, axis) => (corner[axis] + site[axis]) / count)));
}
