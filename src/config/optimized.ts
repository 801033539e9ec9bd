// The optimised correlations that come with the program. scripts/correlations.ts makes them.
import { entriesOf } from "../model/factors/factor.js";
import type { ParameterName, Parameters } from "../model/factors/list.js";
import { isFermionic, ISOTOPES, type IsotopeName, type System, type WaveFunctionName } from "../physics/helium.js";
import { clamp, range } from "../support/arrays.js";
import { formatList } from "../support/format.js";
import stored from "./optimized-sets.json" with { type: "json" };

/** The sets of one wave function and phase, by rising density. */
export interface Family {
  wavefunction: WaveFunctionName;
  isotope: IsotopeName;
  polarized: boolean;
  phase: "liquid" | "solid";
  /** It is for so many atoms or more, whose sign needs stiffer springs. */
  fromAtoms?: number;
  sets: { density: number; parameters: Parameters }[];
}

export const FAMILIES = Object.values(stored) as Family[];

/** All were made with this potential, and are good from so many atoms up. */
const POTENTIAL = "hfdhe2";
const FEWEST_ATOMS = 32;

type Subject = Pick<System, "wavefunction" | "isotope" | "atoms" | "polarized" | "density" | "potential" | "start">;

function nearestDensity({ sets }: Family, density: number): number {
  return clamp(density, sets[0].density, sets[sets.length - 1].density);
}

/** Only a start from a lattice can be a solid's, and then the density decides. */
function familyOf({ wavefunction, atoms, polarized, density, start }: Subject): Family {
  const gap = (family: Family): number => Math.abs(nearestDensity(family, density) - density);
  return FAMILIES.filter((family) => family.wavefunction === wavefunction && (family.fromAtoms ?? 0) <= atoms)
    .filter((family) => family.polarized === (polarized && isFermionic(family)))
    .filter((family) => family.phase === "liquid" || start !== "liquid")
    .toSorted((a, b) => gap(a) - gap(b) || (b.fromAtoms ?? 0) - (a.fromAtoms ?? 0))[0];
}

/** Linear between two sets, to the digits that they have. */
function blend(below: Parameters, above: Parameters, share: number): Parameters {
  const blended = (Object.keys(below) as ParameterName[]).map((name) => {
    const [from, to] = [below[name], above[name]].map((value) => entriesOf<number>(value));
    const entries = range(from.length, (k) => Number((from[k] + share * (to[k] - from[k])).toFixed(5)) + 0);
    return [name, Array.isArray(below[name]) ? entries : entries[0]];
  });
  return Object.fromEntries(blended) as Parameters;
}

/** The parameters for a system: between the two sets around its density, or else the nearest. */
export function optimizedParameters(system: Subject): Parameters {
  const family = familyOf(system);
  const density = nearestDensity(family, system.density);
  const upper = Math.max(
    family.sets.findIndex((set) => set.density >= density),
    1,
  );
  const [below, above] = family.sets.slice(upper - 1);
  return blend(below.parameters, above.parameters, (density - below.density) / (above.density - below.density));
}

/** A warning if a wave function has the optimised correlations of another system. */
export function borrowedCorrelations(config: Subject & Parameters): string[] {
  if (!config.pair || String(config.pair) !== String(optimizedParameters(config).pair)) return [];
  const family = familyOf(config);
  const density = nearestDensity(family, config.density);
  const misfits: [isMisfit: boolean, madeFor: string][] = [
    [family.isotope !== config.isotope, ISOTOPES[family.isotope].label],
    [density !== config.density, `the ${family.phase} at ${density} Å⁻³`],
    [config.potential !== POTENTIAL, `the potential ${POTENTIAL}`],
    [config.atoms < FEWEST_ATOMS, `${FEWEST_ATOMS} atoms or more`],
  ];
  const madeFor = misfits.flatMap(([isMisfit, words]) => (isMisfit ? words : []));
  if (madeFor.length === 0) return [];
  return [
    `No optimised correlations were made for this system, so it has the nearest set: that for ${formatList(madeFor, "and")}. The energy is still an upper bound, and "optimize --free all" may lower it.`,
  ];
}
