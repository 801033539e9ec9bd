// Carries out the runs and other work that one item of the paper asks for, within the user's budget.
import type { ParsedSettings } from "../../config/schema.js";
import { movesIn, seriesOf } from "../../methods/state.js";
import { wallClock } from "../../run/engine.js";
import type { Pool } from "../../run/pool.js";
import { movesPerSweep, type RunState } from "../../run/state.js";
import { sum } from "../../support/arrays.js";
import { formatForecast } from "../../support/format.js";
import { resultOrReason, type StudyControls } from "../study.js";
import {
  cpuSecondsOf,
  createIndependentRuns,
  hasMadeAllSweeps,
  shareTime,
  type Budget,
  type TimeSharer,
} from "../time-sharing.js";
import type { ItemRunner, RunOutcome, RunRequest } from "./item.js";

/** The paper averages over this many independent simulations. */
const PAPER_WALKERS = 8;
/** The speed of runs, and of other work, is measured for at least this many seconds before a forecast is made. */
const RUN_TIMING_SECONDS = 2;
const STEP_TIMING_SECONDS = 0.5;
/** Work on the main thread pauses after this many seconds, so that a signal can be handled. */
const SECONDS_BETWEEN_PAUSES = 0.1;

export interface ItemOptions extends Budget, StudyControls {
  /** Whether to work at the paper's size, rather than scaled down. */
  full: boolean;
  seed: number;
  /** The number of threads on all ranks together. By default it is the size of the pool. */
  totalThreads?: number;
  /** Every run gets at least this many walkers, so that no thread is idle. By default it is the size of the pool. */
  fewestWalkers?: number;
  /** Advances the runs, and may keep them in folders. By default they stay in memory. */
  advanceRuns?: TimeSharer;
  /** Is called once, as soon as it is known how long the paper's size takes. */
  onForecast?: (sentence: string) => void;
}

/** Extrapolates the CPU time, in s, that runs need for all their sweeps. It is not finite until each has made a move. */
function forecastCpuSeconds(runs: readonly RunState[]): number {
  return sum(
    runs.map((run) => {
      const secondsPerMove = cpuSecondsOf(run) / movesIn(seriesOf(run));
      return secondsPerMove * movesPerSweep(run) * (run.config.sweeps ?? 0);
    }),
  );
}

/** Does an item's work on a pool of threads, and remembers the outcomes of its runs. */
export class PoolRunner implements ItemRunner {
  readonly full: boolean;
  readonly seed: number;
  readonly outcomes: RunOutcome[] = [];
  /** Whether a signal or the budget has stopped the work before its planned end. */
  wasStoppedEarly: boolean = false;
  private hasMadeForecast: boolean = false;

  constructor(
    private readonly pool: Pool,
    private readonly options: ItemOptions,
  ) {
    this.full = options.full;
    this.seed = options.seed;
  }

  async run(requests: readonly RunRequest[]): Promise<RunOutcome[]> {
    const { pool, options } = this;
    const {
      full,
      seed,
      signal,
      totalThreads = pool.size,
      fewestWalkers = pool.size,
      advanceRuns = shareTime,
    } = options;
    const settingsOfRuns = requests.map(({ settings }): ParsedSettings => {
      const walkers = Math.max(settings.walkers ?? PAPER_WALKERS, fewestWalkers);
      return { ...settings, sweeps: full ? settings.sweeps : undefined, walkers };
    });
    const runs = createIndependentRuns(settingsOfRuns, seed, pool.size);
    await advanceRuns(runs, pool, {
      ...options,
      weights: requests.map(({ cpuShare = 1 }) => cpuShare),
      onRound: (elapsedSeconds) => {
        if (elapsedSeconds > RUN_TIMING_SECONDS) this.forecast(forecastCpuSeconds(runs), totalThreads);
      },
    });
    const timed = runs.filter((run) => seriesOf(run).length > 0);
    if (timed.length > 0) this.forecast(forecastCpuSeconds(timed), totalThreads, runs.length - timed.length);
    this.wasStoppedEarly = full ? !runs.every(hasMadeAllSweeps) : signal?.aborted === true;
    for (const run of runs) {
      const result = resultOrReason(run);
      this.outcomes.push({ run, result: typeof result === "string" ? undefined : result });
    }
    return this.outcomes;
  }

  async repeat(count: number, step: (index: number) => void): Promise<void> {
    const { seconds = Infinity, cpuSeconds = Infinity, signal, onStatus } = this.options;
    const startTime = wallClock();
    let lastPause = startTime;
    for (let done = 1; done <= count; done++) {
      step(done - 1);
      // An error bar needs two steps, so the work never stops after the first.
      if (done < 2 || wallClock() - lastPause < SECONDS_BETWEEN_PAUSES) continue;
      const elapsed = wallClock() - startTime;
      this.wasStoppedEarly = done < count && (signal?.aborted === true || elapsed > Math.min(seconds, cpuSeconds));
      if (this.wasStoppedEarly || elapsed > STEP_TIMING_SECONDS) this.forecast((elapsed * count) / done, 1);
      if (this.wasStoppedEarly) return;
      onStatus?.(`${Math.floor((100 * done) / count)}% done`);
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = wallClock();
    }
  }

  /** Tells the user, once, how long the paper's size takes. */
  private forecast(cpuSeconds: number, threads: number, untimedRuns: number = 0): void {
    if (!this.full || this.hasMadeForecast || !Number.isFinite(cpuSeconds)) return;
    this.hasMadeForecast = true;
    const cores = threads === 1 ? "one idle core" : `${threads} idle cores`;
    const caveat = untimedRuns > 0 ? `, without ${untimedRuns} runs that have not been timed` : "";
    this.options.onForecast?.(
      `The paper's size takes ${formatForecast(cpuSeconds / threads)} on ${cores}${caveat}. Ctrl-C or --seconds stops it, with what there is.`,
    );
  }
}
