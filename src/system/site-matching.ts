// Matches the atoms of a frame to the sites of their crystal. That gives their displacements, and the sites that are empty.
import { munkres } from "munkres";
import { mean, median, range, sum } from "../support/arrays.js";
import { cosTurns, square } from "../support/portable-math.js";
import { braggPeaks } from "./bragg-peaks.js";
import { frameOfSites, nearestImage, type Frame } from "./frame.js";
import { crystalSites, type Arrangement } from "./sites.js";
import type { Wave } from "./waves.js";

/** The lattice's offset is sought on a grid of this many points along each axis, this many mean spacings apart. It spans a cell. */
const OFFSETS = { count: 16, step: 0.125 };
/** An atom has changed its site if that has moved by more than this many mean spacings. Neighbouring sites are 1.1 apart. */
const HOP_DISTANCE = 0.6;

type Complex = [real: number, imaginary: number];

function phaseAt(turns: number): Complex {
  return [cosTurns(turns), cosTurns(turns - 0.25)];
}

/** Returns ρ_G = Σ_j e^{iG·r_j}. */
function densityWave([nx, ny, nz]: Wave, { atoms, sides: [width, depth, height = 1], positions }: Frame): Complex {
  const total: Complex = [0, 0];
  for (let i = 0; i < 3 * atoms; i += 3) {
    const turns = (nx * positions[i]) / width + (ny * positions[i + 1]) / depth + (nz * positions[i + 2]) / height;
    total[0] += cosTurns(turns);
    total[1] += cosTurns(turns - 0.25);
  }
  return total;
}

/** All lengths are in mean spacings. */
export interface Matching {
  /** The x, y and z of each atom's displacement from its site. Their mean is 0, since the lattice is free to move. */
  displacements: Float64Array;
  /** The positions of the sites that no atom has. */
  emptySites: number[][];
}

export class SiteMatcher {
  private readonly sites: Frame;
  private readonly peaks: Wave[];
  private readonly wavesOfSites: Complex[];

  constructor(system: Arrangement) {
    this.sites = frameOfSites(system, crystalSites(system));
    this.peaks = braggPeaks(system).waves;
    this.wavesOfSites = this.peaks.map((peak) => densityWave(peak, this.sites));
  }

  /** Returns the mean distance from a site to its nearest neighbour. */
  nearestDistance(): number {
    const { sites } = this;
    const distances = this.squaredDistances(sites, [0, 0, 0]).map((row, site) =>
      Math.sqrt(row.reduce((least, squared, other) => (other === site ? least : Math.min(least, squared)), Infinity)),
    );
    return Math.min(mean(distances), ...sites.sides);
  }

  /** Finds the shift t of the lattice at which its Bragg peaks are most in phase with the frame's: Re Σ ρ_G σ_G* e^{−iG·t}. */
  private offsetOf(frame: Frame): number[] {
    const { count, step } = OFFSETS;
    const layers = frame.sides.length === 2 ? 1 : count;
    const overlaps = new Float64Array(count * count * layers);
    this.peaks.forEach((peak, index) => {
      const [a, b] = densityWave(peak, frame);
      const [c, d] = this.wavesOfSites[index];
      const [xs, ys, zs] = peak.map((n, axis) =>
        range(count, (point) => phaseAt((-n * point * step) / (frame.sides[axis] ?? 1))),
      );
      const times = ([p, q]: Complex, [r, s]: Complex): Complex => [p * r - q * s, p * s + q * r];
      for (let z = 0, point = 0; z < layers; z++) {
        const ofLayer = times(times([a, b], [c, -d]), zs[z]);
        for (let y = 0; y < count; y++) {
          const [real, imaginary] = times(ofLayer, ys[y]);
          for (let x = 0; x < count; x++) overlaps[point++] += real * xs[x][0] - imaginary * xs[x][1];
        }
      }
    });
    const best = overlaps.reduce((leader, overlap, point) => (overlap > overlaps[leader] ? point : leader), 0);
    return [best, best / count, best / count / count].map((index) => step * (Math.floor(index) % count));
  }

  /** Returns the squared distance from each atom to each site of the shifted lattice. */
  private squaredDistances({ atoms, positions }: Frame, offset: number[]): Float32Array[] {
    const { sites } = this;
    const [width, depth, height = 1] = sites.sides;
    const all = new Float32Array(atoms * sites.atoms);
    return range(atoms, (atom) => {
      const [x, y, z] = offset.map((shift, axis) => positions[3 * atom + axis] - shift);
      const row = all.subarray(atom * sites.atoms, (atom + 1) * sites.atoms);
      for (let site = 0; site < row.length; site++)
        row[site] =
          square(nearestImage(x - sites.positions[3 * site], width)) +
          square(nearestImage(y - sites.positions[3 * site + 1], depth)) +
          square(nearestImage(z - sites.positions[3 * site + 2], height));
      return row;
    });
  }

  /**
   * Gives each atom a site of its own, such that the sum of the squared displacements is least. Taking each atom's nearest
   * site would cut off the tails of its motion, which in solid helium reach into its neighbours' cells.
   */
  match(frame: Frame): Matching {
    const { sites } = this;
    const offset = this.offsetOf(frame);
    const displacements = new Float64Array(3 * frame.atoms);
    const centre = frame.sides.map(() => 0);
    const empty = new Set(range(sites.atoms, (site) => site));
    for (const [atom, site] of munkres(this.squaredDistances(frame, offset))) {
      empty.delete(site);
      frame.sides.forEach((side, axis) => {
        const shift = frame.positions[3 * atom + axis] - offset[axis] - sites.positions[3 * site + axis];
        displacements[3 * atom + axis] = nearestImage(shift, side);
        centre[axis] += displacements[3 * atom + axis] / frame.atoms;
      });
    }
    return {
      displacements: displacements.map((shift, index) => shift - (centre[index % 3] ?? 0)),
      emptySites: [...empty].map((site) =>
        frame.sides.map((side, axis) => {
          const coordinate = sites.positions[3 * site + axis] + offset[axis] + centre[axis];
          return coordinate - side * Math.floor(coordinate / side);
        }),
      ),
    };
  }

  /** Counts the atoms that are on another site in the later of two frames of one Markov chain. */
  countHops(earlier: Frame, later: Frame): number {
    const [from, to] = [earlier, later].map((frame) =>
      this.match(frame).displacements.map((shift, index) => frame.positions[index] - shift),
    );
    // Most atoms have stayed, so the median of their sites' shifts is the drift of the whole lattice.
    const shifts = range(3, (axis) => range(later.atoms, (atom) => to[3 * atom + axis] - from[3 * atom + axis]));
    const drift = shifts.map(median);
    const squares = range(later.atoms, (atom) => sum(shifts.map((along, axis) => square(along[atom] - drift[axis]))));
    return squares.filter((squared) => squared > square(HOP_DISTANCE)).length;
  }
}
