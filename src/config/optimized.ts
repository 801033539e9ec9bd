// The optimised correlations that come with the program. scripts/correlations.ts makes them.
import { entriesOf } from "../model/factors/factor.js";
import type { ParameterName, Parameters } from "../model/factors/list.js";
import { meanSpacing, shortestSide } from "../physics/box.js";
import { startsAsCrystal } from "../physics/crystal.js";
import {
  diffusionOf,
  hasShadows,
  spinCounts,
  type IsotopeName,
  type System,
  type WaveFunctionName,
} from "../physics/helium.js";
import { isLikeHelium } from "../physics/potentials.js";
import { clamp, range } from "../support/arrays.js";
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

/** The sets fit a mass that is within this share of their isotope's. */
const MASS_SHARE = 0.01;
/** In mean spacings. In a narrower box than this, a set's functions are mirrored among an atom's nearest neighbours, and fit badly. */
const NARROWEST_BOX = 2.3;

/** The family's own density at which atoms are as far apart as in the system. */
function matchingDensity({ dimensions }: Family, system: System): number {
  return dimensions === system.dimensions ? system.density : pow(meanSpacing(system), -dimensions);
}

function nearestDensity(family: Family, system: System): number {
  const { sets } = family;
  return clamp(matchingDensity(family, system), sets[0].density, sets[sets.length - 1].density);
}

/** The family of the system's phase that is nearest to it. Only helium-4 has a solid's, which any crystal of shadows starts from. */
function familyOf(system: System): Family | undefined {
  const gap = (family: Family): number => Math.abs(family.dimensions - system.dimensions);
  const isLike = ({ wavefunction, fromAtoms = 0, polarized, backflow }: Family): boolean =>
    wavefunction === system.wavefunction &&
    fromAtoms <= system.atoms &&
    polarized === (spinCounts(system).length === 1) &&
    (backflow === true) === system.backflow;
  return FAMILIES.filter((family) =>
    startsAsCrystal(system)
      ? family.phase === "solid" && hasShadows(system)
      : family.phase === "liquid" && isLike(family),
  )
    .toSorted((a, b) => gap(a) - gap(b) || (b.fromAtoms ?? 0) - (a.fromAtoms ?? 0))
    .at(0);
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

/** A family's parameters between the two sets around a density. */
function parametersAt({ sets }: Family, density: number): Parameters {
  const upper = Math.max(
    sets.findIndex((set) => set.density >= density),
    1,
  );
  const [below, above] = sets.slice(upper - 1);
  return blend(below.parameters, above.parameters, (density - below.density) / (above.density - below.density));
}

function hasSameAtoms(family: Family, system: System): boolean {
  return (
    Math.abs(diffusionOf(system) / diffusionOf({ isotope: family.isotope }) - 1) < MASS_SHARE && isLikeHelium(system)
  );
}

/** The shipped set that comes nearest to a system. */
export interface NearestSet {
  parameters: Parameters;
  isotope: IsotopeName;
  /** The mean spacing that it was made for, in Å. */
  spacing: number;
  /** It was made for this mass and this potential. */
  hasSameAtoms: boolean;
  /** It was also made for this wave function, number of dimensions and density, and the box is wide enough for it. */
  fits: boolean;
}

export function nearestSet(system: System): NearestSet | undefined {
  const family = familyOf(system);
  if (!family) return undefined;
  const { wavefunction, isotope, dimensions, phase, sets } = family;
  const nearest = nearestDensity(family, system);
  const isSame = hasSameAtoms(family, system);
  const fits =
    isSame &&
    wavefunction === system.wavefunction &&
    dimensions === system.dimensions &&
    nearest === system.density &&
    shortestSide(system) >= NARROWEST_BOX * meanSpacing(system);
  // A solid's lowest set barely holds its lattice, so another crystal starts from the next.
  const density = phase === "solid" && !fits ? sets[1].density : nearest;
  return {
    parameters: parametersAt(family, density),
    isotope,
    spacing: pow(density, -1 / dimensions),
    hasSameAtoms: isSame,
    fits,
  };
}
