// The recipes for the shipped sets of crystals.
import { resolveConfig } from "../../src/config/resolve.js";
import type { Settings } from "../../src/config/schema.js";
import { pow } from "../../src/support/portable-math.js";
import { densityUnit } from "../../src/system/geometry.js";
import type { ParameterName } from "../../src/wavefunctions/factors/list.js";
import { stretchedShadows } from "../../src/wavefunctions/presets.js";
import type { Family } from "../../src/wavefunctions/shipped-sets.js";
import { searchCrystal, type CrystalGoal } from "./crystal-search.js";

interface CrystalRecipe extends Pick<CrystalGoal, "rivals" | "samples"> {
  /** The settings include the parameters to start from, with which the crystal must hold at the first density. */
  system: Settings;
  /** Every parameter is optimised at the first density. Each other set starts from the nearest earlier one, scaled with the lattice. */
  densities: number[];
  /** The barrier against the rivals starts with one of these slopes at each density. */
  slopes: number[];
}

const ITERATIONS = { first: 50, others: 24 };
/** Only these change with the density, which keeps the sets close enough to be interpolated. */
const BY_DENSITY: ParameterName[] = ["pair", "triplet", "shadowPair", "C"];

/** Atoms' splines of about this shape suit every crystal of helium. */
const ATOMS = {
  pair: [0.3, 0.6, 0, -0.6, -0.9, -0.85, -0.7, -0.5, -0.33, -0.2, -0.12, -0.05],
  triplet: [0.7, 0.6, 0.4, 0.2, 0.08, 0.01],
};

/** Hard shadows would rather be close-packed. So those of bcc start with a bump between its second and third neighbours. */
function helium3(wavefunction: "aswf" | "fswf"): CrystalRecipe {
  const shadows = { c1: 0.04, c2: 0.73, C: 0.5, shadowRange: 6.4, shadowPair: [0, 0, 0, 0, 0, 0, 0, 0.8, 1.5] };
  return {
    system: { wavefunction, start: "bcc", atoms: 54, b: 2.9, exponent: 4.6, ...ATOMS, ...shadows },
    densities: [0.025, 0.0235, 0.029, 0.034],
    rivals: [{ start: "liquid" }, { start: "fcc", atoms: 108, wavefunction: "swf" }],
    slopes: [2, 0.05, 0.05, 0.05],
    samples: 2400,
  };
}

/** The densities run from just below melting to some 400 bar, in Å⁻³, or in Å⁻² in a plane. */
export const CRYSTAL_RECIPES: Record<string, CrystalRecipe> = {
  "swf-solid": {
    // The energy has a long, flat valley towards soft springs, so this search starts well along it.
    system: {
      ...{ wavefunction: "swf", start: "hcp", atoms: 180, b: 2.82, c1: 0.0525, c2: 0.841, C: 0.78, shadowRange: 7.8 },
      pair: [0.14, 0.45, -0.26, -0.8, -1, -0.95, -0.77, -0.555, -0.366, -0.23, -0.14, -0.085, -0.035, -0.005, 0],
      triplet: [0.69, 0.625, 0.39, 0.204, 0.075, 0.003, -0.019, -0.012, -0.005, -0.007],
      shadowPair: [0.5, 1.4, 1.4, 0.13, 0.61, 0.49, 0.375, 0.045, 0.24, -0.05],
    },
    densities: [0.029, 0.0275, 0.033, 0.04],
    rivals: [{ start: "liquid" }],
    slopes: [0.7, 1.5, 0.2, 0.2],
    samples: 2400,
  },
  "swf-2d-solid": {
    system: {
      wavefunction: "swf",
      start: "triangular",
      atoms: 120,
      b: 2.75,
      ...ATOMS,
      c1: 0.12,
      c2: 0.8,
      C: 0.6,
      shadowRange: 9.5,
    },
    densities: [0.075, 0.07, 0.085, 0.095],
    rivals: [{ start: "liquid" }],
    slopes: [1.5, 0.2, 0.2, 0.2],
    samples: 1600,
  },
  "fswf-solid": helium3("fswf"),
  "aswf-solid": helium3("aswf"),
};

/** Optimises a crystal's set at each of its densities. */
export function crystalSets(name: string): Family["sets"] {
  const { system, densities, rivals, slopes, samples } = CRYSTAL_RECIPES[name];
  const sets: Family["sets"] = [];
  for (const [index, density] of densities.entries()) {
    const nearest = sets.toSorted((a, b) => Math.abs(a.density - density) - Math.abs(b.density - density)).at(0);
    const stretch = pow((nearest?.density ?? density) / density, 1 / resolveConfig(system, 1).dimensions);
    const from = nearest && { ...nearest.parameters, ...stretchedShadows(nearest.parameters, stretch) };
    const config = resolveConfig({ ...system, ...from, density, seed: 1 }, 1);
    const goal = nearest
      ? { free: BY_DENSITY, iterations: ITERATIONS.others }
      : {
          free: ["b", "exponent", "c1", "c2", ...BY_DENSITY] as ParameterName[],
          iterations: ITERATIONS.first,
        };
    console.log(`${name}, ${density} ${densityUnit(config)}:`);
    sets.push({ density, parameters: searchCrystal(config, { ...goal, slope: slopes[index], rivals, samples }) });
  }
  return sets;
}
