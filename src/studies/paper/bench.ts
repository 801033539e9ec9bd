// Makes the runs that the paper's items ask for.
import type { ParsedSettings } from "../../config/schema.js";
import { movesIn, seriesOf } from "../../methods/state.js";
import { wallClock } from "../../run/engine.js";
import type { Pool } from "../../run/pool.js";
import { isFinished, movesPerSweep, type RunState } from "../../run/state.js";
import { sum } from "../../support/arrays.js";
import { formatForecast } from "../../support/format.js";
import type { Watch } from "../study.js";
import {
  cpuSecondsOf,
  createIndependentRuns,
  resultOrReason,
  shareTime,
  type Budget,
  type SharingOptions,
} from "../time-sharing.js";
import type { Bench, Outcome, Request } from "./item.js";

/** The paper's number of independent simulations. */
const WALKERS = 8;
/** In seconds: how long the speed is measured for a forecast, and how long this thread works without a pause. */
const CALIBRATION = 2;
const LONGEST_STRETCH = 0.1;

/** Keeps runs from one command to the next. */
export interface Keeper extends Required<Pick<SharingOptions, "carry">> {
  /** Brings a new run to where it was kept, if it was. */
  restore(run: RunState, index: number): void;
}

export interface BenchOptions extends Budget, Watch {
  full: boolean;
  seed: number;
  keeper?: Keeper;
  /** Told once how long the paper's size takes, as soon as that has been measured. */
  onForecast?: (sentence: string) => void;
}

/** The CPU time of some runs' whole length, at their speed so far. It is not finite until each has made a move. */
function wholeCpuSeconds(runs: readonly RunState[]): number {
  return sum(
    runs.map((run) => (cpuSecondsOf(run) * (run.config.sweeps ?? 0) * movesPerSweep(run)) / movesIn(seriesOf(run))),
  );
}

/** The bench on a pool's threads. It remembers what was run on it. */
export class ThreadedBench implements Bench {
  readonly full: boolean;
  readonly seed: number;
  readonly outcomes: Outcome[] = [];
  /** Work of a set length was stopped before its end. */
  cutShort: boolean = false;
  private hasForecast: boolean = false;

  constructor(
    private readonly pool: Pool,
    private readonly options: BenchOptions,
  ) {
    this.full = options.full;
    this.seed = options.seed;
  }

  async run(requests: readonly Request[]): Promise<Outcome[]> {
    const { full, seed, signal, keeper } = this.options;
    const threads = this.pool.size;
    const all = requests.map(({ settings }): ParsedSettings => {
      const walkers = Math.max(settings.walkers ?? WALKERS, threads);
      return { ...settings, sweeps: full ? settings.sweeps : undefined, walkers };
    });
    const runs = createIndependentRuns(all, seed, threads);
    runs.forEach((run, index) => keeper?.restore(run, index));
    await shareTime(runs, this.pool, {
      ...this.options,
      carry: keeper?.carry.bind(keeper),
      shares: requests.map(({ share = 1 }) => share),
      onRound: (elapsedSeconds) => {
        if (elapsedSeconds > CALIBRATION) this.forecast(wholeCpuSeconds(runs), threads);
      },
    });
    const started = runs.filter((run) => seriesOf(run).length > 0);
    if (started.length > 0) this.forecast(wholeCpuSeconds(started), threads, runs.length - started.length);
    const hasEnded = (run: RunState): boolean => run.walkers.every((walker) => isFinished(run, walker));
    this.cutShort = full ? !runs.every(hasEnded) : signal?.aborted === true;
    for (const run of runs) {
      const result = resultOrReason(run);
      this.outcomes.push({ run, result: typeof result === "string" ? undefined : result });
    }
    return this.outcomes;
  }

  async repeat(count: number, step: (index: number) => void): Promise<void> {
    const { seconds = Infinity, cpuSeconds = Infinity, signal, onStatus } = this.options;
    const origin = wallClock();
    let lastPause = origin;
    for (let done = 1; done <= count; done++) {
      step(done - 1);
      const elapsed = wallClock() - origin;
      if (done < 2 || wallClock() - lastPause < LONGEST_STRETCH) continue;
      this.cutShort = done < count && (signal?.aborted === true || elapsed > Math.min(seconds, cpuSeconds));
      if (this.cutShort || elapsed > CALIBRATION / 4) this.forecast((elapsed * count) / done, 1);
      if (this.cutShort) return;
      onStatus?.(`${Math.floor((100 * done) / count)}% done`);
      // A signal is heard only between tasks.
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = wallClock();
    }
  }

  private forecast(cpuSeconds: number, threads: number, untimed: number = 0): void {
    if (!this.full || this.hasForecast || !Number.isFinite(cpuSeconds)) return;
    this.hasForecast = true;
    const cores = threads === 1 ? "one idle core" : `${threads} idle cores`;
    const rest = untimed > 0 ? `, without ${untimed} runs that have not been timed` : "";
    this.options.onForecast?.(
      `The paper's size takes ${formatForecast(cpuSeconds / threads)} on ${cores}${rest}. Ctrl-C or --seconds stops it, with what there is.`,
    );
  }
}
