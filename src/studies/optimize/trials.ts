// The short runs of a search.
import type { Config } from "../../config/schema.js";
import { PARAMETER_NAMES, type Parameters } from "../../model/factors/list.js";
import { assessReliability, type Assessment } from "../../run/checks/reliability.js";
import { drive } from "../../run/drive.js";
import { wallClock } from "../../run/engine.js";
import type { Pool } from "../../run/pool.js";
import { createRun, createWalker, movesIn, movesPerSweep, type RunState, type WalkerState } from "../../run/state.js";
import { totalOf } from "../../statistics/series.js";
import { stepsBetween, withParameters } from "../../optimizer/parameters.js";
import { seedAt } from "../seeds.js";
import { shareOf } from "./budget.js";

/** The shortest trial: in seconds of each thread, and in sweeps of each walker. */
const SHORTEST_TIME = 0.05;
const FEWEST_SWEEPS = 200;
/** With fewer samples for each variable, a trial's matrices have modes that are mere noise. */
const SHAKES_PER_VARIABLE = 8;
/** Once some ln p has moved this far, the steps are tuned again and the walkers start afresh. */
const RETUNE_AFTER = 0.25;
/** Keeps the trials' random numbers apart from those of a study's runs. */
const SEED_STRIDE = 1e6;

/** A short run with derivatives, whose sign is resolved unless its particles are frozen. */
export interface Trial {
  run: RunState;
  assessment: Assessment;
  sweeps: number;
  /** Of the whole search. */
  share: number;
}

export interface TrialOptions {
  /** The entries of the free parameters. */
  variables: number;
  /** The share of the search that earlier processes have done, and in how many iterations. */
  before: { done: number; iterations: number };
  signal?: AbortSignal;
}

/** A walker that starts where another has got to. It warms up again, since the parameters have moved. */
function carriedOn({ index, snapshot }: WalkerState): WalkerState {
  return { ...createWalker(index), snapshot };
}

/** A search's runs, within the config's stopping rules. Each takes over the tuning and walkers of the last. */
export class Trials {
  private readonly seconds: number;
  private readonly sweeps: number;
  private readonly deadline: number;
  private count: number;
  private sweepsMade: number;
  private sharesTaken: number;
  private last?: { run: RunState; tunedAt: Parameters };

  constructor(
    private readonly pool: Pool,
    private readonly config: Config,
    private readonly options: TrialOptions,
  ) {
    const { seconds = Infinity, sweeps = Infinity } = config;
    const { done, iterations } = options.before;
    [this.seconds, this.sweeps] = [seconds, sweeps];
    this.deadline = wallClock() + (config.seconds === undefined ? Infinity : (1 - done) * seconds);
    // One trial of a search may have made no iteration.
    [this.count, this.sweepsMade, this.sharesTaken] = [iterations && iterations + 1, done * (config.sweeps ?? 0), done];
  }

  /** The share of the search that is used up, by whichever rule is nearest. */
  get done(): number {
    const { seconds, targetError } = this.config;
    const byTime = seconds === undefined ? 0 : 1 - (this.deadline - wallClock()) / seconds;
    const byError = targetError === undefined ? 0 : this.sharesTaken;
    return Math.min(Math.max(byTime, byError, this.sweepsMade / this.sweeps), 1);
  }

  /** The next trial starts from the config's first configuration. */
  startAfresh(): void {
    this.last = undefined;
  }

  /** Runs for a share of the search, and on until it has enough samples and its sign is resolved. Nothing, if the search ends before that. */
  async take(parameters: Parameters, share: number): Promise<Trial | undefined> {
    const { config, pool, done } = this;
    const { signal, variables } = this.options;
    const run = this.createRun(parameters);
    const sweepsLeft = Math.ceil(this.sweeps - this.sweepsMade);
    this.sharesTaken += share;
    for (let stretch = 1; wallClock() < this.deadline; stretch *= 1.5) {
      const wanted = Math.ceil(stretch * Math.max(share * this.sweeps, FEWEST_SWEEPS * config.walkers));
      Object.assign(run.config, {
        sweeps: config.sweeps && Math.min(wanted, sweepsLeft),
        seconds: config.seconds && run.elapsedSeconds + this.deadline - wallClock(),
        targetError: shareOf(config, stretch * share).targetError,
      });
      const cpuSeconds = stretch * pool.size * Math.max(share * this.seconds, SHORTEST_TIME);
      await drive(run, pool, { signal, cpuSeconds });
      if (signal?.aborted) break;
      const assessment = assessReliability(run);
      const isEnough = totalOf(assessment?.series ?? [], "Shakes") >= SHAKES_PER_VARIABLE * variables;
      if (assessment?.frozen || (assessment?.signResolved && isEnough)) {
        const sweeps = Math.round(movesIn(assessment.series) / movesPerSweep(run));
        this.sweepsMade += sweeps;
        return { run, assessment, sweeps, share: this.done - done };
      }
      if (run.config.sweeps === sweepsLeft) break;
    }
    return undefined;
  }

  private createRun(parameters: Parameters): RunState {
    const { config, last } = this;
    const seed = seedAt(config.seed, SEED_STRIDE * ++this.count);
    const run = createRun({ ...withParameters(config, parameters), observables: undefined, seed }, this.pool.size);
    run.plan.derivatives = true;
    const isNear =
      last && stepsBetween(last.tunedAt, parameters, PARAMETER_NAMES).every((step) => Math.abs(step) < RETUNE_AFTER);
    if (isNear) Object.assign(run, { tuning: last.run.tuning, walkers: last.run.walkers.map(carriedOn) });
    this.last = { run, tunedAt: isNear ? last.tunedAt : parameters };
    return run;
  }
}
