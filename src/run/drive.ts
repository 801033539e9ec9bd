// Gives a run's walkers their turns on the threads, until a stopping rule is met.
import { clamp, sum } from "../support/arrays.js";
import { assessReliability } from "./checks/reliability.js";
import { wallClock, type Job } from "./engine.js";
import type { Pool } from "./pool.js";
import { hasReachedTarget, progressOf, type RunOptions } from "./progress.js";
import { isFinished, type RunState, type WalkerState } from "./state.js";

/** In seconds: a walker's shortest and longest turn on a thread, and the time between reports. */
const SHORTEST_TURN = 0.01;
const LONGEST_TURN = 0.1;
const REPORT_INTERVAL = 0.25;
/** Reports on very many walkers come less often, so that they take no more than this share of the time. */
const SHARE_OF_REPORTS = 0.2;

/** In seconds. The way to a borrowed thread is slow, so its turns lengthen with the run, as far as a stop may cost. */
function longestTurn(isBorrowed: boolean, { config, elapsedSeconds }: RunState): number {
  // Each turn of diffusion starts by evaluating its populations.
  const usual = LONGEST_TURN * (config.method === "dmc" ? 5 : 1);
  return isBorrowed ? clamp(elapsedSeconds / 20, usual, 2) : usual;
}

/** In seconds: how long a turn that overruns a run's time is waited for. */
function graceAfter(seconds: number): number {
  return clamp(seconds / 10, 0.2, 0.5);
}

export interface DriveOptions extends RunOptions {
  /** Called when the tuning is found, and after each turn with the walker that has moved on. It may throw. */
  onChange?: (run: RunState, walker?: WalkerState) => void;
  /** One more stopping rule: production time, summed over threads. */
  cpuSeconds?: number;
}

/**
 * Carries a run on until a stopping rule is met or the signal fires. `run` is updated in place and is
 * whole at every moment, so it can be saved, summarised or driven again: also after a `ThreadFailure`.
 */
export async function drive(
  run: RunState,
  pool: Pool,
  { signal, onProgress, onChange, cpuSeconds = Infinity }: DriveOptions = {},
): Promise<void> {
  const origin = wallClock() - run.elapsedSeconds;
  const seconds = run.config.seconds ?? Infinity;
  const tick = (): number => (run.elapsedSeconds = wallClock() - origin);
  const hasTarget = run.config.targetError !== undefined;
  let cpuSecondsLeft = cpuSeconds - sum(run.walkers.map((walker) => walker.cpuSeconds));
  let stopped = signal?.aborted === true || (hasTarget && hasReachedTarget(run, assessReliability(run)));
  /** No more turns are started; or, once it has `ended`, taken in. */
  const isOver = (): boolean => stopped || tick() >= seconds || cpuSecondsLeft <= 0;
  const end = new AbortController();
  const ended = end.signal;

  async function carry(job: Job, position: number): Promise<void> {
    while (!isOver() && !isFinished(run, run.walkers[position])) {
      const walker = await pool.use(async (engine, isBorrowed) => {
        if (isOver()) return undefined;
        // Near the end the turns shorten, so that every walker gets its share of the time that is left.
        const share = Math.min((seconds - run.elapsedSeconds) * pool.size, cpuSecondsLeft) / run.walkers.length / 2;
        const turn = clamp(share, SHORTEST_TURN, longestTurn(isBorrowed, run));
        return engine.advance(job, run.walkers[position], turn);
      }, ended);
      if (!walker || ended.aborted) return;
      cpuSecondsLeft -= walker.cpuSeconds - run.walkers[position].cpuSeconds;
      run.walkers[position] = walker;
      tick();
      onChange?.(run, walker);
    }
  }

  async function work(): Promise<void> {
    const { config, plan } = run;
    if (!run.tuning) {
      const found = await pool.use(async (engine) => (isOver() ? undefined : engine.tune(config, plan)), ended);
      if (!found || ended.aborted) return;
      Object.assign(run, { tuning: found.tuning, tuningSeconds: found.seconds });
      onChange?.(run);
    }
    const { tuning } = run;
    if (tuning) await Promise.all(run.walkers.map((_, position) => carry({ config, plan, tuning }, position)));
  }

  function report(): void {
    if (!onProgress && !hasTarget) return;
    const assessment = assessReliability(run);
    stopped ||= hasReachedTarget(run, assessment);
    onProgress?.(progressOf(run, assessment));
  }

  /** Reports until the time is up, or the target is met: on that very state, since one more block could lift the error again. */
  async function watch(): Promise<void> {
    const deadline = seconds + graceAfter(seconds);
    for (let interval = REPORT_INTERVAL; !stopped;) {
      await pause(Math.min(interval, deadline - tick()), ended);
      const start = tick();
      if (start >= deadline || ended.aborted) return;
      report();
      interval = Math.max(REPORT_INTERVAL, (tick() - start) / SHARE_OF_REPORTS);
    }
  }

  if (isOver()) return;
  try {
    await new Promise<void>((resolve, reject) => {
      signal?.addEventListener("abort", () => resolve(), { signal: ended });
      Promise.race([work(), watch()]).then(resolve, reject);
    });
  } finally {
    stopped = true;
    end.abort();
    pool.reclaim();
    tick();
  }
  report();
}

/** Waits so many seconds, or until the signal fires. */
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
