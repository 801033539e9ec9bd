// One process's work on an open run folder.
import { nodePlatform } from "../../cluster/platform.js";
import { assessReliability } from "../../run/checks/reliability.js";
import { drive, type DriveOptions } from "../../run/drive.js";
import { wallClock } from "../../run/engine.js";
import { ThreadFailure, withPool, type Pool } from "../../run/pool.js";
import { hasReachedTarget } from "../../run/progress.js";
import { resultOrEmpty } from "../../run/result/empty.js";
import type { Result } from "../../run/result/result.js";
import { rescheduled, STOPPING_RULES, type Schedule } from "../../run/schedule.js";
import { createWalker, type RunState, type WalkerState } from "../../run/state.js";
import { encodeManifest, MANIFEST_FILE, type Manifest } from "../formats/manifest.js";
import type { WalkerRecord } from "../formats/walker-file.js";
import { checkpointInterval, Checkpoints } from "./checkpoints.js";
import type { Lock } from "./lock.js";
import {
  hasWorkLeft,
  readFolder,
  readRecords,
  resultOfFolder,
  resumeCommand,
  savedWalkers,
  shortfallOf,
  stateOf,
  wholeStateOf,
  type Standing,
  type StoredRun,
} from "./read.js";
import { walkersOf, WHOLE, type Share } from "./share.js";

const RESULT_FILE = "result.json";
export const ALREADY_THERE = "The run has already got that far. --sweeps and --seconds are totals: give a larger one.";

/** A rank reads the others' walkers at most this often, in ms, and for at most this share of its time. */
const SHORTEST_LOOK_INTERVAL = 2000;
const SHARE_OF_LOOKS = 0.005;

/** A share's walkers that still have work. Those that were never saved start afresh. */
export function unfinishedIn({ manifest, records }: Omit<StoredRun, "folder">, share: Share): Standing[] {
  const saved = new Map(records.map((record) => [record.walker.index, record]));
  return walkersOf(share, manifest.config.walkers)
    .map((index) => saved.get(index) ?? { walker: createWalker(index), elapsedSeconds: 0 })
    .filter((record) => hasWorkLeft(manifest, record));
}

/** One process's turn at a run folder: it holds the lock on its share of the walkers. */
export class Session {
  /** The share's saved walkers, as they were at the start. */
  private readonly records: WalkerRecord[];
  /** Any saved walker: all have the run's tuning. */
  private readonly tuned?: WalkerRecord;
  private readonly started: number = wallClock();

  constructor(
    readonly lock: Lock,
    readonly share: Share,
    private manifest: Manifest,
  ) {
    const saved = savedWalkers(lock.folder);
    const own = saved.filter((index) => index % share.ranks === share.rank);
    this.records = readRecords(lock.folder, manifest, own);
    this.tuned = this.records.at(0) ?? readRecords(lock.folder, manifest, saved.slice(0, 1)).at(0);
  }

  /** The numbers of this share's walkers. */
  get walkers(): number[] {
    return walkersOf(this.share, this.manifest.config.walkers);
  }

  /** The cores; or fewer, if the run was started on fewer threads and is divided as it was then. */
  threadsOr(cores: number): number {
    return this.share.ranks === this.manifest.ranks ? Math.min(this.manifest.config.threads, cores) : cores;
  }

  /** This share's walkers that had work at the start, under some manifest. */
  private unfinished(manifest: Manifest): Standing[] {
    return unfinishedIn({ manifest, records: this.records }, this.share);
  }

  /** Stores a new schedule. If it asks for no more than is done, the old one stays and the answer is false. */
  async reschedule(schedule: Schedule): Promise<boolean> {
    const old = this.manifest;
    const threads = this.share.ranks === old.ranks ? schedule.threads : undefined;
    const next = { ...old, config: rescheduled(old.config, { ...schedule, threads }) };
    const changesRules = STOPPING_RULES.some((name) => next.config[name] !== old.config[name]);
    if (changesRules && this.walkers.length > 0 && this.unfinished(next).length === 0) return false;
    if (changesRules || next.config.threads !== old.config.threads)
      await this.lock.replace(MANIFEST_FILE, encodeManifest((this.manifest = next)));
    return true;
  }

  /** Drives the share until a stopping rule is met or the signal fires, and saves it on the way and at the end. */
  async advance(pool: Pool, options: DriveOptions = {}): Promise<void> {
    const { config, plan } = this.manifest;
    const unfinished = this.unfinished(this.manifest);
    if (unfinished.length === 0) return;
    // The target error is judged on all walkers. Otherwise those that are done sit out, and the rest get their time.
    const done = config.targetError === undefined ? [] : this.records.filter((one) => !hasWorkLeft(this.manifest, one));
    const driven = [...unfinished, ...done].sort((first, second) => first.walker.index - second.walker.index);
    const run: RunState = {
      config,
      plan,
      tuning: this.tuned?.tuning,
      tuningSeconds: this.tuned?.tuningSeconds ?? 0,
      walkers: driven.map(({ walker }) => walker),
      elapsedSeconds: Math.min(...unfinished.map(({ elapsedSeconds }) => elapsedSeconds)),
    };
    const earlierSeconds = new Map(driven.map(({ walker, elapsedSeconds }) => [walker.index, elapsedSeconds]));
    const checkpoints = new Checkpoints(
      this.lock,
      this.manifest,
      run,
      earlierSeconds,
      checkpointInterval(driven.length / pool.size),
    );
    const target = this.watchTarget();
    const signal = AbortSignal.any([target.signal, ...(options.signal ? [options.signal] : [])]);
    const onChange = (_: RunState, walker?: WalkerState): void => {
      checkpoints.note((walker ?? run.walkers[0]).index);
      target.look();
      options.onChange?.(run, walker);
    };
    await drive(run, pool, { ...options, signal, onChange }).catch(async (error: unknown) => {
      await checkpoints.finish(false);
      throw error;
    });
    await checkpoints.finish(options.signal?.aborted !== true);
  }

  /** The same on threads of its own, if there is any work for them. */
  async advanceOn(threads: number, options: DriveOptions): Promise<void> {
    const busy = Math.min(threads, this.unfinished(this.manifest).length);
    try {
      if (busy > 0) await withPool(nodePlatform, busy, (pool) => this.advance(pool, options));
    } catch (error) {
      if (error instanceof ThreadFailure) error.message += ` The work is saved: ${resumeCommand(this.lock.folder)}`;
      throw error;
    }
  }

  /** A rank sees only its own walkers. So now and then it reads the folder, and stops if all together have the target. */
  private watchTarget(): { signal: AbortSignal; look: () => void } {
    const reached = new AbortController();
    const isNeeded = this.share.ranks > 1 && this.manifest.config.targetError !== undefined;
    let due = isNeeded ? 0 : Infinity;
    const look = (): void => {
      const start = performance.now();
      if (start < due) return;
      const whole = { ...stateOf(this.read()), config: this.manifest.config };
      if (hasReachedTarget(whole, assessReliability(whole))) reached.abort();
      due = start + Math.max(SHORTEST_LOOK_INTERVAL, (performance.now() - start) / SHARE_OF_LOOKS);
    };
    return { signal: reached.signal, look };
  }

  /** The whole folder, with the other shares. */
  read(): StoredRun {
    return readFolder(this.lock.folder);
  }

  /** The ranks of this launch that have work left in the folder. */
  ranksBehind(stored: StoredRun): Set<number> {
    const behind = shortfallOf(stored).length > 0 ? unfinishedIn(stored, WHOLE) : [];
    return new Set(behind.map(({ walker }) => walker.index % this.share.ranks));
  }

  /** The whole folder's result, of which a copy stays in it. */
  async conclude(stored: StoredRun = this.read()): Promise<Result> {
    const result = resultOfFolder(stored);
    await this.lock.replace(RESULT_FILE, `${JSON.stringify(result, undefined, 2)}\n`);
    return result;
  }

  /** The same for a user, who gets a result even if the run has stopped in its warm-up: one that says so. */
  async outcome(stored: StoredRun = this.read()): Promise<Result> {
    const run = wholeStateOf(stored);
    if (assessReliability(stateOf(stored))) return this.conclude(stored);
    const elapsedSeconds = Math.max(run.elapsedSeconds, wallClock() - this.started);
    const result = resultOrEmpty({ ...run, elapsedSeconds });
    return { ...result, warnings: [...result.warnings, ...shortfallOf(stored)] };
  }
}
