// Chooses the steps that a search takes instead of Newton's, where the gradient is meaningless or misleading. A step
// has one entry for each variable of the search: ln |p| of a parameter p, or a spline's scaled coefficient.
//
// Two shadows at a distance s are correlated by exp(−c1 V(c2 s)), where V is the atoms' potential. A Gaussian exp(−C |r
// − s|²) ties each shadow to its atom.
import { defaultOf } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import type { ParameterName, ParameterValues } from "../../wavefunctions/factors/list.js";
import { labelsOf, stepsBetween } from "../../wavefunctions/parameter-vector.js";

/** This is the smallest step in ln c2 that lets jammed shadows move again. A larger c2 shrinks their cores. */
const MIN_UNJAMMING_STEP = 0.12;
/** Above this c2, the shadows' repulsive cores are hidden inside the atoms', and only their attraction is felt. */
export const PLATEAU_C2 = 1.3;

/** Returns the step that leads from the given parameters to the default ones. */
export function stepToDefaults(config: Config, from: ParameterValues, free: readonly ParameterName[]): number[] {
  const defaults = Object.fromEntries(free.map((name) => [name, defaultOf(name, config)]));
  return stepsBetween(from, defaults, free);
}

/**
 * Returns the step away from parameters whose iteration was frozen, melted or rejected. It leads half way back to
 * `lastGood`. If no iteration has been good yet, it leads half way to the defaults. If c2 is free, it then also shrinks
 * the shadows' cores, so that they fit in the box.
 */
export function backtrackingStep(
  config: Config,
  from: ParameterValues,
  free: readonly ParameterName[],
  lastGood?: ParameterValues,
): number[] {
  if (lastGood) return stepsBetween(from, lastGood, free).map((step) => step / 2);
  const labels = labelsOf(from, free);
  return stepToDefaults(config, from, free).map((step, variable) =>
    labels[variable] === "c2" ? Math.max(step / 2, MIN_UNJAMMING_STEP) : step / 2,
  );
}

/**
 * Returns the step back to c2 = 1, where the shadows have the true potential's core, if c2 is free and has passed
 * `PLATEAU_C2`. From there the gradient would lead on to a plateau of the energy, on which the shadows do nothing.
 */
export function stepOffPlateau(from: ParameterValues, free: readonly ParameterName[]): number[] | undefined {
  const isOnPlateau = free.includes("c2") && (from.c2 ?? 1) > PLATEAU_C2;
  return isOnPlateau ? stepsBetween(from, { c2: 1 }, free) : undefined;
}
