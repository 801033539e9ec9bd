// How far a walker's particles have moved: in a liquid, the test of whether it has forgotten where it was.
import { GRID } from "../model/constants.js";
import { meanSpacing, sidesOf, type Box } from "../physics/box.js";
import { hasPath, type System } from "../physics/helium.js";
import { totalOf } from "../statistics/series.js";
import { mean, median, range, sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import type { Landmark, WalkerState } from "./state.js";

/**
 * A liquid's configuration is a new one once half its particles have moved this far, as a squared distance over
 * the squared mean spacing. Rattling in a crystal's or a glass's cage reaches about 0.1.
 */
export const RENEWED = 0.5;

/** The median squared displacement, over the squared mean spacing, of the set of particles that has moved least. */
export interface Travel {
  particles: "atoms" | "shadows" | "paths";
  squaredDistance: number;
  /** The sweeps of the atoms that it took. */
  sweeps: number;
}

/** The sweeps of its atoms that have led to a walker's snapshot. */
export function atomSweepsOf({ warmupSweeps, series }: WalkerState, atoms: number): number {
  return warmupSweeps + (series ? totalOf([series], "AtomMoves") / atoms : 0);
}

/** Leaves a landmark whenever the sweeps have doubled. The older one then starts the last half or more of the chain. */
export function leaveLandmark(state: WalkerState, sweeps: number, positions: () => Int32Array): void {
  const last = state.landmarks?.at(-1);
  if (last && (sweeps === last.sweeps || sweeps < 2 * last.sweeps)) return;
  state.landmarks = [...(last ? [last] : []), { sweeps, positions: positions() }];
}

/** About the centre of mass, which a frozen set of particles is still free to move. */
function medianSquaredShift(from: Int32Array, to: Int32Array, box: Box): number {
  const shifts = sidesOf(box).map((side, axis) => {
    const along = range(box.atoms, (particle) => (to[3 * particle + axis] - from[3 * particle + axis]) | 0);
    const centre = mean(along);
    return along.map((shift) => side * (shift - centre));
  });
  const squares = range(box.atoms, (particle) => sum(shifts.map((along) => square(along[particle]))));
  return median(squares) / square(GRID * meanSpacing(box));
}

function travelBetween(from: Landmark, to: Landmark, box: System): Travel {
  const { atoms } = box;
  const layer = ({ positions }: Landmark, index: number): Int32Array =>
    positions.subarray(3 * atoms * index, 3 * atoms * (index + 1));
  // A path's middle and its ends stand for all its slices.
  const shifts = range(hasPath(box) ? 3 : from.positions.length / atoms / 3, (index) =>
    medianSquaredShift(layer(from, index), layer(to, index), box),
  );
  const squaredDistance = Math.min(...shifts);
  return {
    particles: hasPath(box) ? "paths" : shifts[0] === squaredDistance ? "atoms" : "shadows",
    squaredDistance,
    sweeps: to.sweeps - from.sweeps,
  };
}

/** Since a walker's older landmark. A single atom has no neighbour to move past, and so has no travel. */
export function travelOf(state: WalkerState, box: System, positions = state.snapshot?.positions): Travel | undefined {
  const from = state.landmarks?.at(0);
  return from && positions && box.atoms > 1
    ? travelBetween(from, { sweeps: atomSweepsOf(state, box.atoms), positions }, box)
    : undefined;
}
