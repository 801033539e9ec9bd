// The parameters that --correlations simple and --correlations optimized stand for.
import { atomsPseudopotential } from "../model/factors/atom-pairs.js";
import { PARAMETERS, type ParameterName, type Parameters } from "../model/factors/list.js";
import { coefficientsOf, countWithin } from "../physics/b-splines.js";
import { meanSpacing, shortestSide } from "../physics/box.js";
import { startsAsCrystal } from "../physics/crystal.js";
import { hasShadows, spinCounts, type System } from "../physics/helium.js";
import { hasOpenPath } from "../physics/path.js";
import { wellOf, type Well } from "../physics/potential-well.js";
import { potentialOf, POTENTIALS } from "../physics/potentials.js";
import type { Radial } from "../physics/pseudopotentials.js";
import { guessNosanow } from "../physics/sites.js";
import { twoBodySolution } from "../physics/two-body.js";
import { clamp, range } from "../support/arrays.js";
import { log, square } from "../support/portable-math.js";
import { nearestSet, type NearestSet } from "./optimized.js";

/** Parameters, and those of them that a short optimisation is to improve at the start of the run. */
export interface Preset {
  parameters: Parameters;
  refined: ParameterName[];
}

/** The two-body solution ends at so many mean spacings, between an atom's first neighbours and its second. */
const HEALING_SPACINGS = 1.4;
/** A core is hard if the two-body pseudopotential at this distance, in Å, is above this. */
const HARD_CORE = { distance: 0.8, pseudopotential: 10 };
/** A new spline reaches so many mean spacings. It then has its full freedom up to half of a small box, where it is mirrored. */
const SPLINE_SPACINGS = 2.1;

function shortened(value: number): number {
  return Number(value.toPrecision(4));
}

/** A path's ends and diffusion's guide need a lattice to stay a crystal. Shadows bring their own. */
export function simplePreset(system: System): Preset {
  const needsSites = system.method !== "vmc" && startsAsCrystal(system) && !hasShadows(system);
  const isAllowed = !hasOpenPath(system) && system.potential !== "none";
  return { parameters: needsSites && isAllowed ? { nosanow: shortened(guessNosanow(system)) } : {}, refined: [] };
}

/** The coefficients of a new spline that is near a function. */
function newSpline(name: "pair" | "likePair" | "triplet", system: System, f: Radial = () => 0): number[] {
  const { spline, limits } = PARAMETERS[name];
  if (!spline) throw new Error(`${name} is no spline.`);
  const count = countWithin(spline, Math.min(SPLINE_SPACINGS * meanSpacing(system), spline.reach));
  return coefficientsOf(spline, count, f).map((value) => Number(clamp(value, ...limits).toFixed(4)) + 0);
}

/** How many times as large and as deep as helium's a potential's well is. Without a well, both are 1. */
function wellOverHeliums(system: System): Well {
  const [own, helium] = [potentialOf(system), POTENTIALS.hfdhe2].map(({ value }) => wellOf(value));
  return own && helium
    ? { depth: own.depth / helium.depth, position: own.position / helium.position }
    : { depth: 1, position: 1 };
}

/** What a set of shadows has in its atoms' pseudopotential beyond the two-body solution, scaled to the system's atoms. */
function beyondTwoBodies({ parameters, isotope }: NearestSet, system: System, healing: number): Radial {
  const size = wellOverHeliums(system).position;
  const helium = { ...system, ...parameters, isotope, mass: undefined, potential: "hfdhe2" } as const;
  const [whole, twoBody] = [
    atomsPseudopotential({ ...helium, healing: undefined, pair: parameters.pair }),
    twoBodySolution(helium, healing / size),
  ];
  // Deeper in the core than the spline's first knot, only the two-body solution is right.
  return (r) => {
    const scaled = Math.max(r / size, PARAMETERS.pair.spline?.first ?? 0);
    return whole.value(scaled) - twoBody.value(scaled);
  };
}

/**
 * The atoms' factors for any mass and potential, before they are optimised. Shadows take over much of the atoms'
 * correlations and make the optimisation noisy, so there the splines start from those of a shipped set.
 */
function fromTwoBodies(system: System, nearest?: NearestSet): Parameters {
  const longest = Math.min(HEALING_SPACINGS * meanSpacing(system), shortestSide(system) / 2);
  const healing = shortened(clamp(longest, ...PARAMETERS.healing.limits));
  // The triplets are built of unit vectors between atoms, which jump where a soft core lets two atoms pass through each other.
  const hasHardCore = twoBodySolution(system, healing).value(HARD_CORE.distance) > HARD_CORE.pseudopotential;
  const model = hasShadows(system) && hasHardCore ? nearest : undefined;
  const hasBothSpins = spinCounts(system).length === 2 && !startsAsCrystal(system);
  return {
    b: 0,
    healing,
    pair: newSpline("pair", system, model && beyondTwoBodies(model, system, healing)),
    ...(hasHardCore && { triplet: model?.parameters.triplet ?? newSpline("triplet", system) }),
    ...(hasBothSpins && { likePair: model?.parameters.likePair ?? newSpline("likePair", system) }),
  };
}

/** The shadows' factors with all their lengths times a factor. The spline is that to within its interpolation. */
export function stretchedShadows({ c2 = 1, shadowPair = [], shadowRange }: Parameters, factor: number): Parameters {
  const knots = log(factor) / (PARAMETERS.shadowPair.spline?.spacing ?? 1);
  const at = (k: number): number => shadowPair.at(Math.abs(k)) ?? 0;
  const shifted = range(Math.max(shadowPair.length + Math.round(knots), 1), (k) => {
    const below = Math.floor(k - knots);
    return Number((at(below) + (k - knots - below) * (at(below + 1) - at(below))).toFixed(4));
  });
  return {
    c2: shortened(c2 / factor),
    shadowPair: shifted,
    ...(shadowRange && { shadowRange: shortened(clamp(shadowRange * factor, ...PARAMETERS.shadowRange.limits)) }),
  };
}

/** A shipped set's shadows, scaled to the size and the depth of another potential's well, and in a crystal to its lattice. */
function shadowsFrom({ parameters, spacing }: NearestSet, system: System): Parameters {
  const { depth, position: size } = wellOverHeliums(system);
  const stretch = startsAsCrystal(system) ? meanSpacing(system) / spacing : size;
  const { c1 = 0, C = 1 } = parameters;
  const { c2 = 1, ...rest } = stretchedShadows(parameters, stretch);
  const within = (name: "c1" | "c2" | "C", value: number): number =>
    shortened(clamp(value, ...PARAMETERS[name].limits));
  return {
    ...rest,
    c1: within("c1", c1 / depth),
    c2: within("c2", c2 * size),
    C: within("C", C / square(stretch)),
  };
}

/** A crystal's shadows keep the lattice only if they stay as they are, and the FSWF's spring is set by its sign. */
function freeOfShadows(system: System): ParameterName[] {
  if (!hasShadows(system)) return [];
  const spring: ParameterName[] = system.wavefunction === "fswf" ? [] : ["C"];
  return startsAsCrystal(system) ? spring : ["c1", "c2", ...spring];
}

/** A shipped set if one fits the system. Otherwise it is a first guess, which the run optimises before it starts. */
export function optimizedPreset(system: System): Preset {
  // Atoms that do not interact are not correlated.
  if (system.potential === "none") return { parameters: { b: 0, ...(hasShadows(system) && { c1: 0 }) }, refined: [] };
  const nearest = nearestSet(system);
  if (nearest?.fits) return { parameters: nearest.parameters, refined: [] };
  const hasSites = startsAsCrystal(system) && !hasShadows(system) && !hasOpenPath(system);
  const parameters: Parameters = {
    ...(nearest && hasShadows(system) && nearest.hasSameAtoms ? nearest.parameters : fromTwoBodies(system, nearest)),
    ...(nearest && hasShadows(system) && shadowsFrom(nearest, system)),
    ...(nearest?.parameters.eta && { eta: nearest.parameters.eta }),
    ...(hasSites && { nosanow: shortened(guessNosanow(system)) }),
  };
  const ofAtoms = (["pair", "likePair", "triplet", "eta", "nosanow"] as const).filter((name) => name in parameters);
  return { parameters, refined: [...ofAtoms, ...freeOfShadows(system)] };
}
