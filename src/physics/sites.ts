// The sites about which a crystal's atoms vibrate.
import { clamp, range } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { meanSpacing, sidesOf } from "./box.js";
import { diffusionOf, type System } from "./helium.js";
import { latticeNamed, latticeSites, tilingOf, type Site } from "./lattices.js";
import { potentialOf } from "./potentials.js";
import { squaredLength } from "./waves.js";

/**
 * A given frame relaxes in so many steps. In each an atom keeps `momentum` of its last step, which speeds up the long
 * waves, and adds `rate` times its force. It moves by no more than `longest` mean spacings along an axis.
 */
const RELAXATION = { steps: 300, momentum: 0.85, rate: 0.02, longest: 0.02 };
/** In mean spacings: atoms repel each other up to `range`, and those that start within `listed` may come that near. */
const REPULSION = { range: 1.7, listed: 2.4 };

/** The settings that decide where the atoms start. */
export type Start = Pick<System, "start" | "startPositions" | "atoms" | "density" | "dimensions" | "box">;

/** The positions that a run was given. */
export function givenSites({ startPositions = [], dimensions }: Start): Site[] {
  return range(startPositions.length / dimensions, (atom) =>
    startPositions.slice(dimensions * atom, dimensions * (atom + 1)),
  );
}

/** The separation of two positions, to the nearest image. */
function separation(first: readonly number[], second: readonly number[], sides: readonly number[]): number[] {
  return sides.map((side, axis) => first[axis] - second[axis] - side * Math.round((first[axis] - second[axis]) / side));
}

function neighboursIn(positions: readonly number[][], sides: readonly number[]): [first: number, second: number][] {
  return positions.flatMap((own, first) =>
    range(first, (second): [number, number] => [first, second]).filter(
      ([, second]) => squaredLength(separation(own, positions[second], sides)) < square(REPULSION.listed),
    ),
  );
}

/**
 * A frame of a quantum crystal has every atom far from its site. Damped motion under a soft repulsion takes that
 * motion out, whatever the lattice, and leaves a perfect lattice as it is.
 */
function relaxed(system: Start): Site[] {
  const sides = sidesOf(system).map((side) => side / meanSpacing(system));
  const positions = givenSites(system).map((site) => site.map((coordinate, axis) => coordinate * sides[axis]));
  const neighbours = neighboursIn(positions, sides);
  // A pair that is half the box apart has two nearest images, so it must feel no force.
  const squaredRange = square(Math.min(REPULSION.range, ...sides.map((side) => side / 2)));
  const { steps, momentum, rate, longest } = RELAXATION;
  const velocities = positions.map((position) => position.map(() => 0));
  for (let step = 0; step < steps; step++) {
    const forces = positions.map((position) => position.map(() => 0));
    for (const [first, second] of neighbours) {
      const apart = separation(positions[first], positions[second], sides);
      const squared = squaredLength(apart);
      const strength = square(Math.max(1 / squared - 1 / squaredRange, 0)) / squared;
      apart.forEach((component, axis) => {
        forces[first][axis] += strength * component;
        forces[second][axis] -= strength * component;
      });
    }
    forces.forEach((force, atom) =>
      force.forEach((component, axis) => {
        velocities[atom][axis] = clamp(momentum * velocities[atom][axis] + rate * component, -longest, longest);
        positions[atom][axis] += velocities[atom][axis];
      }),
    );
  }
  return positions.map((position) => position.map((coordinate, axis) => coordinate / sides[axis]));
}

const relaxedFrames = new WeakMap<number[], Site[]>();

/** Each atom's site, in the box's sides. A lattice's go sublattice by sublattice, so that each spin gets whole ones. */
export function crystalSites(system: Start): Site[] {
  const { start, startPositions, atoms, box } = system;
  if (startPositions) {
    const sites = relaxedFrames.get(startPositions) ?? relaxed(system);
    relaxedFrames.set(startPositions, sites);
    return sites;
  }
  const lattice = latticeNamed(start);
  const cells = lattice && tilingOf(lattice, atoms, box);
  return cells ? lattice.basis.flatMap((site) => latticeSites([site], cells)) : [];
}

/** α a² of solid helium, for the mean spacing a. Its atoms are held by their neighbours' cores, and not by a well. */
const QUANTUM_STIFFNESS = 5.4;
/** The share of an Einstein oscillator's α that Nosanow's factor takes. The pair factor does the rest. */
const EINSTEIN_SHARE = 0.6;

/** A first guess at α in Nosanow's factor, in Å⁻²: that of an atom in the well of its close-packed neighbours, or helium's. */
export function guessNosanow(system: System): number {
  const [neighbours, distance] = system.dimensions === 2 ? [6, 1.075] : [12, 1.122];
  const r = distance * meanSpacing(system);
  const { slope } = potentialOf(system);
  const curvature = (slope(1.01 * r) - slope(0.99 * r)) / (0.02 * r);
  const spring = (neighbours * (curvature + ((system.dimensions - 1) * slope(r)) / r)) / system.dimensions;
  const einstein = Math.sqrt(Math.max(spring, 0) / (8 * diffusionOf(system)));
  return Math.min(Math.max(EINSTEIN_SHARE * einstein, QUANTUM_STIFFNESS / square(meanSpacing(system))), 1000);
}
