// The paths of a path integral to the ground state: their time steps and lengths.
import { square } from "../support/portable-math.js";
import { preferred } from "../support/preferred.js";
import { meanSpacing } from "./box.js";
import { diffusionOf, hasPath, isFermionic, observes, timeUnit, type System } from "./helium.js";

/** The default step over a²/D. A collision sets it, so in a thinner system a stays at the liquid's, in Å. */
const STEP = 0.0023;
const WIDEST_SPACING = 3.6;
/** The default projection times, in the same unit. Fermions' is what their sign allows. */
const PROJECTION = { optimized: 0.07, simple: 0.11, nk: 0.1, fkt: 0.13, fermions: 0.012 };

/** Each half has so many links of one time step, in K⁻¹. */
export interface PathShape {
  links: number;
  step: number;
}

export function usualTimeStep(system: System): number {
  return preferred((STEP * square(Math.min(meanSpacing(system), WIDEST_SPACING))) / diffusionOf(system));
}

/** An even number of steps. What is measured in the middle has had only half the projection that the energy has. */
export function usualProjectionTime(system: System, isOptimized: boolean): number {
  const ofEnds = isOptimized ? PROJECTION.optimized : PROJECTION.simple;
  const wanted = (["nk", "fkt"] as const).map((name) => (observes(system, name) ? PROJECTION[name] : 0));
  const time = timeUnit(system) * (isFermionic(system) ? PROJECTION.fermions : Math.max(ofEnds, ...wanted));
  const pair = 2 * (system.timeStep ?? 0);
  return Number((pair * Math.max(Math.round(time / pair), 1)).toPrecision(10));
}

/** The action repeats after two links, so the step is shortened until a half has an even number. */
export function pathOf({ timeStep = 1, projectionTime = 0 }: System): PathShape {
  const links = 2 * Math.max(Math.ceil(projectionTime / timeStep / 2 - 1e-6), 1);
  return { links, step: projectionTime / links };
}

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
