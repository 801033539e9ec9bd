// Saves a run's walkers at intervals while it goes on.
import type { RunState } from "../../run/state.js";
import { clamp } from "../../support/arrays.js";
import { walkerFileName } from "../formats/file-names.js";
import type { Manifest } from "../formats/manifest.js";
import { encodeWalker } from "../formats/walker-file.js";
import type { Lock } from "./lock.js";

/** The first checkpoints are this far apart, so that a disk that cannot take them is found out at once. */
const FIRST_INTERVAL_MS = 200;
const MAX_PARALLEL_WRITES = 8;

/**
 * Returns the time between checkpoints, in ms. Each walker has a file, so the more walkers share a thread, the more
 * writing there is for the same work, and the rarer the checkpoints. A kill loses the work since the last one. That is
 * at most 5 s, unless it comes during the tuning or during a longer round, since neither is saved half done.
 */
export function checkpointInterval(walkersPerThread: number): number {
  return clamp(500 * walkersPerThread, 2000, 5000);
}

/**
 * Saves the walkers that have changed, in the background. Walkers are independent and each has its own file, so a
 * folder is consistent even if a kill leaves files from different checkpoints.
 */
export class Checkpoints {
  private readonly changedWalkers: Set<number> = new Set();
  private readonly startedAt: number = performance.now();
  private nextSaveAt: number = 0;
  private pendingSave?: Promise<void>;
  private failure?: Error;

  constructor(
    private readonly lock: Lock,
    private readonly manifest: Manifest,
    private readonly run: RunState,
    /** Maps each walker's index to the wall time, in s, that it had on record when this process started. */
    private readonly previousSeconds: ReadonlyMap<number, number>,
    private readonly intervalMs: number,
  ) {}

  /** Records that a walker has changed, and starts a checkpoint if one is due. It throws if the last one has failed. */
  markChanged(walkerIndex: number): void {
    if (this.failure) throw this.failure;
    this.changedWalkers.add(walkerIndex);
    const now = performance.now();
    if (this.pendingSave || now < this.nextSaveAt) return;
    // The interval doubles with each checkpoint until it reaches its full length.
    this.nextSaveAt = now + clamp(now - this.startedAt, FIRST_INTERVAL_MS, this.intervalMs);
    this.pendingSave = this.saveChanged()
      .catch((error: unknown) => {
        this.failure = error as Error;
      })
      .finally(() => (this.pendingSave = undefined));
  }

  /** Writes the last checkpoint. `saveAll` includes unchanged walkers, so that each records the run's full wall time. */
  async finish(saveAll: boolean): Promise<void> {
    await this.pendingSave;
    if (this.failure) throw this.failure;
    if (saveAll) for (const { index } of this.run.walkers) this.changedWalkers.add(index);
    await this.saveChanged();
  }

  private async saveChanged(): Promise<void> {
    const { tuning, tuningSeconds, elapsedSeconds } = this.run;
    // No walker has moved before the run is tuned.
    if (!tuning) return;
    const walkers = this.run.walkers.filter(({ index }) => this.changedWalkers.has(index));
    this.changedWalkers.clear();
    for (let first = 0; first < walkers.length; first += MAX_PARALLEL_WRITES) {
      const writes = walkers.slice(first, first + MAX_PARALLEL_WRITES).map((walker) => {
        const walkerSeconds = Math.max(elapsedSeconds, this.previousSeconds.get(walker.index) ?? 0);
        const record = { tuning, tuningSeconds, elapsedSeconds: walkerSeconds, walker };
        return this.lock.replace(walkerFileName(walker.index), encodeWalker(record, this.manifest));
      });
      // Every write must end before a failure is thrown, because the caller then releases the lock.
      await Promise.allSettled(writes);
      await Promise.all(writes);
    }
  }
}
