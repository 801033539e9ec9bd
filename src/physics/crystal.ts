// The Bragg peaks of the crystal that a run starts from.
import { clamp, range, sum } from "../support/arrays.js";
import { cosTurns, square } from "../support/portable-math.js";
import { meanSpacing, sidesOf } from "./box.js";
import type { System } from "./helium.js";
import { latticeNamed, tilingOf, type Site } from "./lattices.js";
import { halfShellsWithin, type Wave } from "./waves.js";

/** The first peaks of the close-packed lattices and of bcc lie below this, over the mean spacing. */
const FIRST_PEAKS = 7.7;
/** One configuration of a crystal has S(G) above this share of its atoms, and of a liquid hardly ever above this height. */
const BRAGG = { share: 0.1, height: 10 };

export interface BraggPeaks {
  /** As waves of the box, one of each ±G. A liquid has none. */
  waves: Wave[];
  /** The mean of S(G)/N that counts as perfect order. */
  strength: number;
}

type Start = Pick<System, "start" | "startPositions" | "atoms" | "density" | "dimensions" | "box">;

/** The positions that a run was given. */
export function givenSites({ startPositions = [], dimensions }: Start): Site[] {
  return range(startPositions.length / dimensions, (atom) =>
    startPositions.slice(dimensions * atom, dimensions * (atom + 1)),
  );
}

function peaksIn(system: Start): Wave[] {
  const sites = givenSites(system);
  const height = (wave: Wave): number => {
    const turns = sites.map(([x, y, z = 0]) => x * wave[0] + y * wave[1] + z * wave[2]);
    return sum([0, 0.25].map((lag) => square(sum(turns.map((angle) => cosTurns(angle - lag)))))) / sites.length;
  };
  return halfShellsWithin(FIRST_PEAKS / meanSpacing(system), sidesOf(system))
    .flatMap(({ waves }) => waves)
    .filter((wave) => height(wave) > Math.max(BRAGG.share * sites.length, BRAGG.height));
}

const found = new WeakMap<number[], Wave[]>();

export function braggPeaks(system: Start): BraggPeaks {
  const { start, startPositions, atoms, box } = system;
  if (startPositions) {
    const waves = found.get(startPositions) ?? peaksIn(system);
    found.set(startPositions, waves);
    return { waves, strength: 1 };
  }
  const lattice = latticeNamed(start);
  if (!lattice) return { waves: [], strength: 1 };
  const [x = 0, y = 0, z = 0] = tilingOf(lattice, atoms, box) ?? [];
  return { waves: lattice.peaks.map((n) => [x * n[0], y * n[1], z * n[2]]), strength: lattice.strength };
}

export function startsAsCrystal(system: Start): boolean {
  return braggPeaks(system).waves.length > 0;
}

/**
 * A liquid's S(k) stays below `height` at every k, and a crystal's order stays above `order`, even just before it melts.
 * The first limit decides in a small box, and the second in a large one.
 */
const MELTING = { height: 2.8, order: 0.07 };

/** Whether a crystal's order, which is S(G) over that of the perfect lattice, has fallen to a liquid's. */
export function hasMelted(order: number, system: Start): boolean {
  const perfectHeight = braggPeaks(system).strength * system.atoms;
  // So few atoms that a perfect lattice is hardly above a liquid count as melted at half its height.
  return order < clamp(MELTING.height / perfectHeight, MELTING.order, 1 / 2);
}
