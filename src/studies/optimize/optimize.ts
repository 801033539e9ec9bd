// Carries out an optimisation in three stages: a run at the starting parameters, the search for better ones
// (search.ts), and a run at the best parameters. The last run is independent, so the search's luck cannot bias it.
import type { Config } from "../../config/schema.js";
import { withParameters } from "../../optimizer/valid-steps.js";
import { drive } from "../../run/drive.js";
import { wallClock } from "../../run/engine.js";
import type { Pool } from "../../run/pool.js";
import type { RunOptions } from "../../run/progress.js";
import type { Result } from "../../run/result/result.js";
import { describeProgress } from "../../run/result/text.js";
import { createRun, type RunState } from "../../run/state.js";
import type { Estimate } from "../../statistics/ratio.js";
import { clamp } from "../../support/arrays.js";
import { formatEstimate } from "../../support/format.js";
import type { ParameterValues } from "../../wavefunctions/factors/list.js";
import { UNTRAINED_WARNING } from "../../wavefunctions/network/untrained.js";
import { mergeWarnings, resultOrReason, seedAt } from "../study.js";
import { convergenceWarnings, restartWarnings } from "./convergence.js";
import { objectiveOf } from "./objective.js";
import type { Optimization, PlannedOptimization } from "./optimization.js";
import { describeSearch, parametersOfRun, search } from "./search.js";
import { scaleStoppingRules } from "./short-runs.js";

/** Each stage gets this fraction of the time or of the sweeps. */
const STAGE_FRACTIONS = { start: 0.15, search: 0.6, best: 0.25 };
/** A network's energy has far less noise, and its search gains from every step. */
const NETWORK_STAGE_FRACTIONS = { start: 0.05, search: 0.8, best: 0.15 };
/** A run whose own time is too short for its warm-up may take up to this fraction of the whole time. */
const MAX_RUN_FRACTION = 0.4;
/** After an interruption, the best parameters still get a run of this many seconds. */
const SECONDS_AFTER_INTERRUPTION = 1;

type Stage = keyof typeof STAGE_FRACTIONS;

export interface OptimizeOptions {
  signal?: AbortSignal;
  /** This is true if the process must end soon after the signal, which leaves no time for the last run. */
  mustStopQuickly?: boolean;
  /** This is called with a line that describes the progress. */
  onStatus?: (line: string) => void;
  /** This is called after each iteration of the search. */
  onChange?: (optimization: Optimization) => Promise<void>;
}

/**
 * Drives a run for its config's seconds. If tuning and warm-up use those up, it goes on until every walker has
 * measured something, but for no more than `maxSeconds` in all.
 */
async function driveUntilMeasured(run: RunState, pool: Pool, maxSeconds: number, options: RunOptions): Promise<void> {
  const { seconds } = run.config;
  if (seconds === undefined) return drive(run, pool, options);
  const measured = new AbortController();
  run.config.seconds = Math.max(seconds, maxSeconds);
  await drive(run, pool, {
    ...options,
    signal: AbortSignal.any([measured.signal, ...(options.signal ? [options.signal] : [])]),
    onChange(): void {
      if (run.elapsedSeconds >= seconds && run.walkers.every(({ series }) => series?.samples)) measured.abort();
    },
  });
  run.config.seconds = seconds;
}

/** Returns how much E − μ ln sign changed from the first run to the last, in K per atom, if both are reliable. */
function objectiveChange(start: Result | undefined, best: Result | undefined, signCost?: number): Estimate | undefined {
  if (!start?.reliable || !best?.reliable) return undefined;
  const before = objectiveOf(start, signCost);
  const after = objectiveOf(best, signCost);
  return { mean: after.mean - before.mean, error: Math.hypot(after.error, before.error) };
}

/** Warns if the search has made the objective worse by more than three errors, and by more than rounding. */
function worseningWarnings(start: Result | undefined, best: Result | undefined, signCost?: number): string[] {
  const rise = objectiveChange(start, best, signCost);
  if (!(rise && rise.mean > 3 * rise.error + 1e-6)) return [];
  return [
    `The energy${signCost ? ", with the sign's cost," : ""} is ${formatEstimate(rise)} K above the start's: the gradients were too noisy. Keep the first parameters, or give it more --seconds.`,
  ];
}

/** Runs the stages that a planned optimisation still lacks. After the signal it returns what it has found so far. */
export async function optimize(
  pool: Pool,
  { optimization, config }: PlannedOptimization,
  { signal, mustStopQuickly, onStatus, onChange }: OptimizeOptions = {},
): Promise<Optimization> {
  const startTime = wallClock();
  const initial =
    optimization.iterations.length > 0
      ? optimization
      : { ...optimization, parameters: await parametersOfRun(pool, config) };
  const fractions = config.weights ? NETWORK_STAGE_FRACTIONS : STAGE_FRACTIONS;
  const totalSeconds = config.seconds ?? Infinity;
  // The user's target error is meant for the last run alone, so the whole budget corresponds to a smaller one.
  const budget = { ...config, targetError: config.targetError && config.targetError * Math.sqrt(fractions.best) };
  const warningsByStage: [stage: Stage, warnings: string[]][] = [];

  /** Returns the config with one stage's stopping rules. If the first run took too long, the search is shortened. */
  function configFor(stage: Stage): Config {
    const rules = scaleStoppingRules(budget, fractions[stage]);
    const secondsUntilLastRun = totalSeconds * (1 - fractions.best) - (wallClock() - startTime);
    const seconds =
      rules.seconds && stage === "search" ? clamp(secondsUntilLastRun, 0.01, rules.seconds) : rules.seconds;
    return { ...config, ...rules, seconds };
  }

  /** Makes the first or the last run, and collects its warnings. */
  async function measure(stage: "start" | "best", parameters: ParameterValues): Promise<Result | undefined> {
    const wasInterrupted = signal?.aborted === true;
    if (wasInterrupted && mustStopQuickly) return undefined;
    const settings = {
      ...withParameters(configFor(stage), parameters),
      seed: seedAt(config.seed, stage === "best" ? 1 : 0),
      ...(wasInterrupted && { seconds: SECONDS_AFTER_INTERRUPTION }),
    };
    const run = createRun(settings, pool.size);
    const maxSeconds = wasInterrupted ? SECONDS_AFTER_INTERRUPTION : MAX_RUN_FRACTION * totalSeconds;
    await driveUntilMeasured(run, pool, maxSeconds, {
      signal: wasInterrupted ? undefined : signal,
      onProgress:
        onStatus && ((progress) => onStatus(`${stage}   ${describeProgress({ ...progress, secondsLeft: undefined })}`)),
    });
    const outcome = resultOrReason(run);
    warningsByStage.push([stage, typeof outcome === "string" ? [outcome] : outcome.warnings]);
    return typeof outcome === "string" ? undefined : outcome;
  }

  let unfinished = { done: initial.unfinished?.done ?? 0 };
  const isResumed = unfinished.done > 0;
  if (isResumed && initial.start) warningsByStage.push(["start", initial.start.warnings]);
  const start = isResumed ? initial.start : await measure("start", initial.parameters);

  const found = await search(pool, configFor("search"), initial, {
    signal,
    earlier: { ...initial, ...unfinished },
    async onIteration(soFar, done): Promise<void> {
      unfinished = { done };
      onStatus?.(describeSearch(soFar, initial.free, done));
      await onChange?.({ ...initial, ...soFar, unfinished, start, warnings: ["The search is unfinished."] });
    },
  });
  const notConverged = signal?.aborted
    ? ["It was stopped; this is its best point so far."]
    : convergenceWarnings(found, config, initial.free);
  warningsByStage.push(["search", [...restartWarnings(found), ...notConverged]]);

  const best = await measure("best", found.parameters);
  const worsened = worseningWarnings(start, best, found.iterations.at(-1)?.signCost);
  if (worsened.length > 0) warningsByStage.push(["best", worsened]);
  return {
    ...initial,
    ...found,
    unfinished: signal?.aborted ? unfinished : undefined,
    converged: notConverged.length === 0 && worsened.length === 0,
    start,
    best,
    change: objectiveChange(start, best),
    warnings: mergeWarnings(
      warningsByStage.map(([stage, warnings]) => [stage, warnings.filter((one) => one !== UNTRAINED_WARNING)]),
    ),
  };
}
