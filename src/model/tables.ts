// Functions of the pair distance as the kernel's tables, which end in a zero for half the box and beyond.
import { shortestSide } from "../physics/box.js";
import type { System } from "../physics/helium.js";
import type { Radial } from "../physics/pseudopotentials.js";
import { clamp, range } from "../support/arrays.js";
import { log, powerOfTwo } from "../support/portable-math.js";
import { GRID, SPLINE_BITS, STEP_BITS, TABLE_OCTAVES } from "./constants.js";

/** In Å. Tables are flat below this distance, and splines within ±LARGEST, so that no sum of squares overflows. */
const CLOSEST = 0.05;
const LARGEST = 1e12;
/** Beyond this a pseudopotential grows only logarithmically: e^−u is 0 either way, and its row's sum keeps its digits. */
const SOFT_LIMIT = 1000;
const PIECES = TABLE_OCTAVES << SPLINE_BITS;

/** The distance, in Å, at a fraction of the way through a piece. `unit` is the grid's spacing. */
function distanceAt(piece: number, fraction: number, unit: number): number {
  const perOctave = 1 << SPLINE_BITS;
  const squared = powerOfTwo(piece >> SPLINE_BITS) * (1 + ((piece % perOctave) + fraction) / perOctave);
  return Math.max(unit * Math.sqrt(squared), CLOSEST);
}

/** For each piece, the four coefficients of the cubic through f at 0, ¼, ¾ and 1 of it, the Chebyshev points. */
function cubics(system: System, f: Radial): Float64Array {
  const unit = shortestSide(system) / GRID;
  const coefficients = new Float64Array(4 * (PIECES + 1));
  let start = f(distanceAt(0, 0, unit));
  for (let piece = 0; piece < PIECES; piece++) {
    coefficients[4 * piece] = start;
    if (distanceAt(piece, 1, unit) === CLOSEST) continue;
    const end = f(distanceAt(piece, 1, unit));
    const a = f(distanceAt(piece, 0.25, unit)) - start;
    const b = f(distanceAt(piece, 0.75, unit)) - start;
    const c = end - start;
    coefficients[4 * piece + 1] = 8 * a - (8 * b) / 3 + c;
    coefficients[4 * piece + 2] = (-56 * a + 40 * b - 16 * c) / 3;
    coefficients[4 * piece + 3] = (32 * (a - b) + 16 * c) / 3;
    start = end;
  }
  return coefficients;
}

function softened(u: number): number {
  return u > SOFT_LIMIT ? SOFT_LIMIT * (1 + log(u / SOFT_LIMIT)) : u;
}

/**
 * A pseudopotential's value in the middle of each step. A run's start would wait for so
 * many calls of u, so the values come from cubics. Well below the soft limit they err far less than a step does.
 */
export function stepsOf(system: System, u: Radial): Float32Array {
  const steps = 1 << (STEP_BITS - SPLINE_BITS);
  const table = new Float32Array(steps * PIECES + 1);
  const p = cubics(system, (r) => softened(u(r)));
  for (let entry = 0; entry < table.length; entry++) {
    const k = 4 * Math.floor(entry / steps);
    const t = ((entry % steps) + 0.5) / steps;
    table[entry] = p[k] + t * (p[k + 1] + t * (p[k + 2] + t * p[k + 3]));
  }
  return table;
}

/** A spline, whose variable is the bits of r² that its index leaves over. */
export function splineOf(system: System, f: Radial): Float32Array {
  const coefficients = cubics(system, (r) => clamp(f(r), -LARGEST, LARGEST));
  const scales = range(4, (degree) => powerOfTwo(degree * (SPLINE_BITS - 23)));
  return new Float32Array(coefficients.map((value, index) => value * scales[index % 4]));
}
