// Judges whether a finished search has reached a minimum, and warns if it may not have.
import { defaultOf } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import { SUSPICIOUS_SIGMAS } from "../../statistics/diagnostics.js";
import type { Estimate } from "../../statistics/ratio.js";
import { sum } from "../../support/arrays.js";
import { formatEstimate, formatList } from "../../support/format.js";
import { hasSplines, type ParameterName } from "../../wavefunctions/factors/list.js";
import { describeParameters, flattened, labelsOf, unitsOf } from "../../wavefunctions/parameter-vector.js";
import {
  isUsable,
  laterHalf,
  meanEnergy,
  recentEnergy,
  usableLaterHalf,
  type Iteration,
  type Search,
} from "./iteration.js";
import { MIN_NETWORK_STEPS, networkSteps } from "./network-search.js";
import { stepShareAfter } from "./network-setbacks.js";
import { PLATEAU_C2 } from "./recovery.js";

/** A search with fewer usable iterations than this cannot have converged. */
const MIN_ITERATIONS = 12;
/** Following a slope ∂E/∂ ln p below this, in K per atom, gains nothing that a run could measure. */
const NEGLIGIBLE_SLOPE = 0.02;
/** The shadows hardly affect ψ once c1 or C has fallen below this fraction of its default. */
const WEAK_SHADOW_FRACTION = 0.2;
/** A warning lists at most this many slopes. */
const MAX_SLOPES_SHOWN = 5;
const ADVICE_TO_RUN_LONGER = "Give it more --seconds or --sweeps";

/**
 * Averages the objective's slope along one variable over the iterations, weighted by their sweeps, in K per atom.
 * Around a minimum the slopes of successive iterations cancel, even better than their errors suggest.
 */
function meanSlope(iterations: readonly Iteration[], free: readonly ParameterName[], variable: number): Estimate {
  const totalSweeps = sum(iterations.map(({ sweeps }) => sweeps));
  const weightedTerms = (part: keyof Estimate): number[] =>
    iterations.map(({ gradient, parameters, sweeps }) => {
      const slope = flattened(gradient, free)[variable][part] * unitsOf(parameters, free)[variable];
      return (slope * sweeps) / totalSweeps;
    });
  return { mean: sum(weightedTerms("mean")), error: Math.hypot(...weightedTerms("error")) };
}

/** Warns of the variables along which the objective, E − μ ln sign, still had a significant slope in the later half of the search. */
function remainingSlopeWarnings({ iterations, parameters }: Search, free: readonly ParameterName[]): string[] {
  const later = usableLaterHalf(iterations);
  const objective = later.some(({ signCost }) => signCost) ? "(E − μ ln sign)" : "E";
  const slopes = labelsOf(parameters, free)
    .map((name, variable) => ({ name, ...meanSlope(later, free, variable) }))
    .filter(({ mean, error }) => Math.abs(mean) > Math.max(SUSPICIOUS_SIGMAS * error, NEGLIGIBLE_SLOPE))
    .map(
      (slope) =>
        `d${objective}/d${slope.name.includes("[") ? "" : " ln"} ${slope.name} is still ${formatEstimate(slope)} K`,
    );
  if (slopes.length === 0) return [];
  const shown =
    slopes.length > MAX_SLOPES_SHOWN ? [...slopes.slice(0, MAX_SLOPES_SHOWN - 1), "more slopes remain"] : slopes;
  return [
    `The search has not converged: ${formatList(shown, "and")}. Go on from this point, unless the parameter is at its limit.`,
  ];
}

/**
 * Warns if the search has ended where the shadows hardly matter: they interact weakly (small c1), are loosely bound
 * (small C) or have hidden cores (large c2). Then ψ is a Jastrow function, and no slope leads the search back.
 */
function plateauWarnings({ parameters }: Search, config: Config, free: readonly ParameterName[]): string[] {
  const disablesShadows = (name: ParameterName): boolean =>
    name === "c2"
      ? (parameters.c2 ?? 0) > PLATEAU_C2
      : (name === "c1" || name === "C") && (parameters[name] ?? 0) < WEAK_SHADOW_FRACTION * defaultOf(name, config);
  const culprits = free.filter(disablesShadows);
  if (culprits.length === 0 || config.potential === "none" || hasSplines(parameters)) return [];
  return [
    `The search has stalled on a plateau: at ${describeParameters(parameters, culprits)} the shadows hardly matter, and the energy has no slope to follow. Start nearer the defaults.`,
  ];
}

/** A network has converged if its energy's change in the last quarter of the search, plus two errors, is under this many K per atom. */
const NEGLIGIBLE_CHANGE = 0.02;

/** With less than this share of their usual length, the steps are too short for a level energy to prove anything. */
const MIN_STEP_SHARE = 0.2;

/** Warns if a network has taken too few or too short steps, or if its energy was not surely level at the end. */
function networkWarnings(iterations: readonly Iteration[]): string[] {
  const steps = networkSteps(iterations);
  const advice = "To go on for longer, give its folder as --correlations, and name a new --out.";
  const usable = iterations.filter(isUsable);
  if (steps < MIN_NETWORK_STEPS)
    return [
      `The search has not converged: it took only ${steps} of the ${MIN_NETWORK_STEPS} steps that a network needs at least. ${advice}`,
    ];
  if (stepShareAfter(iterations) < MIN_STEP_SHARE || usable.length < MIN_ITERATIONS)
    return [`The search has not converged: so many iterations were rejected that its steps have stalled. ${advice}`];
  const quarter = Math.floor(usable.length / 4);
  const earlier = meanEnergy(usable.slice(-2 * quarter, -quarter));
  const later = meanEnergy(usable.slice(-quarter));
  const change = { mean: later.mean - earlier.mean, error: Math.hypot(earlier.error, later.error) };
  if (Math.abs(change.mean) + 2 * change.error < NEGLIGIBLE_CHANGE) return [];
  return [
    `The search may not have converged: in its last quarter the energy changed by ${formatEstimate(change)} K, which is not surely under ${NEGLIGIBLE_CHANGE} K. ${advice}`,
  ];
}

/** Lists the reasons why a search's best point may be far from the minimum. The list is empty if it has converged. */
export function convergenceWarnings(search: Search, config: Config, free: readonly ParameterName[]): string[] {
  const { iterations } = search;
  if (iterations.length === 0)
    return [`No iteration was finished, so the parameters are as they were. ${ADVICE_TO_RUN_LONGER}.`];
  const later = laterHalf(iterations);
  if (later.every(({ rejected }) => rejected))
    return [
      `The search has not converged: its last steps were rejected. ${ADVICE_TO_RUN_LONGER}, or go on from this point.`,
    ];
  if (!later.some(isUsable))
    return [
      "The search has not converged: its particles were frozen, or its crystal melted, to the end. Start from other parameters, or from a lattice.",
    ];
  if (config.weights) return networkWarnings(iterations);
  const usableCount = iterations.filter(isUsable).length;
  if (usableCount < MIN_ITERATIONS)
    return [
      `The search has not converged: only ${usableCount} of its iterations count. ${ADVICE_TO_RUN_LONGER}, or go on from this point.`,
    ];
  return [...remainingSlopeWarnings(search, free), ...plateauWarnings(search, config, free)];
}

/** Tells the user if the search gave up its own path and restarted from the default parameters. */
export function restartWarnings({ iterations }: Search): string[] {
  const restartIndex = iterations.findIndex(({ restarted }) => restarted);
  if (restartIndex <= 0) return [];
  const energyBefore = recentEnergy(iterations.slice(0, restartIndex));
  if (!energyBefore) return ["None of its first iterations was usable, so it went on from the default parameters."];
  return [
    `It had reached ${formatEstimate(energyBefore)} K, and went on from the default parameters, where it measured less.`,
  ];
}
