// The optimised correlations that come with the program. scripts/correlations.ts makes them.
import { entriesOf } from "../model/factors/factor.js";
import type { ParameterName, Parameters } from "../model/factors/list.js";
import { densityUnit, meanSpacing } from "../physics/box.js";
import { startsAsCrystal } from "../physics/crystal.js";
import { ISOTOPES, spinCounts, type IsotopeName, type System, type WaveFunctionName } from "../physics/helium.js";
import { clamp, range } from "../support/arrays.js";
import { formatList } from "../support/format.js";
import { pow } from "../support/portable-math.js";
import stored from "./optimized-sets.json" with { type: "json" };

/** The sets of one wave function and phase, by rising density. */
export interface Family {
  wavefunction: WaveFunctionName;
  isotope: IsotopeName;
  polarized: boolean;
  dimensions: number;
  phase: "liquid" | "solid";
  backflow?: true;
  /** It is for so many atoms or more, whose sign needs stiffer springs. */
  fromAtoms?: number;
  sets: { density: number; parameters: Parameters }[];
}

export const FAMILIES = Object.values(stored) as Family[];

/** All were made with this potential, and are good from so many atoms up, by the number of dimensions. */
const POTENTIAL = "hfdhe2";
const FEWEST_ATOMS: Record<number, number> = { 2: 16, 3: 32 };

/** The family's own density at which atoms are as far apart as in the system. */
function matchingDensity({ dimensions }: Family, system: System): number {
  return dimensions === system.dimensions ? system.density : pow(meanSpacing(system), -dimensions);
}

function nearestDensity(family: Family, system: System): number {
  const { sets } = family;
  return clamp(matchingDensity(family, system), sets[0].density, sets[sets.length - 1].density);
}

/** Only a start from a crystal can be a solid's, and then the density decides. */
function familyOf(system: System): Family {
  const gap = (family: Family): number =>
    Math.abs(family.dimensions - system.dimensions) +
    Math.abs(nearestDensity(family, system) - matchingDensity(family, system));
  return FAMILIES.filter(
    ({ wavefunction, fromAtoms = 0 }) => wavefunction === system.wavefunction && fromAtoms <= system.atoms,
  )
    .filter(({ polarized }) => polarized === (spinCounts(system).length === 1))
    .filter(({ backflow = false }) => backflow === system.backflow)
    .filter(({ phase }) => phase === "liquid" || startsAsCrystal(system))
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
export function optimizedParameters(system: System): Parameters {
  const family = familyOf(system);
  const density = nearestDensity(family, system);
  const upper = Math.max(
    family.sets.findIndex((set) => set.density >= density),
    1,
  );
  const [below, above] = family.sets.slice(upper - 1);
  return blend(below.parameters, above.parameters, (density - below.density) / (above.density - below.density));
}

/** A warning if a wave function has the optimised correlations of another system. */
export function borrowedCorrelations(config: System & Parameters): string[] {
  if (!config.pair || String(config.pair) !== String(optimizedParameters(config).pair)) return [];
  const family = familyOf(config);
  const density = nearestDensity(family, config);
  const [up = 0, down = up] = spinCounts(config);
  const misfits: [isMisfit: boolean, madeFor: string][] = [
    [family.isotope !== config.isotope || config.mass !== undefined, ISOTOPES[family.isotope].label],
    [family.dimensions !== config.dimensions, `${family.dimensions} dimensions`],
    [density !== matchingDensity(family, config), `the ${family.phase} at ${density} ${densityUnit(family)}`],
    [Math.abs(up - down) > 1, "equal numbers of both spins"],
    [config.potential !== POTENTIAL, `the potential ${POTENTIAL}`],
    [config.atoms < FEWEST_ATOMS[config.dimensions], `${FEWEST_ATOMS[config.dimensions]} atoms or more`],
  ];
  const madeFor = misfits.flatMap(([isMisfit, words]) => (isMisfit ? words : []));
  if (madeFor.length === 0) return [];
  const effect = {
    vmc: 'The energy is still an upper bound, and "optimize --free all" may lower it.',
    dmc: 'Diffusion makes up for all but its nodes, and "optimize --free all" may give a faster guide.',
    pigs: 'A long enough projection makes up for that, and "optimize --free all" may give better ends.',
  }[config.method];
  return [
    `No optimised correlations were made for this system, so it has the nearest set: that for ${formatList(madeFor, "and")}. ${effect}`,
  ];
}
