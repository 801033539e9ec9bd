// Gives potentials other than helium's, as the settings of a table.
import { range } from "../../src/support/arrays.js";

/** Tabulates V, in K, at 300 distances from `from` Å on. */
function tableOf(V: (r: number) => number, from: number) {
  const potentialR = range(300, (row) => Number((from + 0.04 * row).toFixed(2)));
  return { potential: "table", potentialR, potentialV: potentialR.map(V) } as const;
}

const lennardJones = (depth: number, size: number) => (r: number) => 4 * depth * ((size / r) ** 12 - (size / r) ** 6);

/** Neon and para-hydrogen are Lennard-Jones models, with their masses in u. */
export const NEON = { ...tableOf(lennardJones(36.68, 2.787), 1.8), mass: 20.18 };
export const PARA_HYDROGEN = { ...tableOf(lennardJones(34.2, 2.96), 1.8), mass: 2.016 };
/** This Gaussian core is soft enough for atoms to pass through each other. */
export const SOFT_CORE = tableOf((r) => 100 * Math.exp(-(r ** 2) / 4), 0.04);
