// A walker's first configuration.
import { cellsPerEdge, LATTICES, latticeSites, type Site } from "../physics/lattices.js";
import type { Kernel, Snapshot } from "./kernel.js";
import { GRID } from "../model/constants.js";
import { randomStream } from "./streams.js";

/** Simple cubic: far enough apart to start from, and unstable, so it melts at once. */
const LOOSE_BASIS: readonly Site[] = [[0, 0, 0]];

/** A stream's first configuration: atoms shaken about shuffled lattice sites, each with its shadows on it. */
export function startingSnapshot(kernel: Kernel, stream: number): Snapshot {
  const { atoms, seed, start } = kernel.config;
  const basis = start === "liquid" ? LOOSE_BASIS : LATTICES[start].basis;
  const cells = cellsPerEdge(basis, atoms);
  const shake = (start === "liquid" ? 0.3 : 0.05) / cells;
  const sites = latticeSites(basis, cells);
  kernel.setRandom(randomStream(seed, stream));
  const positions = new Int32Array(3 * atoms * kernel.layers.length);
  for (let atom = 0; atom < atoms; atom++) {
    const [site] = sites.splice(Math.floor(kernel.operations.uniform() * sites.length), 1);
    const position = site.map((coordinate) => Math.round(GRID * (coordinate + shake * kernel.operations.uniform())));
    for (let layer = 0; layer < kernel.layers.length; layer++) positions.set(position, 3 * (atoms * layer + atom));
  }
  return { positions, random: kernel.snapshot().random };
}
