// The sites about which a crystal's atoms vibrate.
import { clamp, range } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import type { Space } from "./geometry.js";
import { latticeNamed, latticeSites, tilingOf, type Site } from "./lattices.js";
import { potentialOf, soleSpecies, type System } from "./system.js";
import { squaredLength } from "./waves.js";

/**
 * A given frame relaxes in a fixed number of `steps`. In each an atom keeps `momentum` of its last step, which speeds up the long
 * waves, and adds `rate` times its force. It moves by no more than `longest` mean spacings along an axis.
 */
const RELAXATION = { steps: 300, momentum: 0.85, rate: 0.02, longest: 0.02 };
/** Atoms repel each other up to `range` mean spacings. Only pairs that start within `listed` spacings are considered. */
const REPULSION = { range: 1.7, listed: 2.4 };

/** The part of a system that decides where its atoms start. */
export type Arrangement = Space & Pick<System, "start">;

/** Returns the positions that a run was given to start from. */
export function givenSites({ start: { positions = [] }, geometry: { dimensions } }: Arrangement): Site[] {
  return range(positions.length / dimensions, (atom) => positions.slice(dimensions * atom, dimensions * (atom + 1)));
}

/** Returns the separation of two positions by the minimum-image convention. */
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
function relaxed(system: Arrangement): Site[] {
  const sides = system.geometry.sides.map((side) => side / system.spacing);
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

/** Returns each atom's site, as fractions of the box's sides. They go sublattice by sublattice, so each spin gets whole ones. */
export function crystalSites(system: Arrangement): Site[] {
  const { start, atoms, geometry } = system;
  if (start.positions) {
    const sites = relaxedFrames.get(start.positions) ?? relaxed(system);
    relaxedFrames.set(start.positions, sites);
    return sites;
  }
  const lattice = latticeNamed(start.name);
  const cells = lattice && tilingOf(lattice, atoms, geometry.sideRatios);
  return cells ? lattice.basis.flatMap((site) => latticeSites([site], cells)) : [];
}

/** This is α a² in solid helium, for the mean spacing a. Its atoms are held by their neighbours' cores, and not by a well. */
const QUANTUM_STIFFNESS = 5.4;
/** Nosanow's factor takes this share of an Einstein oscillator's α. The pair factor does the rest. */
const EINSTEIN_SHARE = 0.6;

/** Guesses α in Nosanow's factor, in Å⁻², from the well that an atom's close-packed neighbours make. It is at least helium's. */
export function guessNosanow(system: System): number {
  const { dimensions } = system.geometry;
  const neighbours = dimensions === 2 ? 6 : 12;
  const distance = dimensions === 2 ? 1.075 : 1.122;
  const r = distance * system.spacing;
  const { slope } = potentialOf(system);
  const curvature = (slope(1.01 * r) - slope(0.99 * r)) / (0.02 * r);
  const spring = (neighbours * (curvature + ((dimensions - 1) * slope(r)) / r)) / dimensions;
  const einstein = Math.sqrt(Math.max(spring, 0) / (8 * soleSpecies(system).diffusion));
  return Math.min(Math.max(EINSTEIN_SHARE * einstein, QUANTUM_STIFFNESS / square(system.spacing)), 1000);
}
