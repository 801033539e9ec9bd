// Has a search found the minimum?
import { defaultOf } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import type { Estimate } from "../../statistics/ratio.js";
import { SUSPICIOUS } from "../../statistics/thresholds.js";
import { sum } from "../../support/arrays.js";
import { formatEstimate, formatList } from "../../support/format.js";
import { counts, laterHalf, recentEnergy, type Iteration } from "./iteration.js";
import { SUNK } from "./leaps.js";
import { hasSplines, type ParameterName } from "../../model/factors/list.js";
import { describeParameters, flattened, labelsOf, unitsOf } from "../../optimizer/parameters.js";
import type { Search } from "./search.js";

/** With fewer iterations a search cannot have settled. */
const FEWEST_ITERATIONS = 12;
/** In K: a slope ∂E/∂ ln p below this gains nothing that a run could measure. */
const FLAT = 0.02;
/** Shadows are idle once c1 or C is this share of its default. */
const IDLE = 0.2;

const MOST_SHOWN = 5;
const MORE = "Give it more --seconds or --sweeps";

/** The mean of ∂E/∂ ln p, by sweeps. About a minimum the slopes cancel, better than their errors promise. */
function meanSlope(iterations: readonly Iteration[], free: readonly ParameterName[], p: number): Estimate {
  const total = sum(iterations.map(({ sweeps }) => sweeps));
  const terms = (part: keyof Estimate): number[] =>
    iterations.map(
      ({ gradient, parameters, sweeps }) =>
        (flattened(gradient, free)[p][part] * unitsOf(parameters, free)[p] * sweeps) / total,
    );
  return { mean: sum(terms("mean")), error: Math.hypot(...terms("error")) };
}

function unconverged({ iterations, parameters }: Search, free: readonly ParameterName[]): string[] {
  const later = laterHalf(iterations);
  const slopes = labelsOf(parameters, free)
    .map((name, p) => ({ name, ...meanSlope(later, free, p) }))
    .filter(({ mean, error }) => Math.abs(mean) > Math.max(SUSPICIOUS * error, FLAT))
    .map((slope) => `dE/d${slope.name.includes("[") ? "" : " ln"} ${slope.name} is still ${formatEstimate(slope)} K`);
  if (slopes.length === 0) return [];
  const shown = slopes.length > MOST_SHOWN ? [...slopes.slice(0, MOST_SHOWN - 1), "more slopes remain"] : slopes;
  return [
    `The search has not converged: ${formatList(shown, "and")}. Go on from this point, unless the parameter is at its limit.`,
  ];
}

/** Weak, loose or sunk shadows leave ψ a Jastrow function, whose energy has no slope to lead the search back. */
function idleShadows({ parameters }: Search, config: Config, free: readonly ParameterName[]): string[] {
  const isIdle = (name: ParameterName): boolean =>
    name === "c2"
      ? (parameters.c2 ?? 0) > SUNK
      : (name === "c1" || name === "C") && (parameters[name] ?? 0) < IDLE * defaultOf(name, config);
  const idle = free.filter(isIdle);
  if (idle.length === 0 || config.potential === "none" || hasSplines(parameters)) return [];
  return [
    `The search has stalled on a plateau: at ${describeParameters(parameters, idle)} the shadows hardly matter, and the energy has no slope to follow. Start nearer the defaults.`,
  ];
}

/** Why a search's best point may be far from the minimum. */
export function doubtsAbout(search: Search, config: Config, free: readonly ParameterName[]): string[] {
  const { iterations } = search;
  if (iterations.length === 0) return [`No iteration was finished, so the parameters are as they were. ${MORE}.`];
  if (laterHalf(iterations).length === 0)
    return [
      "The search has not converged: its particles were frozen, or its crystal melted, to the end. Start from other parameters, or from a lattice.",
    ];
  if (iterations.filter(counts).length < FEWEST_ITERATIONS) {
    return [
      `The search has not converged: only ${iterations.filter(counts).length} of its iterations count. ${MORE}, or go on from this point.`,
    ];
  }
  return [...unconverged(search, free), ...idleShadows(search, config, free)];
}

/** That a search has gone on from the defaults, if it has. */
export function restartOf({ iterations }: Search): string[] {
  const restart = iterations.findIndex(({ restarted }) => restarted);
  if (restart <= 0) return [];
  const level = recentEnergy(iterations.slice(0, restart)) ?? iterations[0].energy;
  return [
    `It stalled near ${formatEstimate(level)} K, and went on from the default parameters, whose energy is lower.`,
  ];
}
