import type { Snapshot } from "../../kernel/kernel.js";
import type { Plan } from "../../model/plan.js";
import { GRID } from "../../kernel/constants.js";
import { sidesOf } from "../../physics/box.js";
import { hasShadows, isFermionic, spinUpOf, type System } from "../../physics/helium.js";

/** One walker's particles, for drawing. */
export interface Scene {
  atoms: number;
  /** The first so many atoms have spin up, and the rest spin down. Bosons have none. */
  spinUp?: number;
  /** In Å. */
  sides: number[];
  /** Each shadow belongs to one atom, which is not so under a Gaussian determinant. */
  hasSprings: boolean;
  /** x, y and z in the box's sides, of any periodic image: the atoms, then one set of shadows from each side, if there are any. */
  positions: Float32Array;
}

export function sceneOf(system: System, plan: Plan, snapshot?: Snapshot): Scene | undefined {
  if (!snapshot) return undefined;
  const { atoms } = system;
  const layers = hasShadows(system) ? [0, 1, 1 + plan.copies] : [0];
  const positions = layers.flatMap((layer) => [
    ...snapshot.positions.subarray(3 * atoms * layer, 3 * atoms * (layer + 1)),
  ]);
  return {
    atoms,
    spinUp: isFermionic(system) ? spinUpOf(system) : undefined,
    sides: sidesOf(system),
    hasSprings: !plan.springs.includes("GaussianDeterminant"),
    positions: Float32Array.from(positions, (position) => (position / GRID) % 1),
  };
}
