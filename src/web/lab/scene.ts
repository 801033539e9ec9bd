// Extracts from a walker the positions that the lab draws.
import { calculationOf } from "../../config/calculation.js";
import type { Config } from "../../config/schema.js";
import { GRID } from "../../kernel/constants.js";
import type { Snapshot } from "../../kernel/kernel.js";
import type { Plan } from "../../methods/plan.js";
import { emptySitesIn } from "../../run/result/vacancies.js";
import { dropletRadius, positionsInDroplet } from "../../system/droplet.js";
import { isDroplet } from "../../system/geometry.js";
import { isFermionic, soleSpecies, type System } from "../../system/system.js";

/** A scene holds one walker's particles and their box. */
export interface Scene {
  atoms: number;
  /** This many atoms, counted from the first, have spin up, and the rest have spin down. It is missing for bosons. */
  spinUp?: number;
  /** The sides of the box are in Å. */
  sides: number[];
  /** The box is only the field of view around a droplet, and is not drawn. */
  isOpen?: true;
  /** This is true if each shadow is tied to one atom, which is not so under a Gaussian determinant. */
  hasSprings: boolean;
  /**
   * Each particle has an x, a y and a z, in units of the box's sides, and in any periodic image. The atoms come first.
   * If there are shadows, one set from the bra and one from the ket follow.
   */
  positions: Float32Array;
  /** The positions of a crystal's empty sites, in the same units. */
  vacancies: number[][];
}

/** A droplet's field of view reaches this far beyond its surface, in Å, or in steps of as much to its farthest particle. */
const VIEW_MARGIN = 6;

function viewOfDroplet(system: System, steps: Int32Array): Pick<Scene, "sides" | "isOpen" | "positions"> {
  const lengths = positionsInDroplet(system, steps).flat();
  const radius = dropletRadius(system);
  const margins = Math.max(Math.ceil((Math.max(...lengths.map(Math.abs)) - radius) / VIEW_MARGIN), 1);
  const side = 2 * (radius + margins * VIEW_MARGIN);
  return { sides: [side, side, side], isOpen: true, positions: Float32Array.from(lengths, (length) => length / side) };
}

/** Returns the scene of a walker's snapshot, or undefined if the walker has none yet. A crystal that has `lostSites` has no vacancies. */
export function sceneOf(
  config: Config,
  plan: Plan,
  snapshot?: Snapshot,
  lostSites: boolean = false,
): Scene | undefined {
  if (!snapshot) return undefined;
  const { system, waveFunction } = calculationOf(config);
  const { atoms } = system;
  const layers = waveFunction.hasShadows ? [0, 1, 1 + plan.copies] : [0];
  const positions = layers.flatMap((layer) => [
    ...snapshot.positions.subarray(3 * atoms * layer, 3 * atoms * (layer + 1)),
  ]);
  return {
    atoms,
    spinUp: isFermionic(system) ? soleSpecies(system).spinUp : undefined,
    sides: system.geometry.sides,
    hasSprings: !plan.springs.includes("GaussianDeterminant"),
    positions: Float32Array.from(positions, (position) => (position / GRID) % 1),
    ...(isDroplet(system) && viewOfDroplet(system, Int32Array.from(positions))),
    vacancies: (lostSites ? [] : emptySitesIn(system, snapshot.positions)).map((site) =>
      site.map((length, axis) => length / system.geometry.sides[axis]),
    ),
  };
}
