// Independent runs that take turns within one budget.
import { parseValue } from "../config/parse.js";
import { SCHEMA, type ParsedSettings } from "../config/schema.js";
import { drive, type DriveOptions } from "../run/drive.js";
import { wallClock } from "../run/engine.js";
import type { Pool } from "../run/pool.js";
import type { Result } from "../run/result/result.js";
import { createRun, type RunState } from "../run/state.js";
import { resultOf } from "../run/result/from-blocks.js";
import { sum } from "../support/arrays.js";
import { RunError } from "../support/errors.js";
import { formatDuration } from "../support/format.js";
import { seedAt } from "./seeds.js";
import type { Watch } from "./study.js";

/** In seconds of wall time. */
const FIRST_ROUND = 1;
const LONGEST_ROUND = 600;
/** With less than this share of a budget left, no round is started. */
const LEFTOVER = 0.04;

/** For all runs together. Without either, each run goes on to its own `sweeps` or `targetError`. */
export interface Budget {
  /** Wall time, warm-up included. */
  seconds?: number;
  /** Production time, summed over threads. */
  cpuSeconds?: number;
}

/** The limits that were given, the first as --cpu-seconds; or if there is none, so many seconds. */
export function budgetOf(given: unknown, settings: ParsedSettings, usualSeconds: number | undefined): Budget {
  const cpuSeconds = given === undefined ? undefined : parseValue("cpuSeconds", SCHEMA.seconds, given);
  const isLimited = (cpuSeconds ?? settings.sweeps ?? settings.targetError) !== undefined;
  return { cpuSeconds, seconds: settings.seconds ?? (isLimited ? undefined : usualSeconds) };
}

export interface SharingOptions extends Budget, Watch {
  /** Each run's part of the CPU time, in any unit. Equal by default. */
  shares?: readonly number[];
  /** Gives a run its turn, in place of `drive`. */
  carry?: (run: RunState, pool: Pool, options: DriveOptions) => Promise<void>;
  /** Called whenever every run has had its turn. */
  onRound?: (elapsedSeconds: number) => void;
}

/** Runs whose errors are independent: the first has the seed, and the others the next numbers. */
export function createIndependentRuns(all: readonly ParsedSettings[], seed: number, cores: number): RunState[] {
  return all.map((settings, index) => createRun({ ...settings, seed: seedAt(seed, index) }, cores));
}

export function cpuSecondsOf({ walkers }: RunState): number {
  return sum(walkers.map((walker) => walker.cpuSeconds));
}

/** A run's result, or why it has none yet. */
export function resultOrReason(run: RunState): Result | string {
  try {
    return resultOf(run);
  } catch (error) {
    if (error instanceof RunError) return error.message;
    throw error;
  }
}

/**
 * Drives runs in turns, so that each has had its share of the CPU time after every round. A change in
 * the machine's speed then falls on all alike, and an interrupted study still has something of each.
 */
export async function shareTime(runs: readonly RunState[], pool: Pool, options: SharingOptions): Promise<void> {
  const { seconds = Infinity, cpuSeconds = Infinity, shares, signal, onStatus, onRound, carry = drive } = options;
  const origin = wallClock();
  const elapsed = (): number => wallClock() - origin;
  const spent = (): number => sum(runs.map(cpuSecondsOf));
  const hasTime = (): boolean => Math.max(elapsed() / seconds, spent() / cpuSeconds) < 1 - LEFTOVER;
  const limit = seconds < Infinity ? ` of ${formatDuration(seconds)}` : "";
  let open = runs.map((run, index) => ({ run, share: shares?.[index] ?? 1, place: `${index + 1}/${runs.length}` }));
  /** CPU time for each unit of share so far, and for each second of wall time in the last round. */
  let [level, pace] = [spent() / sum(open.map(({ share }) => share)), pool.size / 2];

  while (open.length > 0 && !signal?.aborted && hasTime()) {
    const [start, before] = [elapsed(), spent()];
    const length = Math.min(Math.max(2 * start, FIRST_ROUND), LONGEST_ROUND, (seconds - start) / 2);
    level += Math.min(length * pace, cpuSeconds - before) / sum(open.map(({ share }) => share));
    for (const { run, share, place } of open) {
      // On the study's clock, a run keeps the study's deadline.
      run.config.seconds = options.seconds;
      run.elapsedSeconds = elapsed();
      const status = (): string => `run ${place}: ${run.config.technique}   ${formatDuration(elapsed())}${limit}`;
      const onProgress = onStatus && ((): void => onStatus(status()));
      await carry(run, pool, { signal, onProgress, cpuSeconds: level * share });
    }
    // A run that leaves some of its time has met a stopping rule of its own.
    open = open.filter(({ run, share }) => cpuSecondsOf(run) >= level * share);
    if (spent() > before) pace = (spent() - before) / (elapsed() - start);
    onRound?.(elapsed());
  }
}
