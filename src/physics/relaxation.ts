// How fast imaginary time damps what a trial function gets wrong. That sets the steps and the lengths of the exact methods.
import { log } from "../support/portable-math.js";
import { meanSpacing, sidesOf } from "./box.js";
import { startsAsCrystal } from "./crystal.js";
import { diffusionOf, observes, timeUnit, type System } from "./helium.js";
import { halfShellsWithin, type Shell } from "./waves.js";

/** Liquid helium-4's kinetic energy per atom times its a²/D, rounded up. */
const KINETIC_TIMES_UNIT = 32;
/** Over the time scale: the energy of two rotons. No disturbance of short range decays more slowly. */
const SHORT_RANGE_GAP = 34;
/** The speed of transverse sound in solid helium, times ħ, over the kinetic energy and the spacing. Stiffer solids have more. */
const SHEAR_SPEED = 0.22;
/** In a box of more atoms than this, the longest waves have a share of the energy that falls as 1/N. */
const SMALL_BOX = 64;

/**
 * The time in which an atom's surroundings change, in K⁻¹. In helium that is a²/D, in which it crosses a spacing. A heavy or
 * tightly packed atom meets its neighbours' walls sooner, as its kinetic energy shows, which is in K.
 */
export function timeScaleOf(system: System, kinetic: number): number {
  return Math.min(timeUnit(system), KINETIC_TIMES_UNIT / Math.max(kinetic, 1e-9));
}

/** The box's longest waves, one of each ±k. */
export function longestWaves(system: System): Shell {
  const sides = sidesOf(system);
  return halfShellsWithin((2.01 * Math.PI) / Math.max(...sides), sides)[0];
}

/** The lowest excitation energies that a uniform disturbance has, in K. */
export interface Gaps {
  shortRange: number;
  /** That of two of the longest sound waves, with opposite momenta. */
  longWave: number;
}

/**
 * Finds the gaps from the kinetic energy and from S(k) of the longest waves. Their energy is Feynman's Dk²/S(k), which is
 * tight for long waves. A crystal also has shear waves, which are slower and which S(k) does not see.
 */
export function gapsOf(system: System, kinetic: number, structure: number): Gaps {
  const { squared } = longestWaves(system);
  const feynman = (diffusionOf(system) * squared) / Math.max(structure, 1e-9);
  const shear = SHEAR_SPEED * Math.max(kinetic, 1e-9) * meanSpacing(system) * Math.sqrt(squared);
  return {
    shortRange: SHORT_RANGE_GAP / timeScaleOf(system, kinetic),
    longWave: 2 * (startsAsCrystal(system) ? Math.min(feynman, shear) : feynman),
  };
}

/** The decays, each by a factor e, that the longest waves are spared because so little of the energy is theirs. */
function sparedDecays({ atoms }: System): number {
  return log(Math.max(atoms / SMALL_BOX, 1));
}

/** By how many factors e an error of the energy, or of the potential energy, decays within a time in K⁻¹. */
export function decaysWithin(time: number, system: System, { shortRange, longWave }: Gaps): number {
  return Math.min(shortRange * time, longWave * time + sparedDecays(system));
}

/** The time in K⁻¹ that so many decays take. If S(k) is wanted, its longest waves are spared none. */
export function timeForDecays(decays: number, system: System, { shortRange, longWave }: Gaps): number {
  const ofLongWaves = observes(system, "sk") ? decays + 1 : decays - sparedDecays(system);
  return Math.max(decays / shortRange, ofLongWaves / longWave);
}
