// Searches for the parameters of lowest energy, when they are a few dozen. A network has its own search, in network-search.ts.
//
// Each iteration does four things:
// 1. It makes a short run at the current parameters, which measures the energy and its derivatives (short-runs.ts).
// 2. It forms the gradient of the objective, which is the energy plus a cost for a small sign (objective.ts).
// 3. It checks that the particles moved, that no crystal melted and that the objective did not rise (iteration.ts).
// 4. It takes Newton's step if all is well, and otherwise steps back towards a good point (recovery.ts).
//
// Steps are taken in variables without units: ln |p| for a parameter p, and a scaled coefficient for a spline.
// The search has no stopping test of its own. It uses up its budget of time, sweeps or precision, and its answer is
// the average of the points in its later half. Whether it converged is judged afterwards (convergence.ts).
import { calculationOf, planFor, systemOf } from "../../config/calculation.js";
import type { Config } from "../../config/schema.js";
import { derivativesOf } from "../../optimizer/derivatives.js";
import { Newton } from "../../optimizer/newton.js";
import { meanPoint, startingParameters, validStep, withParameters } from "../../optimizer/valid-steps.js";
import type { Pool } from "../../run/pool.js";
import { tunedConfig } from "../../run/state.js";
import { formatEstimate } from "../../support/format.js";
import { startsAsCrystal } from "../../system/bragg-peaks.js";
import {
  hasSplines,
  parametersOf,
  type ParameterName,
  type ParameterValues,
} from "../../wavefunctions/factors/list.js";
import { describeParameters, flattened } from "../../wavefunctions/parameter-vector.js";
import {
  isSignificantlyBelow,
  isUsable,
  lowestIteration,
  recentEnergy,
  recordIteration,
  usableLaterHalf,
  type Iteration,
  type Search,
  type SearchOptions,
} from "./iteration.js";
import { searchNetwork } from "./network-search.js";
import { objectiveGradient, signCostFor, type Goal } from "./objective.js";
import { backtrackingStep, stepOffPlateau, stepToDefaults } from "./recovery.js";
import { ShortRunner, type ShortRun } from "./short-runs.js";

/** A search divides its budget into about this many iterations, or into fewer if they would be too short. */
const PLANNED_ITERATIONS = 40;
/** A search that has strayed far from the default parameters tries them once, after this fraction of its budget. */
const TRY_DEFAULTS_AFTER = 0.35;
/** A search has strayed far when some ln |p| differs from its default by at least this much. */
const FAR_FROM_DEFAULT = 0.5;
/** A search steps off the plateau at large c2 only within this fraction of its budget, so that it can settle again. */
const LEAVE_PLATEAU_BEFORE = 0.5;

/**
 * Returns the fraction of the budget that the next iteration gets. Iterations lengthen fivefold from the first to the
 * last, because a rough gradient is enough far from the minimum.
 */
function iterationFraction(fractionDone: number): number {
  return (0.4 + 1.6 * fractionDone) / PLANNED_ITERATIONS;
}

/**
 * Estimates the minimum. Near it the points scatter with the gradient's noise, and their mean is far better than any
 * one of them. So this averages the points to which the later iterations led, weighted by those iterations' sweeps.
 * `latest` is the point to which the last iteration led.
 */
function bestParameters(
  config: Config,
  iterations: Iteration[],
  latest: ParameterValues,
  free: readonly ParameterName[],
): ParameterValues {
  const later = usableLaterHalf(iterations);
  if (later.length === 0) return latest;
  const destinations = [...later.slice(1).map(({ parameters }) => parameters), latest];
  const weighted = destinations.map((value, index) => ({ value, weight: later[index].sweeps }));
  return meanPoint(config, weighted, free);
}

/** Describes a search's progress in one line, such as "search 40%   E = −1.21(4) K   b 2.76, c1 0.11". */
export function describeSearch(
  { parameters, iterations }: Search,
  free: readonly ParameterName[],
  fractionDone: number,
): string {
  const latestEnergy = iterations
    .slice(-1)
    .map(({ energy, frozen }) => (frozen ? "jammed, stepping back" : `E = ${formatEstimate(energy)} K`));
  const progress = `search ${Math.round(100 * fractionDone)}%`;
  return [progress, ...latestEnergy, describeParameters(parameters, free)].join("   ");
}

/**
 * Returns the parameters that a plain run of the config would sample, after any refinement during its tuning. A search
 * starts from these, since its own short runs refine nothing.
 */
export async function parametersOfRun(pool: Pool, config: Config): Promise<ParameterValues> {
  if (config.refine === undefined) return parametersOf(config);
  const { tuning } = await pool.use((engine) => engine.tune(config, planFor(config)));
  return parametersOf(tunedConfig({ config, tuning }));
}

/** Lowers the objective by changing the goal's free parameters. The config's stopping rules are the budget. */
export async function search(pool: Pool, config: Config, goal: Goal, options: SearchOptions = {}): Promise<Search> {
  if (config.weights) return searchNetwork(pool, config, options);
  const { signal, earlier, onIteration } = options;
  const { free } = goal;
  const { parameters, iterations, done } = earlier ?? { parameters: parametersOf(config), iterations: [], done: 0 };
  const found: Search = { parameters, iterations: [...iterations] };
  let current = startingParameters(withParameters(config, parameters), free);
  const runner = new ShortRunner(pool, config, {
    variableCount: flattened(current, free).length,
    earlier: { fractionDone: done, iterationCount: iterations.length },
    signal,
  });
  let newton = new Newton();
  // A spline can make up for any value of the other parameters. With one, a large c2 does not put the search on the
  // plateau where the shadows do nothing, and the defaults are no better a start than other values.
  let mayLeavePlateau = !hasSplines(current);
  let mayTryDefaults = !hasSplines(current) && done < TRY_DEFAULTS_AFTER;

  /** Guards against a local minimum. Returns a run at the default parameters if the search should restart there. */
  async function tryDefaults(): Promise<ShortRun | undefined> {
    if (!mayTryDefaults || runner.fractionDone < TRY_DEFAULTS_AFTER) return undefined;
    mayTryDefaults = false;
    const step = stepToDefaults(config, current, free);
    if (step.every((change) => Math.abs(change) < FAR_FROM_DEFAULT)) return undefined;
    const atDefaults = await runner.run(validStep(config, current, free, step), 2 / PLANNED_ITERATIONS);
    if (!atDefaults || atDefaults.assessment.frozen) return undefined;
    const defaultEnergy = atDefaults.assessment.energy.reblocking;
    const reachedEnergy = recentEnergy(found.iterations);
    if (!reachedEnergy) return atDefaults;
    // For a liquid the defaults lie in the deepest valley, so any gain justifies a restart. A crystal may melt there,
    // so its gain must be significant.
    const areDefaultsBetter = startsAsCrystal(systemOf(config))
      ? isSignificantlyBelow(defaultEnergy, reachedEnergy)
      : defaultEnergy.mean < reachedEnergy.mean;
    return areDefaultsBetter ? atDefaults : undefined;
  }

  /** Returns the step that replaces Newton's if the iteration's gradient should not be followed. */
  function recoveryStep(iteration: Iteration): number[] | undefined {
    if (iteration.rejected) {
      newton.shorten();
      return backtrackingStep(config, current, free, found.iterations.findLast(isUsable)?.parameters);
    }
    if (iteration.frozen || iteration.melted) {
      runner.discardWalkers();
      return backtrackingStep(config, current, free, lowestIteration(found.iterations)?.parameters);
    }
    if (!mayLeavePlateau || startsAsCrystal(systemOf(config)) || runner.fractionDone >= LEAVE_PLATEAU_BEFORE)
      return undefined;
    const step = stepOffPlateau(current, free);
    if (step) mayLeavePlateau = false;
    return step;
  }

  while (runner.fractionDone < 1) {
    const restart = await tryDefaults();
    const shortRun = restart ?? (await runner.run(current, iterationFraction(runner.fractionDone)));
    if (!shortRun) break;
    if (restart) {
      current = parametersOf(restart.run.config);
      newton = new Newton();
    }

    const derivatives = derivativesOf(calculationOf(shortRun.run.config), shortRun.assessment.series, free);
    const signCost = signCostFor(shortRun, goal);
    const gradient = objectiveGradient(derivatives, signCost);
    const iteration = recordIteration(shortRun, gradient, { free, signCost }, restart ? [] : found.iterations);
    found.iterations.push(restart ? { ...iteration, restarted: true } : iteration);

    const step = recoveryStep(iteration) ?? newton.step(derivatives, gradient, shortRun.sweeps);
    current = validStep(config, current, free, step);
    found.parameters = bestParameters(config, found.iterations, current, free);
    await onIteration?.(found, runner.fractionDone);
  }
  return found;
}
