// Where the gradient tells nothing, or leads astray, a search leaps.
import { defaultOf } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import type { ParameterName, Parameters } from "../../model/factors/list.js";
import { labelsOf, stepsBetween } from "../../optimizer/parameters.js";

/** The least step in ln c2 that thaws shadows. */
const THAW = 0.12;
/** Shadows count as sunk beyond this c2. */
export const SUNK = 1.3;

/** The steps in ln p to the default parameters. */
export function stepsToDefaults(config: Config, from: Parameters, free: readonly ParameterName[]): number[] {
  return stepsBetween(from, Object.fromEntries(free.map((name) => [name, defaultOf(name, config)])), free);
}

/**
 * From frozen particles or a melted crystal: half way back to a sound point. If there is none, half way
 * to the defaults, and in any case to smaller cores for the shadows, which then fit in the box.
 */
export function retreat(
  config: Config,
  from: Parameters,
  free: readonly ParameterName[],
  sound?: Parameters,
): number[] {
  if (sound) return stepsBetween(from, sound, free).map((step) => step / 2);
  const labels = labelsOf(from, free);
  return stepsToDefaults(config, from, free).map((step, p) =>
    labels[p] === "c2" ? Math.max(step / 2, THAW) : step / 2,
  );
}

/**
 * At a large c2 the shadows' cores sink inside the atoms', and only their attraction is felt. The gradient
 * then leads on to a plateau where they do nothing. These steps lead back to the true potential's core.
 */
export function resurfacing(from: Parameters, free: readonly ParameterName[]): number[] | undefined {
  return (from.c2 ?? 1) > SUNK && free.includes("c2") ? stepsBetween(from, { c2: 1 }, free) : undefined;
}
