// A droplet in open space. The kernel knows only periodic boxes, so it gets one that is too large for any pair to feel.
import { GRID } from "../kernel/constants.js";
import { dot, mean, range } from "../support/arrays.js";
import { pow } from "../support/portable-math.js";
import { nearestImage } from "./frame.js";
import type { Geometry, Space } from "./geometry.js";
import type { Site } from "./lattices.js";

/** Returns the radius in Å of a ball that holds a number of atoms at their natural spacing. */
export function dropletRadius({ atoms, spacing }: Pick<Space, "atoms" | "spacing">): number {
  return spacing * pow((3 * atoms) / (4 * Math.PI), 1 / 3);
}

/**
 * Atoms are followed this far beyond a droplet's surface, in Å: a fixed distance, and one that falls as 1/N, since a small
 * droplet is weakly bound and has a long tail. A run whose atoms get farther is not reliable.
 */
const MARGIN = { fixed: 13, timesAtoms: 170 };

/** Returns the space of a droplet. The bulk liquid's density, in Å⁻³, only sets its natural length. */
export function dropletSpace(atoms: number, bulkDensity: number): Space {
  const spacing = pow(bulkDensity, -1 / 3);
  const side = 4 * (dropletRadius({ atoms, spacing }) + MARGIN.fixed + MARGIN.timesAtoms / atoms);
  const sides = [side, side, side];
  return {
    atoms,
    spacing,
    geometry: { boundary: "droplet", dimensions: 3, sides, shortestSide: side, density: bulkDensity },
  };
}

/** Returns the distance from the centre, in Å, within which no two atoms can be half the box apart. One beyond it has evaporated. */
export function dropletReach({ shortestSide }: Geometry): number {
  return shortestSide / 4;
}

/** A first configuration's atoms are this many spacings apart, as they are in a droplet of middling size. */
const FIRST_SPACING = 1.15;

/** Returns the points of a cubic grid that lie nearest to the origin, one for each atom, in Å. */
export function ballOfSites(space: Space): Site[] {
  const step = FIRST_SPACING * space.spacing;
  const half = Math.ceil(dropletRadius(space) / space.spacing) + 1;
  const line = range(2 * half + 1, (index) => step * (index - half));
  const grid = line.flatMap((x) => line.flatMap((y) => line.map((z) => [x, y, z])));
  return grid.sort((a, b) => dot(a, a) - dot(b, b)).slice(0, space.atoms);
}

/** Moves some points so that their mean is the origin. */
export function centred(points: readonly Site[]): number[][] {
  const centre = range(3, (axis) => mean(points.map((point) => point[axis])));
  return points.map((point) => point.map((coordinate, axis) => coordinate - centre[axis]));
}

/** Returns the positions of all particles of a snapshot in Å, from the centre of the atoms, which come first. */
export function positionsInDroplet({ atoms, geometry }: Space, steps: Int32Array): number[][] {
  const fromFirst = range(steps.length / 3, (particle) =>
    range(3, (axis) => (geometry.shortestSide * nearestImage(steps[3 * particle + axis] - steps[axis], GRID)) / GRID),
  );
  const [first] = centred(fromFirst.slice(0, atoms));
  return fromFirst.map((point) => point.map((coordinate, axis) => coordinate + first[axis]));
}
