// The paths of a path integral to the ground state: their time steps and lengths.
import { clamp } from "../support/arrays.js";
import { preferred } from "../support/nearest.js";
import { square } from "../support/portable-math.js";
import { diffusionOf, hasPath, isFermionic, observes, timeUnit, type System } from "./helium.js";

/** The default step over the time scale. A collision sets it, so in a thinner system the spacing counts as the liquid's, in Å. */
const STEP = 0.0023;
const WIDEST_SPACING = 3.6;
/** Projection times over a²/D: the longest that the sign of fermions allows, and one that is typical of bosons. */
const PROJECTION = { fermions: 0.012, bosons: 0.07 };
/** The limits of the settings, in K⁻¹. */
export const LONGEST_PROJECTION = 100;
export const TIME_STEP_LIMITS = [1e-6, 0.1] as const;
/** Layers × atoms, over all paths of a walker: it then takes some 25 MB, and its file 11 MB. */
export const MOST_BEADS = 300_000;

/** Each half has so many links of one time step, in K⁻¹. */
export interface PathShape {
  links: number;
  step: number;
}

/** In K⁻¹. A pilot that has measured the system's time scale passes it. */
export function usualTimeStep(system: System, timeScale: number = Infinity): number {
  const step = STEP * Math.min(timeScale, square(WIDEST_SPACING) / diffusionOf(system), timeUnit(system));
  return clamp(preferred(step), ...TIME_STEP_LIMITS);
}

/** The nearest time whose steps are a multiple of some number. */
export function inWholeSteps(time: number, step: number, multiple: number): number {
  return Number((multiple * step * Math.max(Math.round(time / (multiple * step)), 1)).toPrecision(10));
}

/** In K⁻¹. For bosons it is only a guess, until the pilot has measured how slowly they relax. */
export function usualProjectionTime(system: System): number {
  const time = timeUnit(system) * (isFermionic(system) ? PROJECTION.fermions : PROJECTION.bosons);
  return inWholeSteps(time, system.timeStep ?? usualTimeStep(system), 2);
}

/** The action repeats after two links, so the step is shortened until a half has an even number. */
export function pathOf(system: System): PathShape {
  const { timeStep = usualTimeStep(system), projectionTime = usualProjectionTime(system) } = system;
  const links = 2 * Math.max(Math.ceil(projectionTime / timeStep / 2 - 1e-6), 1);
  return { links, step: projectionTime / links };
}

/**
 * Only an even slice has the distribution of the projected state. The checking paths have half the links, so their middles
 * are even if the links are a multiple of this.
 */
export const LINKS_MULTIPLE = 4;

/** The paths that show whether the energy has converged: one of half the projection time, and one of twice the step. */
export function checkingPaths(system: System): [shorter: PathShape, coarser: PathShape] {
  const { links, step } = pathOf(system);
  return [
    { links: links / 2, step },
    { links: links / 2, step: 2 * step },
  ];
}

/** n(k) takes one more path, which is cut open. */
export function hasOpenPath(system: System): boolean {
  return hasPath(system) && observes(system, "nk");
}
