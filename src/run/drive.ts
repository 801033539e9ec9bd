// Gives a run's walkers their turns on the threads, until a stopping rule is met.
import { methodOf } from "../methods/index.js";
import type { WalkerState } from "../methods/state.js";
import { clamp, sum } from "../support/arrays.js";
import { assessReliability } from "./checks/reliability.js";
import { wallClock, type Job } from "./engine.js";
import type { Pool } from "./pool.js";
import { hasReachedTarget, progressOf, type RunOptions } from "./progress.js";
import { isFinished, type RunState } from "./state.js";

/** A walker's turn on a thread lasts at least this many seconds. */
const MIN_TURN_SECONDS = 0.01;
/** Progress is reported at this interval, in seconds. */
const REPORT_INTERVAL = 0.25;
/** Reports on very many walkers come less often, so that they take no more than this share of the time. */
const SHARE_OF_REPORTS = 0.2;

/** Returns for how many seconds a turn is waited for, once it has overrun the run's time. */
function graceSeconds(runSeconds: number): number {
  return clamp(runSeconds / 10, 0.2, 0.5);
}

export interface DriveOptions extends RunOptions {
  /** Is called when the tuning is found, and after each turn with the walker that has moved on. It may throw. */
  onChange?: (run: RunState, walker?: WalkerState) => void;
  /** One more stopping rule, on the production time summed over all threads. */
  cpuSeconds?: number;
}

/**
 * Carries a run on until a stopping rule is met or the signal fires. `run` is updated in place and is whole at every
 * moment, so it can be saved, summarised or driven again, even after a `ThreadFailure`.
 */
export async function drive(
  run: RunState,
  pool: Pool,
  { signal, onProgress, onChange, cpuSeconds = Infinity }: DriveOptions = {},
): Promise<void> {
  const startTime = wallClock() - run.elapsedSeconds;
  const seconds = run.config.seconds ?? Infinity;
  const updateElapsed = (): number => (run.elapsedSeconds = wallClock() - startTime);
  const hasTarget = run.config.targetError !== undefined;
  const { maxTurnSeconds } = methodOf(run.config).sampling;
  let cpuSecondsLeft = cpuSeconds - sum(run.walkers.map((walker) => walker.cpuSeconds));
  let stopped = signal?.aborted === true || (hasTarget && hasReachedTarget(run, assessReliability(run)));
  /** Once the run is over, no more turns are started. */
  const isOver = (): boolean => stopped || updateElapsed() >= seconds || cpuSecondsLeft <= 0;
  const end = new AbortController();
  /** Once this has fired, turns that are still under way are no longer taken in. */
  const ended = end.signal;

  async function advanceWalker(job: Job, position: number): Promise<void> {
    while (!isOver() && !isFinished(run, run.walkers[position])) {
      const walker = await pool.use(async (engine) => {
        if (isOver()) return undefined;
        // Near the end the turns shorten, so that every walker gets its share of the time that is left.
        const share = Math.min((seconds - run.elapsedSeconds) * pool.size, cpuSecondsLeft) / run.walkers.length / 2;
        return engine.advance(job, run.walkers[position], clamp(share, MIN_TURN_SECONDS, maxTurnSeconds));
      }, ended);
      if (!walker || ended.aborted) return;
      cpuSecondsLeft -= walker.cpuSeconds - run.walkers[position].cpuSeconds;
      run.walkers[position] = walker;
      updateElapsed();
      onChange?.(run, walker);
    }
  }

  async function tuneAndAdvance(): Promise<void> {
    const { config, plan } = run;
    if (!run.tuning) {
      const found = await pool.use(async (engine) => (isOver() ? undefined : engine.tune(config, plan)), ended);
      if (!found || ended.aborted) return;
      Object.assign(run, { tuning: found.tuning, tuningSeconds: found.seconds });
      onChange?.(run);
    }
    const { tuning } = run;
    if (tuning) await Promise.all(run.walkers.map((_, position) => advanceWalker({ config, plan, tuning }, position)));
  }

  function report(): void {
    if (!onProgress && !hasTarget) return;
    const assessment = assessReliability(run);
    stopped ||= hasReachedTarget(run, assessment);
    onProgress?.(progressOf(run, assessment));
  }

  /** Reports until the time is up or the target is met. The run ends on that very state, since one more block could lift the error. */
  async function reportUntilOver(): Promise<void> {
    const deadline = seconds + graceSeconds(seconds);
    for (let interval = REPORT_INTERVAL; !stopped;) {
      await pause(Math.min(interval, deadline - updateElapsed()), ended);
      const start = updateElapsed();
      if (start >= deadline || ended.aborted) return;
      report();
      interval = Math.max(REPORT_INTERVAL, (updateElapsed() - start) / SHARE_OF_REPORTS);
    }
  }

  if (isOver()) return;
  try {
    await new Promise<void>((resolve, reject) => {
      signal?.addEventListener("abort", () => resolve(), { signal: ended });
      Promise.race([tuneAndAdvance(), reportUntilOver()]).then(resolve, reject);
    });
  } finally {
    stopped = true;
    end.abort();
    pool.reclaim();
    updateElapsed();
  }
  report();
}

/** Waits for a number of seconds, or until the signal fires. */
function pause(seconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", finish);
      resolve();
    };
    const timer = setTimeout(finish, 1000 * Math.max(seconds, 0));
    signal.addEventListener("abort", finish);
  });
}
