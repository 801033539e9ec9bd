import fc from "fast-check";
import { resolveConfig } from "../../src/config/resolve.js";
import { createModel, distance, type Model, type Point } from "../oracle/model.js";
import { createRandom, type Random } from "./random.js";

/** In Å: nearer than this, particles are never sampled. */
const CORE = { atoms: 1.8, shadows: 2.4 };

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 100 }).map((n) => min + ((max - min) * n) / 100);

/** Any system with the given settings. No size is a multiple of the SIMD width, but for two of the bosons'. */
function systems(settings) {
  const bosons = ["jastrow", "swf"].includes(settings.wavefunction);
  const sizes = bosons
    ? [1, 2, 3, 5, 8, 13, 16, 31].map((atoms) => ({ atoms }))
    : [{ atoms: 14 }, { atoms: 38 }, { atoms: 7, polarized: true }, { atoms: 19, polarized: true }];
  // The smallest boxes have no two atoms of one spin, which the paper's techniques need.
  if (!bosons && !settings.technique) sizes.push({ atoms: 2 }, { atoms: 1, polarized: true });
  const shadows = { c1: fc.oneof(fc.constant(0), between(0, 0.15)), c2: between(0.85, 1), C: between(0.1, 1.2) };
  const parameters = fc.record({
    isotope: fc.constantFrom("he3", "he4"),
    potential: fc.constantFrom("hfdhe2", "hfd-b", "lennard-jones", "none"),
    density: between(0.012, 0.022),
    b: between(1, 3.1),
    exponent: fc.oneof(fc.constant(5), between(4, 7)),
    ...(settings.wavefunction.endsWith("swf") && shadows),
  });
  return fc
    .tuple(fc.constantFrom(...sizes), parameters)
    .map(([size, values]) => resolveConfig({ technique: "naive", seed: 1, ...size, ...values, ...settings }, 1));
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
    const along = (axis: number) => (centre ? centre[axis] + width * random.normal() : model.length * random.uniform());
    const position: Point = [along(0), along(1), along(2)];
    if (layers[layer].every((other, j) => j === i || distance(position, other, model.length) > core)) return position;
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
