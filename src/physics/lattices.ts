// The crystals that a run may start from.
import { range } from "../support/arrays.js";

/** The integers n of a wave vector k = 2π n / L. */
export type Wave = readonly [number, number, number];

/** A position in the box, in box lengths. */
export type Site = readonly [number, number, number];

export interface Lattice {
  /** The sites of the cubic cell, in cell lengths. */
  basis: readonly Site[];
  /** The first Bragg peaks, one of each ±G, in units of 2π over the cell length. */
  peaks: readonly Wave[];
}

// prettier-ignore
export const LATTICES = {
  fcc: {
    basis: [[0, 0, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]],
    peaks: [[1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1]],
  },
  bcc: {
    basis: [[0, 0, 0], [0.5, 0.5, 0.5]],
    peaks: [[1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]],
  },
} as const satisfies Record<string, Lattice>;

export type LatticeName = keyof typeof LATTICES;

/** The fewest cells along an edge that give every atom a site. */
export function cellsPerEdge(basis: readonly Site[], atoms: number): number {
  let cells = 1;
  while (basis.length * cells * cells * cells < atoms) cells++;
  return cells;
}

/** The atom counts that fill a cube with the lattice, up to a limit. */
export function latticeCounts({ basis }: Lattice, most: number): number[] {
  return range(cellsPerEdge(basis, most + 1) - 1, (index) => basis.length * (index + 1) * (index + 1) * (index + 1));
}

export function latticeSites(basis: readonly Site[], cells: number): Site[] {
  return range(cells * cells * cells, (cell) => [
    cell % cells,
    Math.floor(cell / cells) % cells,
    Math.floor(cell / cells / cells),
  ]).flatMap(([x, y, z]) =>
    basis.map((site): Site => [(x + site[0]) / cells, (y + site[1]) / cells, (z + site[2]) / cells]),
  );
}

/** The first Bragg peaks as wave vectors of the box. */
export function braggWaves({ basis, peaks }: Lattice, atoms: number): Wave[] {
  const cells = cellsPerEdge(basis, atoms);
  return peaks.map(([x, y, z]) => [x * cells, y * cells, z * cells]);
}
