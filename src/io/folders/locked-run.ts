// Advances the walkers of a run folder that this process has locked, and saves them and the result.
import type { RankInfo } from "../../cluster/launcher.js";
import { nodePlatform } from "../../cluster/platform.js";
import type { WalkerState } from "../../methods/state.js";
import { assessReliability } from "../../run/checks/reliability.js";
import { drive, type DriveOptions } from "../../run/drive.js";
import { wallClock } from "../../run/engine.js";
import { ThreadFailure, withPool, type Pool } from "../../run/pool.js";
import { hasReachedTarget } from "../../run/progress.js";
import { resultOrEmpty } from "../../run/result/empty.js";
import type { Result } from "../../run/result/result.js";
import { rescheduled, STOPPING_RULES, type RunState, type Schedule } from "../../run/state.js";
import { MANIFEST_FILE, RESULT_FILE, savedWalkerIndices } from "../formats/file-names.js";
import { encodeManifest, encodeResult, type Manifest } from "../formats/manifest.js";
import { readWalkerFiles, type WalkerRecord } from "../formats/walker-file.js";
import { checkpointInterval, Checkpoints } from "./checkpoints.js";
import {
  hasMeasurements,
  hasWorkLeft,
  resultOfFolder,
  resumeCommand,
  unfinishedWalkers,
  unfinishedWarnings,
  type WalkerProgress,
} from "./completion.js";
import type { Lock } from "./lock.js";
import { readFolder, stateOf, stateWithAllWalkers, type StoredRun } from "./read.js";
import { ownsWalker, walkersOf } from "./walker-assignment.js";

/** The user gets this warning when `storeRulesAndThreads` returns false. */
export const ALREADY_REACHED_WARNING =
  "The run has already got that far. --sweeps and --seconds are totals: give a larger one.";

/** To check the target error, a rank reads the other ranks' walkers at most this often. */
const MIN_TARGET_CHECK_INTERVAL_MS = 2000;
/** The checks of the target error may take at most this fraction of the wall time. */
const MAX_TARGET_CHECK_FRACTION = 0.005;

/** Represents a run folder in which this process holds the lock on its own rank's walkers. open.ts creates it. */
export class LockedRun {
  /** Holds this rank's saved walkers, as they were when the lock was taken. */
  private readonly ownRecords: WalkerRecord[];
  /** Every walker's file repeats the run's tuning, so a rank that has saved nothing takes it from another's walker. */
  private readonly recordWithTuning?: WalkerRecord;
  private readonly startedAt: number = wallClock();

  constructor(
    readonly lock: Lock,
    readonly rankInfo: RankInfo,
    private manifest: Manifest,
  ) {
    const saved = savedWalkerIndices(lock.folder);
    const own = saved.filter((index) => ownsWalker(rankInfo, index));
    this.ownRecords = readWalkerFiles(lock.folder, manifest, own);
    this.recordWithTuning = this.ownRecords.at(0) ?? readWalkerFiles(lock.folder, manifest, saved.slice(0, 1)).at(0);
  }

  get folder(): string {
    return this.lock.folder;
  }

  /** Counts the walkers that this rank owns, whether or not they have been saved. */
  get walkerCount(): number {
    return walkersOf(this.rankInfo, this.manifest.config.walkers).length;
  }

  /** The stored number of threads is for each rank, so it applies only while the number of ranks is the original one. */
  private get hasOriginalRankCount(): boolean {
    return this.rankInfo.ranks === this.manifest.ranks;
  }

  /** Returns the threads to resume on if the user names none: the stored number where it applies, and at most `cores`. */
  defaultThreads(cores: number): number {
    return this.hasOriginalRankCount ? Math.min(this.manifest.config.threads, cores) : cores;
  }

  /**
   * Stores new stopping rules or a new number of threads in run.json. If this rank's walkers have already had the new
   * `sweeps` or `seconds`, it keeps the old rules and returns false, and the caller should then not advance them. A new
   * target error is stored even if it is met.
   */
  async storeRulesAndThreads(schedule: Schedule): Promise<boolean> {
    const old = this.manifest.config;
    const config = rescheduled(old, { ...schedule, threads: this.hasOriginalRankCount ? schedule.threads : undefined });
    const manifest = { ...this.manifest, config };
    const changesRules = STOPPING_RULES.some((name) => config[name] !== old[name]);
    if (changesRules && this.walkerCount > 0 && this.ownUnfinished(manifest).length === 0) return false;
    if (changesRules || config.threads !== old.threads) {
      this.manifest = manifest;
      await this.lock.replace(MANIFEST_FILE, encodeManifest(manifest));
    }
    return true;
  }

  /** Runs this rank's walkers until a stopping rule is met or the signal fires. It saves them on the way and at the end. */
  async advance(pool: Pool, options: DriveOptions = {}): Promise<void> {
    const { config, plan } = this.manifest;
    const unfinished = this.ownUnfinished();
    if (unfinished.length === 0) return;
    // Finished walkers are left out, so that the others get all the time, unless a target error has to count them.
    const finished =
      config.targetError === undefined ? [] : this.ownRecords.filter((record) => !hasWorkLeft(this.manifest, record));
    const records = [...unfinished, ...finished].sort((a, b) => a.walker.index - b.walker.index);
    const run: RunState = {
      config,
      plan,
      tuning: this.recordWithTuning?.tuning,
      tuningSeconds: this.recordWithTuning?.tuningSeconds ?? 0,
      walkers: records.map(({ walker }) => walker),
      // The clock goes on from the walker that has had the least time, so that it too gets the run's `seconds`.
      elapsedSeconds: Math.min(...unfinished.map(({ elapsedSeconds }) => elapsedSeconds)),
    };
    const previousSeconds = new Map(records.map(({ walker, elapsedSeconds }) => [walker.index, elapsedSeconds]));
    const interval = checkpointInterval(records.length / pool.size);
    const checkpoints = new Checkpoints(this.lock, this.manifest, run, previousSeconds, interval);
    const sharedTarget = this.watchSharedTarget();
    const signal = AbortSignal.any([sharedTarget.reached, ...(options.signal ? [options.signal] : [])]);
    const onChange = (_: RunState, walker?: WalkerState): void => {
      // A change without a walker is the end of the tuning, which is saved with the first walker.
      checkpoints.markChanged((walker ?? run.walkers[0]).index);
      sharedTarget.checkIfDue();
      options.onChange?.(run, walker);
    };
    let hasMetStoppingRule = false;
    try {
      await drive(run, pool, { ...options, signal, onChange });
      hasMetStoppingRule = options.signal?.aborted !== true;
    } finally {
      await checkpoints.finish(hasMetStoppingRule);
    }
  }

  /** Calls `advance` on a new pool of at most `threads` threads. It starts no more than there are unfinished walkers. */
  async advanceOnNewThreads(threads: number, options: DriveOptions): Promise<void> {
    const neededThreads = Math.min(threads, this.ownUnfinished().length);
    try {
      if (neededThreads > 0) await withPool(nodePlatform, neededThreads, (pool) => this.advance(pool, options));
    } catch (error) {
      if (error instanceof ThreadFailure) error.message += ` The work is saved: ${resumeCommand(this.folder)}`;
      throw error;
    }
  }

  /** Reads the whole folder, with the other ranks' walkers. */
  read(): StoredRun {
    return readFolder(this.folder);
  }

  /** Computes the whole folder's result, and saves a copy as result.json. It throws if there is no result yet. */
  async saveResult(stored: StoredRun = this.read()): Promise<Result> {
    const result = resultOfFolder(stored);
    await this.lock.replace(RESULT_FILE, encodeResult(result));
    return result;
  }

  /** Calls `saveResult` if the run has a result. A run that stopped in its warm-up gets an empty one, which is not saved. */
  async saveResultOrEmpty(stored: StoredRun = this.read()): Promise<Result> {
    if (hasMeasurements(stored)) return this.saveResult(stored);
    const run = stateWithAllWalkers(stored);
    const elapsedSeconds = Math.max(run.elapsedSeconds, wallClock() - this.startedAt);
    const result = resultOrEmpty({ ...run, elapsedSeconds });
    return { ...result, warnings: [...result.warnings, ...unfinishedWarnings(stored)] };
  }

  /** Lists this rank's walkers that had work left when the lock was taken, by the stopping rules of a manifest. */
  private ownUnfinished(manifest: Manifest = this.manifest): WalkerProgress[] {
    return unfinishedWalkers(manifest, this.ownRecords, this.rankInfo);
  }

  /**
   * Applies a target error to all ranks' walkers together, since `drive` sees only this rank's. Now and then
   * `checkIfDue` reads the whole folder, and fires `reached` if the run as a whole has met the target.
   */
  private watchSharedTarget(): { reached: AbortSignal; checkIfDue: () => void } {
    const controller = new AbortController();
    const isShared = this.rankInfo.ranks > 1 && this.manifest.config.targetError !== undefined;
    let nextCheckAt = isShared ? 0 : Infinity;
    const checkIfDue = (): void => {
      const start = performance.now();
      if (start < nextCheckAt) return;
      const wholeRun = { ...stateOf(this.read()), config: this.manifest.config };
      if (hasReachedTarget(wholeRun, assessReliability(wholeRun))) controller.abort();
      const duration = performance.now() - start;
      nextCheckAt = start + Math.max(MIN_TARGET_CHECK_INTERVAL_MS, duration / MAX_TARGET_CHECK_FRACTION);
    };
    return { reached: controller.signal, checkIfDue };
  }
}
