// Lets independent runs take turns on the same threads, within one budget of time.
import { parseValue } from "../config/parse.js";
import { SCHEMA, type ParsedSettings } from "../config/schema.js";
import { drive, type DriveOptions } from "../run/drive.js";
import { wallClock } from "../run/engine.js";
import type { Pool } from "../run/pool.js";
import { createRun, isFinished, type RunState } from "../run/state.js";
import { clamp, sum } from "../support/arrays.js";
import { formatDuration } from "../support/format.js";
import { seedAt, type StudyControls } from "./study.js";

/** The wall time of a round, in s, grows from the shortest to the longest. Every run has one turn in each round. */
const SHORTEST_ROUND_SECONDS = 1;
const LONGEST_ROUND_SECONDS = 600;
/** No new round starts once this fraction of a budget has been spent. */
export const USABLE_BUDGET_FRACTION = 0.96;

/** The time for all runs together. If neither limit is set, each run goes on to its own `sweeps` or `targetError`. */
export interface Budget {
  /** The wall time in s, warm-up included. */
  seconds?: number;
  /** The production time in s, summed over threads. */
  cpuSeconds?: number;
}

/** Makes a budget from the value of --cpu-seconds and the settings. `defaultSeconds` applies if they set no limit. */
export function budgetOf(
  cpuSecondsFlag: unknown,
  settings: ParsedSettings,
  defaultSeconds: number | undefined,
): Budget {
  const cpuSeconds =
    cpuSecondsFlag === undefined ? undefined : parseValue("cpuSeconds", SCHEMA.seconds, cpuSecondsFlag);
  const hasOtherLimit = (cpuSeconds ?? settings.sweeps ?? settings.targetError) !== undefined;
  return { cpuSeconds, seconds: settings.seconds ?? (hasOtherLimit ? undefined : defaultSeconds) };
}

export interface TimeSharingOptions extends Budget, StudyControls {
  /** The CPU time is divided among the runs in proportion to these weights. They are equal by default. */
  weights?: readonly number[];
  /** The line of progress calls the runs by these names, and by default by their techniques. */
  names?: readonly string[];
  /** The reading of `wallClock` from which `seconds` counts. By default it counts from the call. */
  startTime?: number;
  /** Advances a run for one turn. The default is `drive`, which saves nothing. */
  takeTurn?: (run: RunState, pool: Pool, options: DriveOptions) => Promise<void>;
  /** Is called after every round, with the wall time so far in s. */
  onRound?: (elapsedSeconds: number) => void;
}

/** A function that advances runs in place within a budget, as `shareTime` does. */
export type TimeSharer = (runs: readonly RunState[], pool: Pool, options: TimeSharingOptions) => Promise<void>;

/** Creates runs with independent errors. The first run has the given seed, and the others have the next numbers. */
export function createIndependentRuns(
  settingsOfRuns: readonly ParsedSettings[],
  seed: number,
  cores: number,
): RunState[] {
  return settingsOfRuns.map((settings, index) => createRun({ ...settings, seed: seedAt(seed, index) }, cores));
}

/** Returns a run's production time in s, summed over its walkers. */
export function cpuSecondsOf({ walkers }: RunState): number {
  return sum(walkers.map((walker) => walker.cpuSeconds));
}

/** Tells whether every walker of a run has made its part of `sweeps`. */
export function hasMadeAllSweeps(run: RunState): boolean {
  return run.walkers.every((walker) => isFinished(run, walker));
}

/**
 * Advances runs in turns, so that after every round each has had its part of the CPU time. A change in the machine's
 * speed then affects all runs alike, and an interrupted study still has samples of each.
 */
export async function shareTime(runs: readonly RunState[], pool: Pool, options: TimeSharingOptions): Promise<void> {
  const { seconds = Infinity, cpuSeconds = Infinity, startTime = wallClock(), takeTurn = drive } = options;
  const { weights, signal, onStatus, onRound } = options;
  const elapsedSeconds = (): number => wallClock() - startTime;
  const spentCpuSeconds = (): number => sum(runs.map(cpuSecondsOf));
  const hasTimeLeft = (): boolean =>
    Math.max(elapsedSeconds() / seconds, spentCpuSeconds() / cpuSeconds) < USABLE_BUDGET_FRACTION;
  const describeStatus = (index: number): string => {
    const limit = seconds < Infinity ? ` of ${formatDuration(seconds)}` : "";
    return `run ${index + 1}/${runs.length}: ${options.names?.[index] ?? runs[index].config.technique}   ${formatDuration(elapsedSeconds())}${limit}`;
  };

  // Every run stops at the study's deadline. For that, its clock is set to the study's before each turn.
  for (const run of runs) run.config.seconds = options.seconds;
  let active = runs
    .map((run, index) => ({ run, index, weight: weights?.[index] ?? 1 }))
    .filter(({ run }) => !hasMadeAllSweeps(run));
  const activeWeight = (): number => sum(active.map(({ weight }) => weight));
  // A run's turn ends when its total CPU time reaches its weight times this allowance.
  let cpuSecondsPerWeight = sum(active.map(({ run }) => cpuSecondsOf(run))) / activeWeight();
  // This rate is a cautious guess until the first round has measured it.
  let cpuSecondsPerSecond = pool.size / 2;

  while (active.length > 0 && !signal?.aborted && hasTimeLeft()) {
    const roundStart = elapsedSeconds();
    const spentBefore = spentCpuSeconds();
    const growingSeconds = clamp(2 * roundStart, SHORTEST_ROUND_SECONDS, LONGEST_ROUND_SECONDS);
    const roundSeconds = Math.min(growingSeconds, (seconds - roundStart) / 2);
    cpuSecondsPerWeight += Math.min(roundSeconds * cpuSecondsPerSecond, cpuSeconds - spentBefore) / activeWeight();
    for (const { run, index, weight } of active) {
      run.elapsedSeconds = elapsedSeconds();
      const onProgress = onStatus && ((): void => onStatus(describeStatus(index)));
      await takeTurn(run, pool, { signal, onProgress, cpuSeconds: cpuSecondsPerWeight * weight });
    }
    // A run that leaves some of its allowance unused has met a stopping rule of its own.
    active = active.filter(({ run, weight }) => cpuSecondsOf(run) >= cpuSecondsPerWeight * weight);
    const spentInRound = spentCpuSeconds() - spentBefore;
    if (spentInRound > 0) cpuSecondsPerSecond = spentInRound / (elapsedSeconds() - roundStart);
    onRound?.(elapsedSeconds());
  }
}
