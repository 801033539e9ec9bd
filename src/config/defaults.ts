// The defaults that are worked out from other settings.
import { PARAMETER_NAMES, PARAMETERS, type Parameters } from "../model/factors/list.js";
import { aspectOf, MOST_ASPECT } from "../physics/box.js";
import { startsAsCrystal } from "../physics/crystal.js";
import { isFermionic, observes, type IsotopeName, type System, type WaveFunctionName } from "../physics/helium.js";
import { latticeNamed } from "../physics/lattices.js";
import { clamp, range } from "../support/arrays.js";
import { square } from "../support/portable-math.js";

/** A twist average has a walker for each twist. Its error bar needs so many; and one twist misses it by about this much, in K. */
export const TWISTS = { fewest: 16, usual: 32, scatter: 0.02 };

/** What a default may depend on: the settings above it in the schema, those that were given, and the machine. */
export interface Context extends System {
  /** The wave function, if the user has named one. */
  named?: WaveFunctionName;
  sweeps?: number;
  targetError?: number;
  threads: number;
  cores: number;
}

/** What the user has given, when the wave function is chosen. */
type Given = Partial<Omit<System, "start" | "potential"> & Parameters> & { start?: string };

function isCrystal(given: Given): boolean {
  const { start = "liquid", startPositions, atoms = 0, density, dimensions = 3, box = [1, 1, 1] } = given;
  if (!startPositions) return latticeNamed(start) !== undefined;
  // A start that does not fit its other settings is refused later, with the cause.
  const isWhole =
    startPositions.length === atoms * dimensions && (given.box ?? range(dimensions, () => 1)).length === dimensions;
  if (!isWhole || density === undefined || aspectOf(box) > MOST_ASPECT) return false;
  return startsAsCrystal({ start: "positions", startPositions, atoms, density, dimensions, box: given.box });
}

/**
 * Helium-4 gets a wave function of bosons, and helium-3 one of fermions. The exact methods take the Jastrow function
 * where they can, since its energy has none of the shadows' noise. In a crystal it ties each atom to a site, which
 * serves helium-3 too: exchange is worth millikelvins there.
 */
export function usualWaveFunction(given: Given): WaveFunctionName {
  const { method = "vmc", isotope, polarized, spinUp, twist, backflow, eta, likePair } = given;
  const withShadows = isotope === "he4" ? "swf" : "fswf";
  if (method === "vmc") return withShadows;
  const asksForShadows = PARAMETER_NAMES.some((name) => PARAMETERS[name].needsShadows && given[name] !== undefined);
  // A path that is cut open for n(k) exchanges atoms, so it cannot tie them to sites.
  if (method === "pigs" && (asksForShadows || (isCrystal(given) && observes(given, "nk")))) return withShadows;
  const asksForSpins = polarized === true || backflow === true || (spinUp ?? twist ?? eta ?? likePair) !== undefined;
  if (isotope === "he4" || (isCrystal(given) && !asksForSpins)) return "jastrow";
  return method === "dmc" ? "jsd" : "fswf";
}

/** Helium-3, unless a wave function of bosons was named. */
export function usualIsotope({ named }: Pick<Context, "named">): IsotopeName {
  return named && !isFermionic({ wavefunction: named }) ? "he4" : "he3";
}

/** Of the settings that were given. A config holds the parameters instead. */
export function usualCorrelations({
  method = "vmc",
  b,
  c1,
  c2,
  C,
}: Partial<Pick<System, "method" | "b" | "c1" | "c2" | "C">>): "optimized" | "simple" {
  return method !== "vmc" && (b ?? c1 ?? c2 ?? C) === undefined ? "optimized" : "simple";
}

export function usualWalkers({ threads, twist, targetError = Infinity }: Context): number {
  const twists = clamp(Math.ceil(square(TWISTS.scatter / targetError)), TWISTS.usual, 1024);
  return Math.max(threads, twist === "average" ? twists : 4);
}

/** 53 bits of the system's entropy. */
export function freshSeed(): number {
  const [high, low] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 11) * 0x1_0000_0000 + low;
}

/** Its sign sets its length. A path of bosons gets its step and its length from the pilot. */
export function isPathOfFermions(system: System): boolean {
  return system.method === "pigs" && isFermionic(system);
}
