// Makes the sets behind --correlations optimized: all families, or those that are named. The digits are reproducible.
import { readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { nodePlatform } from "../src/cluster/platform.js";
import type { Family } from "../src/config/optimized.js";
import { stretchedShadows } from "../src/config/presets.js";
import { resolveConfig } from "../src/config/resolve.js";
import type { Settings } from "../src/config/schema.js";
import { entriesOf } from "../src/model/factors/factor.js";
import { SPLINE_NAMES, type ParameterName, type Parameters } from "../src/model/factors/list.js";
import { densityUnit, shortestSide } from "../src/physics/box.js";
import { withPool, type Pool } from "../src/run/pool.js";
import { convergenceWarnings } from "../src/studies/optimize/convergence.js";
import { freeParameters } from "../src/studies/optimize/free-parameters.js";
import { isUsable } from "../src/studies/optimize/iteration.js";
import { describeSearch, search } from "../src/studies/optimize/search.js";
import { range } from "../src/support/arrays.js";
import { formatList } from "../src/support/format.js";

const FILE = "src/config/optimized-sets.json";
/** The least order of a solid, by the number of dimensions. In a plane the atoms stray further from their sites. */
const CRYSTAL: Record<number, number> = { 2: 0.12, 3: 0.25 };

interface Recipe {
  /** With the parameters to start from, if those are not the defaults. */
  system: Settings;
  /** The first gets every parameter optimised, and each other one its splines, from the first's: the energy is nearly quadratic in those, so the sets can be interpolated. */
  densities: number[];
  /** Of each search in turn at the first density; and of the one at each other. */
  sweeps: { first: number[]; others: number };
  signCost?: number;
  fromAtoms?: number;
}

/** From below the liquids' equilibrium to their freezing, and from the solid's melting to some 400 bar. */
const HELIUM_3 = [0.0165, 0.013, 0.0235];
const HELIUM_4 = [0.02186, 0.018, 0.0262];
const SOLID = [0.0329, 0.029, 0.04];
/** The same in two dimensions, in Å⁻². */
const FILM = [0.055, 0.04, 0.068];
const SOLID_FILM = [0.085, 0.075, 0.095];

const WITHOUT_SHADOWS = { first: [3e5], others: 1.5e5 };
const BACKFLOW = { first: [1.6e5], others: 3e4 };
const ASWF = { first: [1e6, 2e6], others: 1e6 };

const RECIPES: Record<string, Recipe> = {
  jastrow: { system: { wavefunction: "jastrow", atoms: 64 }, densities: HELIUM_4, sweeps: WITHOUT_SHADOWS },
  swf: { system: { wavefunction: "swf", atoms: 64 }, densities: HELIUM_4, sweeps: { first: [2e6, 7e6], others: 2e6 } },
  "swf-solid": {
    system: { wavefunction: "swf", atoms: 108, start: "fcc", b: 2.75, c1: 0.14, c2: 0.92, C: 1 },
    densities: SOLID,
    sweeps: { first: [7e5, 1.5e6], others: 1e6 },
  },
  "jastrow-2d": {
    system: { wavefunction: "jastrow", atoms: 40, dimensions: 2 },
    densities: FILM,
    sweeps: { first: [5e5], others: 3e5 },
  },
  "swf-2d": {
    system: { wavefunction: "swf", atoms: 40, dimensions: 2 },
    densities: FILM,
    sweeps: { first: [3e6, 8e6], others: 3e6 },
  },
  "swf-2d-solid": {
    system: { wavefunction: "swf", atoms: 56, start: "triangular", b: 2.8, c1: 0.14, c2: 0.87, C: 0.8 },
    densities: SOLID_FILM,
    sweeps: { first: [1e6, 2e6], others: 1e6 },
  },
  jsd: { system: { wavefunction: "jsd", atoms: 66 }, densities: HELIUM_3, sweeps: WITHOUT_SHADOWS },
  "jsd-polarized": {
    system: { wavefunction: "jsd", atoms: 57, polarized: true },
    densities: HELIUM_3,
    sweeps: WITHOUT_SHADOWS,
  },
  "jsd-backflow": { system: { wavefunction: "jsd", atoms: 66, backflow: true }, densities: HELIUM_3, sweeps: BACKFLOW },
  "jsd-backflow-polarized": {
    system: { wavefunction: "jsd", atoms: 33, polarized: true, backflow: true },
    densities: HELIUM_3,
    sweeps: BACKFLOW,
  },
  aswf: { system: { wavefunction: "aswf", atoms: 66 }, densities: HELIUM_3, sweeps: ASWF },
  "aswf-polarized": { system: { wavefunction: "aswf", atoms: 57, polarized: true }, densities: HELIUM_3, sweeps: ASWF },
  // The sign is mild in a small box, so these are made there, with the sign's cost of the sizes that they serve.
  fswf: {
    system: { atoms: 38, C: 1 },
    densities: HELIUM_3,
    sweeps: { first: [5e6, 2e7], others: 5e6 },
    signCost: 0.02,
  },
  "fswf-large": {
    system: { atoms: 38, C: 1.5 },
    densities: HELIUM_3,
    sweeps: { first: [3e6, 7e6], others: 3e6 },
    signCost: 0.2,
    fromAtoms: 246,
  },
  "fswf-polarized": {
    system: { atoms: 33, polarized: true, C: 1.5 },
    densities: HELIUM_3,
    sweeps: { first: [3e6, 6e6], others: 3e6 },
    signCost: 0.04,
  },
};

/** A larger box may have lengthened a spline. Zeros make the others as long, so that the sets can be interpolated. */
function padded(sets: Family["sets"]): Family["sets"] {
  return sets.map(({ density, parameters }) => {
    const splines = SPLINE_NAMES.filter((name) => parameters[name]).map((name) => {
      const entriesIn = (set: Parameters): number[] => entriesOf<number>(set[name]);
      const longest = Math.max(...sets.map((set) => entriesIn(set.parameters).length));
      return [name, range(longest, (k) => entriesIn(parameters).at(k) ?? 0)] as const;
    });
    return { density, parameters: { ...parameters, ...Object.fromEntries(splines) } };
  });
}

/** In a larger box the bosons' shadows keep the range that they were made with, so that a move concerns few of them. */
function ranged(system: Settings, { density, parameters }: Family["sets"][number]): Family["sets"][number] {
  const shadowRange = Math.ceil(5 * shortestSide(resolveConfig({ ...system, density }, 1))) / 10;
  return { density, parameters: system.wavefunction === "swf" ? { ...parameters, shadowRange } : parameters };
}

async function makeFamily(pool: Pool, name: string): Promise<Family> {
  const { system, densities, sweeps, signCost, fromAtoms } = RECIPES[name];
  const { wavefunction, isotope, polarized, dimensions, backflow, start } = resolveConfig(system, 1);
  let seed = 0;
  async function improve(
    from: Parameters,
    density: number,
    sweeps: number,
    only?: ParameterName[],
  ): Promise<Parameters> {
    const config = resolveConfig({ ...system, ...from, density, sweeps, walkers: 2, seed: ++seed }, pool.size);
    const free = freeParameters("all", config).filter((name) => only?.includes(name) ?? true);
    const found = await search(pool, config, { free, signCost });
    console.log(
      `${name}, ${density} ${densityUnit(config)}: ${describeSearch(found, free, 1)}`,
      ...convergenceWarnings(found, config, free),
    );
    const order = found.iterations.findLast(isUsable)?.order ?? 1;
    if (order < CRYSTAL[dimensions]) throw new Error(`The crystal has melted: its order is ${order}.`);
    return found.parameters;
  }
  const [first, ...others] = densities;
  let parameters: Parameters = {};
  for (const length of sweeps.first) parameters = await improve(parameters, first, length);
  const sets = [{ density: first, parameters }];
  for (const density of others) {
    // Near melting, and in a plane, the shadows of lowest energy barely hold the crystal.
    // So there they are only scaled with the lattice.
    const found =
      system.start && (density < first || dimensions === 2)
        ? improve(
            { ...parameters, ...stretchedShadows(parameters, (first / density) ** (1 / dimensions)) },
            density,
            sweeps.others,
            ["pair", "triplet"],
          )
        : improve(parameters, density, sweeps.others, SPLINE_NAMES);
    sets.push({ density, parameters: await found });
  }
  const phase = start === "liquid" ? "liquid" : "solid";
  return {
    wavefunction,
    isotope,
    polarized,
    dimensions,
    phase,
    backflow: backflow || undefined,
    fromAtoms,
    sets: padded(sets)
      .map((set) => ranged(system, set))
      .sort((a, b) => a.density - b.density),
  };
}

async function keep(name: string, family: Family): Promise<void> {
  const stored = JSON.parse(readFileSync(FILE, "utf8")) as Partial<Record<string, Family>>;
  const all = Object.keys(RECIPES).map((other) => [other, other === name ? family : stored[other]]);
  writeFileSync(FILE, await format(JSON.stringify(Object.fromEntries(all)), { parser: "json", printWidth: 120 }));
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RECIPES);
const unknown = names.find((name) => !(name in RECIPES));
if (unknown === undefined) {
  await withPool(nodePlatform, Math.min(nodePlatform.cores, 2), async (pool) => {
    for (const name of names) await keep(name, await makeFamily(pool, name));
  });
} else {
  console.error(`There is no family ${unknown}. Name ${formatList(Object.keys(RECIPES))}, or none for all.`);
  process.exitCode = 2;
}
