// Makes the short runs that measure a search's gradients, and keeps track of the budget that they use.
import type { Config } from "../../config/schema.js";
import { createWalker, movesIn, type WalkerState } from "../../methods/state.js";
import { withParameters } from "../../optimizer/valid-steps.js";
import { assessReliability, type Assessment } from "../../run/checks/reliability.js";
import { drive } from "../../run/drive.js";
import { wallClock } from "../../run/engine.js";
import type { Pool } from "../../run/pool.js";
import { createRun, movesPerSweep, type RunState } from "../../run/state.js";
import { columnTotal } from "../../statistics/series.js";
import { clamp } from "../../support/arrays.js";
import { PARAMETER_NAMES, type ParameterValues } from "../../wavefunctions/factors/list.js";
import { stepsBetween } from "../../wavefunctions/parameter-vector.js";
import { seedAt } from "../study.js";

/** Under --seconds, a short run gets at least this many seconds of each thread, unless another rule ends it first. */
const MIN_SECONDS = 0.05;
/** Under --sweeps, a short run gets at least this many sweeps of each walker, unless another rule ends it first. */
const MIN_SWEEPS = 200;
/** With fewer samples of the stiffness than this for each variable, some of its eigenvectors would be mere noise. */
const MIN_STIFFNESS_SAMPLES_PER_VARIABLE = 8;
/** A run that has too few samples, or an unresolved sign, is lengthened by this factor until it has enough. */
const EXTENSION_FACTOR = 1.5;
/** Once some variable has changed by this much since the last tuning, the next run tunes again, with new walkers. */
const RETUNE_DISTANCE = 0.25;
/** The seeds of the short runs lie this far apart, so that none coincides with the seed of a study's other runs. */
export const SEED_STRIDE = 1e6;

export type StoppingRules = Pick<Config, "sweeps" | "seconds" | "targetError">;

/**
 * Returns the stopping rules for a fraction of some work, within the limits that the settings allow. Sweeps and
 * seconds are multiplied by the fraction, and a target error is divided by its square root.
 */
export function scaleStoppingRules({ sweeps, seconds, targetError }: StoppingRules, fraction: number): StoppingRules {
  const toSixDigits = (value: number): number => Number(value.toPrecision(6));
  return {
    sweeps: sweeps && Math.ceil(fraction * sweeps),
    seconds: seconds && Math.max(toSixDigits(fraction * seconds), 0.01),
    targetError: targetError && clamp(toSixDigits(targetError / Math.sqrt(fraction)), 1e-6, 1e3),
  };
}

/**
 * A short run has measured the derivatives of the energy. Unless its particles are jammed, its sign is resolved: the
 * mean sign is far enough from 0, in units of its error, to divide by.
 */
export interface ShortRun {
  run: RunState;
  assessment: Assessment;
  sweeps: number;
  /** This is the fraction of the search's budget that the run used or, under a target error, asked for. */
  budgetFraction: number;
}

export interface ShortRunnerOptions {
  /** The search has one variable for each number in its free parameters. */
  variableCount: number;
  /** This says how far the search had come before it was resumed. Both numbers are 0 for a new search. */
  earlier: { fractionDone: number; iterationCount: number };
  signal?: AbortSignal;
}

/** Creates a walker at the positions that another has reached. It warms up again, since the parameters have changed. */
function continueWalker({ index, snapshot }: WalkerState): WalkerState {
  return { ...createWalker(index), snapshot };
}

/**
 * Makes a search's short runs, one after another, until the config's stopping rules are met. While the parameters
 * change little, each run takes over the tuning and the walkers of the previous one.
 */
export class ShortRunner {
  /** The budgets are infinite if the config has no such stopping rule. */
  private readonly secondsBudget: number;
  private readonly sweepsBudget: number;
  private readonly deadline: number;
  /** Counts the runs that have been started, to give each a seed of its own. */
  private runCount: number;
  private sweepsDone: number;
  /** Sums the fractions of the budget that runs have asked for. Under a target error, this measures the progress. */
  private fractionRequested: number;
  private previous?: { run: RunState; tunedAt: ParameterValues };

  constructor(
    private readonly pool: Pool,
    private readonly config: Config,
    private readonly options: ShortRunnerOptions,
  ) {
    const { fractionDone, iterationCount } = options.earlier;
    this.secondsBudget = config.seconds ?? Infinity;
    this.sweepsBudget = config.sweeps ?? Infinity;
    this.deadline = wallClock() + (config.seconds === undefined ? Infinity : (1 - fractionDone) * config.seconds);
    // A resumed search skips one seed, because its run at the default parameters may have left no iteration.
    this.runCount = iterationCount === 0 ? 0 : iterationCount + 1;
    this.sweepsDone = fractionDone * (config.sweeps ?? 0);
    this.fractionRequested = fractionDone;
  }

  /** Returns the fraction of the budget that has been used, by the stopping rule that is nearest to being met. */
  get fractionDone(): number {
    const { seconds, targetError } = this.config;
    const byTime = seconds === undefined ? 0 : 1 - (this.deadline - wallClock()) / seconds;
    const byError = targetError === undefined ? 0 : this.fractionRequested;
    const bySweeps = this.sweepsDone / this.sweepsBudget;
    return Math.min(Math.max(byTime, byError, bySweeps), 1);
  }

  /** Makes the next run tune again and start from new positions, as it must after its walkers froze or melted. */
  discardWalkers(): void {
    this.previous = undefined;
  }

  /**
   * Runs at the given parameters for a fraction of the budget, and then on until there are enough samples and the sign
   * is resolved. Returns undefined if the budget runs out or the signal fires before that.
   */
  async run(parameters: ParameterValues, fraction: number): Promise<ShortRun | undefined> {
    const { config, pool } = this;
    const { signal, variableCount } = this.options;
    const fractionBefore = this.fractionDone;
    const run = this.nextRun(parameters);
    const sweepsLeft = Math.ceil(this.sweepsBudget - this.sweepsDone);
    this.fractionRequested += fraction;
    for (let extension = 1; wallClock() < this.deadline; extension *= EXTENSION_FACTOR) {
      const wantedSweeps = Math.ceil(extension * Math.max(fraction * this.sweepsBudget, MIN_SWEEPS * config.walkers));
      Object.assign(run.config, {
        sweeps: config.sweeps && Math.min(wantedSweeps, sweepsLeft),
        seconds: config.seconds && run.elapsedSeconds + this.deadline - wallClock(),
        targetError: scaleStoppingRules(config, extension * fraction).targetError,
      });
      const cpuSeconds = extension * pool.size * Math.max(fraction * this.secondsBudget, MIN_SECONDS);
      await drive(run, pool, { signal, cpuSeconds });
      if (signal?.aborted) break;

      const assessment = assessReliability(run);
      // The kernel samples the stiffness by displacing the particles at random, and counts those samples as "Shakes".
      const stiffnessSamples = columnTotal(assessment?.series ?? [], "Shakes");
      const hasEnoughSamples = stiffnessSamples >= MIN_STIFFNESS_SAMPLES_PER_VARIABLE * variableCount;
      if (assessment?.frozen || (assessment?.signResolved && hasEnoughSamples)) {
        const sweeps = Math.round(movesIn(assessment.series) / movesPerSweep(run));
        this.sweepsDone += sweeps;
        return { run, assessment, sweeps, budgetFraction: this.fractionDone - fractionBefore };
      }
      if (run.config.sweeps === sweepsLeft) break;
    }
    return undefined;
  }

  /** Creates a run that measures derivatives. It continues the previous run's walkers if their tuning still fits. */
  private nextRun(parameters: ParameterValues): RunState {
    const { config, previous } = this;
    this.runCount++;
    const seed = seedAt(config.seed, SEED_STRIDE * this.runCount);
    const run = createRun({ ...withParameters(config, parameters), observables: undefined, seed }, this.pool.size);
    run.plan.derivatives = true;
    const canKeepTuning =
      previous &&
      stepsBetween(previous.tunedAt, parameters, PARAMETER_NAMES).every((step) => Math.abs(step) < RETUNE_DISTANCE);
    if (canKeepTuning) {
      run.tuning = previous.run.tuning;
      run.walkers = previous.run.walkers.map(continueWalker);
    }
    this.previous = { run, tunedAt: canKeepTuning ? previous.tunedAt : parameters };
    return run;
  }
}
