import fc from "fast-check";
import { resolveConfig } from "../../src/config/resolve.js";
import { sidesOf } from "../../src/physics/box.js";
import { range } from "../../src/support/arrays.js";
import { closedCounts, shellsHolding } from "../../src/system/fermi-sea.js";
import { createModel, distance, type Model, type Point } from "../oracle/model.js";
import { createRandom, type Random } from "./random.js";

/** In Å: nearer than this, particles are never sampled. */
const CORE = { atoms: 1.8, shadows: 2.4 };

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 100 }).map((n) => min + ((max - min) * n) / 100);

const ratios = (dimensions: number) => fc.array(between(1, 1.8), { minLength: dimensions, maxLength: dimensions });

/** Cubes, squares and rectangular boxes, at liquid densities. */
const boxes = fc.oneof(
  fc.record({ dimensions: fc.constant(3), density: between(0.012, 0.022) }),
  fc.record({ dimensions: fc.constant(3), density: between(0.012, 0.022), box: ratios(3) }),
  fc.record({
    dimensions: fc.constant(2),
    density: between(0.03, 0.06),
    box: fc.option(ratios(2), { nil: undefined, freq: 3 }),
  }),
);

/** Of no symmetry, so that no waves tie; and beyond half a turn. */
export function randomTwist(random: Random, dimensions: number) {
  return range(dimensions, () => 3 * random.uniform() - 1.5);
}

/** Any counts at a twist, and otherwise those of closed shells. The paper's techniques need two atoms of each spin. */
function spinsIn(box, settings, random: Random) {
  const fewest = settings.technique && !settings.twist ? 2 : 1;
  const closed = closedCounts(shellsHolding(20, sidesOf({ ...box, atoms: 1 })));
  const counts = (settings.twist ? range(20, (k) => k + 1) : closed).filter((count) => count >= fewest && count <= 21);
  const [up, down] = range(2, () => counts[Math.floor(random.uniform() * counts.length)]);
  return [{ atoms: up, polarized: true }, { atoms: 2 * up }, { atoms: up + down, spinUp: up }][
    Math.floor(3 * random.uniform())
  ];
}

/** Any system with the given settings, where `twist: "random"` stands for any twist. */
function systems(settings) {
  const bosons = ["jastrow", "swf"].includes(settings.wavefunction);
  const shadows = { c1: fc.oneof(fc.constant(0), between(0, 0.15)), c2: between(0.85, 1), C: between(0.1, 1.2) };
  const parameters = fc.record({
    isotope: fc.constantFrom("he3", "he4"),
    mass: fc.option(between(2, 6), { nil: undefined, freq: 2 }),
    potential: fc.constantFrom("hfdhe2", "hfd-b", "hfd-b3", "lennard-jones", "none"),
    b: between(1, 3.1),
    exponent: fc.oneof(fc.constant(5), between(4, 7)),
    ...(settings.wavefunction.endsWith("swf") && shadows),
  });
  return fc
    .tuple(boxes, parameters, fc.constantFrom(1, 2, 3, 5, 8, 13, 16, 31), fc.nat())
    .map(([box, values, atoms, seed]) => {
      const random = createRandom(seed);
      const size = bosons ? { atoms } : spinsIn(box, settings, random);
      const twist = settings.twist && randomTwist(random, box.dimensions);
      return resolveConfig({ technique: "naive", seed: 1, ...box, ...size, ...values, ...settings, twist }, 1);
    });
}

/** Checks a property on seeded random systems. It gets the config, the oracle's model of it, and random numbers. */
export function forAllSystems(settings, numRuns: number, check: (config, model: Model, random: Random) => void) {
  const property = fc.property(systems(settings), fc.nat(), (config, seed) =>
    check(config, createModel(config), createRandom(seed)),
  );
  fc.assert(property, { seed: 2014, numRuns, endOnFailure: true, includeErrorInReport: true });
}

/** A position for particle i, outside the cores of the others: anywhere for an atom, near its atom for a shadow. */
export function freePosition(model: Model, random: Random, layers: Point[][], layer: number, i: number): Point {
  const core = layer === 0 ? CORE.atoms : CORE.shadows;
  const centre = layers[0][i];
  for (let width = 0.8; ; width *= 1.02) {
    const along = (axis: number) =>
      centre ? centre[axis] + width * random.normal() : model.sides[axis] * random.uniform();
    const position: Point = [along(0), along(1), model.system.dimensions === 2 ? 0 : along(2)];
    if (layers[layer].every((other, j) => j === i || distance(position, other, model.sides) > core)) return position;
  }
}

/** Random positions for the atoms and for each set of shadows. */
export function randomLayers(model: Model, random: Random, count: number): Point[][] {
  const layers: Point[][] = Array.from({ length: count }, () => []);
  layers.forEach((positions, layer) => {
    for (let i = 0; i < model.system.atoms; i++) positions.push(freePosition(model, random, layers, layer, i));
  });
  return layers;
}

export function shifted(position: Point, axis: number, by: number): Point {
  return position.with(axis, position[axis] + by) as unknown as Point;
}

/** The same positions with the first two exchanged. */
export function exchanged([first, second, ...rest]: readonly Point[]): Point[] {
  return [second, first, ...rest];
}

/** Whether the first two particles are alike. */
export function canExchange({ spins, system }: Model): boolean {
  return (spins.at(0)?.length ?? system.atoms) > 1;
}
