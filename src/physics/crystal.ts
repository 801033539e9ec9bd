// The Bragg peaks of the crystal that a run starts from.
import { clamp, mean, sum } from "../support/arrays.js";
import { cosTurns, square } from "../support/portable-math.js";
import { meanSpacing, sidesOf } from "./box.js";
import { latticeNamed, tilingOf, type Site } from "./lattices.js";
import { crystalSites, givenSites, type Start } from "./sites.js";
import { halfShellsWithin, type Wave } from "./waves.js";

/** The first peaks of the close-packed lattices and of bcc lie below this, over the mean spacing. */
const FIRST_PEAKS = 7.7;
/** One configuration of a crystal has S(G) above this share of its atoms, and that of a liquid is seldom above this height. */
const BRAGG = { share: 0.1, height: 10 };

/** A relaxed lattice has peaks above this share of its atoms, where a frame of its crystal has a mean above this height. */
const RELAXED = { share: 0.7, height: 4.5 };

export interface BraggPeaks {
  /** As waves of the box, one of each ±G. A liquid has none. */
  waves: Wave[];
  /** The mean of S(G)/N that counts as perfect order. */
  strength: number;
}

/** S(k) of one configuration. */
function heightAt(wave: Wave, sites: readonly Site[]): number {
  const turns = sites.map(([x, y, z = 0]) => x * wave[0] + y * wave[1] + z * wave[2]);
  return sum([0, 0.25].map((lag) => square(sum(turns.map((angle) => cosTurns(angle - lag)))))) / sites.length;
}

/** The peaks of a given frame. One alone can be a liquid's chance, so a crystal needs two. */
function peaksIn(system: Start): Wave[] {
  const { atoms, dimensions } = system;
  const frame = givenSites(system);
  const waves = halfShellsWithin(FIRST_PEAKS / meanSpacing(system), sidesOf(system)).flatMap((shell) => shell.waves);
  const peaks = waves.filter((wave) => heightAt(wave, frame) > Math.max(BRAGG.share * atoms, BRAGG.height));
  if (peaks.length > 1) return peaks;
  if (BRAGG.share * atoms > BRAGG.height || atoms < BRAGG.height) return [];
  // So few atoms may be a crystal and still have no such peaks. Their frame then relaxes to a lattice, and is near to it.
  const ofSites = waves.filter((wave) => heightAt(wave, crystalSites(system)) > RELAXED.share * atoms);
  return ofSites.length >= dimensions && mean(ofSites.map((wave) => heightAt(wave, frame))) > RELAXED.height
    ? ofSites
    : [];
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
