// A walker's first configuration.
import type { Config } from "../config/schema.js";
import { GRID } from "../model/constants.js";
import { sidesOf } from "../physics/box.js";
import type { System } from "../physics/helium.js";
import { latticeNamed, latticeSites, tilingOf, type Site } from "../physics/lattices.js";
import { crystalSites, givenSites } from "../physics/sites.js";
import { product } from "../support/arrays.js";
import type { Kernel, Snapshot } from "./kernel.js";
import { randomStream } from "./streams.js";

/** The coarsest simple grid that has a site for every atom: far enough apart to start from, and unstable, so it melts at once. */
function looseCells(system: System): number[] {
  const sides = sidesOf(system);
  let cells = sides.map(() => 1);
  while (product(cells) < system.atoms) {
    const widths = cells.map((count, axis) => sides[axis] / count);
    cells = cells.map((count, axis) => count + Number(widths[axis] === Math.max(...widths)));
  }
  return cells;
}

/** The sites, and how far an atom is shaken from its own along each axis, in the box's sides. A determinant may vanish on them. */
function sitesOf(system: Config): { sites: Site[]; shakes: number[] } {
  const lattice = latticeNamed(system.start);
  const cells = (lattice && tilingOf(lattice, system.atoms, system.box)) ?? looseCells(system);
  const shakes = cells.map((count) => (system.start === "liquid" ? 0.3 : 0.05) / count);
  if (system.nosanow !== undefined) return { sites: [...crystalSites(system)], shakes };
  return {
    sites: system.startPositions ? givenSites(system) : latticeSites(lattice?.basis ?? [[0, 0, 0]], cells),
    shakes,
  };
}

/**
 * A stream's first configuration: atoms shaken about their sites, each with its shadows on it. The atoms are dealt to
 * a lattice's sites at random, unless Nosanow's factor gives each its own.
 */
export function startingSnapshot(kernel: Kernel, stream: number): Snapshot {
  const { config, operations } = kernel;
  const { atoms, seed } = config;
  const keepsOrder = config.startPositions !== undefined || config.nosanow !== undefined;
  const { sites, shakes } = sitesOf(config);
  kernel.setRandom(randomStream(seed, stream));
  const positions = new Int32Array(3 * atoms * kernel.layers.length);
  for (let atom = 0; atom < atoms; atom++) {
    const [site] = sites.splice(keepsOrder ? 0 : Math.floor(operations.uniform() * sites.length), 1);
    const position = site.map((coordinate, axis) =>
      Math.round(GRID * (coordinate + shakes[axis] * operations.uniform())),
    );
    for (let layer = 0; layer < kernel.layers.length; layer++) positions.set(position, 3 * (atoms * layer + atom));
  }
  return { positions, random: kernel.snapshot().random };
}
