// The crystals that a run may start from, and how their cells fill a box.
import { product, range } from "../support/arrays.js";
import { aspectOf } from "./box.js";
import type { Wave } from "./waves.js";

/** A position, in the sides of a cell or of the box. */
export type Site = readonly number[];

export interface Lattice {
  /** The sides of its rectangular cell, in any unit. */
  cell: readonly number[];
  basis: readonly Site[];
  /** The first Bragg peaks, one of each ±G, as waves of the cell; and a perfect crystal's mean S(G)/N there. */
  peaks: readonly Wave[];
  strength: number;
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

/** A lattice chooses no box that is longer than this, over its width. */
const LONGEST_OWN_BOX = 2;
/** A box that is given may stretch one side of the cells by this factor against another. */
export const LARGEST_STRAIN = 1.1;

export function latticeNamed(name: string): Lattice | undefined {
  return (LATTICES as Partial<Record<string, Lattice>>)[name];
}

/** Every way to write a number as a product of so many factors, in order. */
function factorisations(count: number, factors: number): number[][] {
  if (factors === 1) return Number.isInteger(count) ? [[count]] : [];
  return range(Math.floor(count), (index) => index + 1)
    .filter((factor) => count % factor === 0)
    .flatMap((factor) => factorisations(count / factor, factors - 1).map((rest) => [factor, ...rest]));
}

/**
 * The cells along each axis with which so many atoms fill a box of these ratios, if any do. With no ratios, a cubic
 * lattice fills a cube, and another the box that is nearest to one.
 */
export function tilingOf({ cell, basis }: Lattice, atoms: number, box?: readonly number[]): number[] | undefined {
  const most = box ? LARGEST_STRAIN : aspectOf(cell) === 1 ? 1 : LONGEST_OWN_BOX;
  const misfit = (cells: number[]): number =>
    aspectOf(cells.map((count, axis) => (count * cell[axis]) / (box?.[axis] ?? 1)));
  return factorisations(atoms / basis.length, cell.length)
    .filter((cells) => misfit(cells) <= most)
    .sort((a, b) => misfit(a) - misfit(b))
    .at(0);
}

/** The ratios of the box that a lattice chooses for itself, unless that is a cube. */
export function ownBox(lattice: Lattice, atoms: number): number[] | undefined {
  const sides = tilingOf(lattice, atoms)?.map((count, axis) => Number((count * lattice.cell[axis]).toPrecision(12)));
  return sides && aspectOf(sides) > 1 ? sides : undefined;
}

/** In the box's sides. */
export function latticeSites(basis: readonly Site[], cells: readonly number[]): Site[] {
  return range(product(cells), (index) =>
    cells.map((count, axis) => Math.floor(index / product(cells.slice(0, axis))) % count),
  ).flatMap((corner) => basis.map((site) => cells.map((count, axis) => (corner[axis] + site[axis]) / count)));
}
