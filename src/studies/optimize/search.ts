// The search for the lowest energy.
import type { Config } from "../../config/schema.js";
import { hasSplines, parametersOf, type ParameterName, type Parameters } from "../../model/factors/list.js";
import { startsAsCrystal } from "../../system/bragg-peaks.js";
import type { Pool } from "../../run/pool.js";
import type { Estimate } from "../../statistics/ratio.js";
import { formatEstimate } from "../../support/format.js";
import { planFor } from "../../techniques/combine.js";
import { derivativesOf } from "../../optimizer/derivatives.js";
import { Newton } from "../../optimizer/newton.js";
import {
  describeParameters,
  flattened,
  meanPoint,
  startingParameters,
  validStep,
  withParameters,
} from "../../optimizer/parameters.js";
import { tunedConfig } from "../../tuning/tuning.js";
import { counts, isSurelyBelow, laterHalf, lowestOf, recentEnergy, recordOf, type Iteration } from "./iteration.js";
import { resurfacing, retreat, stepsToDefaults } from "./leaps.js";
import { signCostIn, slopesOf, type Goal } from "./objective.js";
import { Trials, type Trial } from "./trials.js";

/** A search makes about this many iterations, unless they would get too short. */
const ITERATIONS = 40;
/** After this share of a search, if some ln p is this far from its default, the defaults get a trial. */
const SECOND_OPINION = 0.35;
const FAR = 0.5;

export interface Search {
  /** The best point so far. */
  parameters: Parameters;
  iterations: Iteration[];
}

export interface SearchOptions {
  signal?: AbortSignal;
  /** A search that was stopped, and the share of it that was done. */
  earlier?: Search & { done: number };
  /** Called after each iteration, with the share of the search that is done. */
  onIteration?: (search: Search, done: number) => Promise<void>;
}

/**
 * Near the minimum the iterates scatter with the gradient's noise, and their mean is far better than any
 * one of them. So the best point is the mean over the later half, by sweeps, of where each iteration led.
 */
function averaged(
  config: Config,
  iterations: Iteration[],
  last: Parameters,
  free: readonly ParameterName[],
): Parameters {
  const later = laterHalf(iterations);
  if (later.length === 0) return last;
  const reached = [...later.slice(1).map(({ parameters }) => parameters), last];
  return meanPoint(
    config,
    reached.map((value, k) => ({ value, weight: later[k].sweeps })),
    free,
  );
}

/** One line: "search 40%   E = −1.21(4) K   b 2.76, c1 0.11" */
export function describeSearch(
  { parameters, iterations }: Search,
  free: readonly ParameterName[],
  done: number,
): string {
  const energies = iterations
    .slice(-1)
    .map(({ energy, frozen }) => (frozen ? "thawing" : `E = ${formatEstimate(energy)} K`));
  return [`search ${Math.round(100 * done)}%`, ...energies, describeParameters(parameters, free)].join("   ");
}

/** The parameters that a run of a config would sample. A search starts from these, and its own runs refine nothing. */
export async function parametersOfRun(pool: Pool, config: Config): Promise<Parameters> {
  if (config.refine === undefined) return parametersOf(config);
  const { tuning } = await pool.use((engine) => engine.tune(config, planFor(config)));
  return parametersOf(tunedConfig({ config, tuning }));
}

/** Lowers the objective over the free parameters, within the config's stopping rules. */
export async function search(
  pool: Pool,
  config: Config,
  goal: Goal,
  { signal, earlier, onIteration }: SearchOptions = {},
): Promise<Search> {
  const { free } = goal;
  const { parameters, iterations, done } = earlier ?? { parameters: parametersOf(config), iterations: [], done: 0 };
  const found: Search = { parameters, iterations: [...iterations] };
  let current = iterations.findLast(counts)?.parameters ?? startingParameters(withParameters(config, parameters), free);
  const before = { done, iterations: iterations.length };
  const trials = new Trials(pool, config, { variables: flattened(current, free).length, before, signal });
  let newton = new Newton();
  // Beside a spline, the other parameters' defaults mean nothing.
  let [hasResurfaced, hasTriedDefaults] = [hasSplines(current), hasSplines(current) || done >= SECOND_OPINION];

  /** A trial at the default parameters, if the search has strayed far from them and they turn out better. */
  async function secondOpinion(): Promise<Trial | undefined> {
    if (hasTriedDefaults || trials.done < SECOND_OPINION) return undefined;
    hasTriedDefaults = true;
    const steps = stepsToDefaults(config, current, free);
    if (steps.every((step) => Math.abs(step) < FAR)) return undefined;
    const trial = await trials.take(validStep(config, current, free, steps), 2 / ITERATIONS);
    if (!trial || trial.assessment.frozen) return undefined;
    const [opinion, level] = [trial.assessment.energy.reblocking, recentEnergy(found.iterations)];
    // The defaults lie in the liquid's deepest valley, so a draw is theirs. A crystal may melt there.
    const wins = (ours: Estimate): boolean =>
      !startsAsCrystal(config) ? opinion.mean < ours.mean : isSurelyBelow(opinion, ours);
    return !level || wins(level) ? trial : undefined;
  }

  function leapFrom(iteration: Iteration): number[] | undefined {
    if (iteration.rejected) {
      newton.shorten();
      return retreat(config, current, free, found.iterations.findLast(counts)?.parameters);
    }
    if (!counts(iteration)) {
      trials.startAfresh();
      return retreat(config, current, free, lowestOf(found.iterations)?.parameters);
    }
    const canResurface = !startsAsCrystal(config) && !hasResurfaced && trials.done < 0.5;
    const lift = canResurface ? resurfacing(current, free) : undefined;
    hasResurfaced ||= lift !== undefined;
    return lift;
  }

  while (trials.done < 1) {
    const restart = await secondOpinion();
    // Early iterations are short: far from the minimum a rough gradient will do.
    const trial = restart ?? (await trials.take(current, (0.4 + 1.6 * trials.done) / ITERATIONS));
    if (!trial) break;
    if (restart) [current, newton] = [parametersOf(restart.run.config), new Newton()];
    const [derivatives, signCost] = [derivativesOf(trial.run, trial.assessment.series, free), signCostIn(trial, goal)];
    const slopes = slopesOf(derivatives, signCost);
    const iteration = recordOf(trial, slopes, { free, signCost }, restart ? [] : found.iterations);
    found.iterations.push(restart ? { ...iteration, restarted: true } : iteration);
    current = validStep(config, current, free, leapFrom(iteration) ?? newton.step(derivatives, slopes, trial.sweeps));
    found.parameters = averaged(config, found.iterations, current, free);
    await onIteration?.(found, trials.done);
  }
  return found;
}
