// Saves a run's walkers at intervals.
import type { RunState } from "../../run/state.js";
import { clamp } from "../../support/arrays.js";
import { VERSION } from "../../support/version.js";
import type { Manifest } from "../formats/manifest.js";
import { encodeWalker, walkerFileName } from "../formats/walker-file.js";
import { FOLDER_FORMAT_VERSION } from "./files.js";
import type { Lock } from "./lock.js";

/** In ms. The first checkpoints come sooner, so that a disk that cannot take them is found out at once. */
const SHORTEST_INTERVAL = 200;
const FILES_AT_ONCE = 8;

/** In ms. It grows with the files that a thread's work pays for, as far as a kill may cost. */
export function checkpointInterval(walkersPerThread: number): number {
  return clamp(500 * walkersPerThread, 2000, 5000);
}

/** Saves the walkers that have moved on, in the background. Each file is whole in itself, so any mix of ages is too. */
export class Checkpoints {
  private readonly unsaved: Set<number> = new Set();
  private readonly started: number = performance.now();
  private due: number = 0;
  private writing?: Promise<void>;
  private failure?: Error;

  /** `earlierSeconds` is the wall time that each walker had before. */
  constructor(
    private readonly lock: Lock,
    private readonly manifest: Manifest,
    private readonly run: RunState,
    private readonly earlierSeconds: ReadonlyMap<number, number>,
    private readonly interval: number,
  ) {}

  /** Takes note of a walker's change, and saves if it is time. Throws if the last save has failed. */
  note(index: number): void {
    if (this.failure) throw this.failure;
    this.unsaved.add(index);
    const now = performance.now();
    if (this.writing || now < this.due) return;
    this.due = now + clamp(now - this.started, SHORTEST_INTERVAL, this.interval);
    this.writing = this.save()
      .catch((error: unknown) => void (this.failure = error as Error))
      .finally(() => (this.writing = undefined));
  }

  /** Saves what is left; or every walker, so that each has the run's full time on record. */
  async finish(everyWalker: boolean): Promise<void> {
    await this.writing;
    if (this.failure) throw this.failure;
    if (everyWalker) for (const { index } of this.run.walkers) this.unsaved.add(index);
    await this.save();
  }

  private async save(): Promise<void> {
    const { tuning, tuningSeconds, elapsedSeconds } = this.run;
    if (!tuning) return;
    const common = {
      formatVersion: FOLDER_FORMAT_VERSION,
      programVersion: VERSION,
      id: this.manifest.id,
      tuning,
      tuningSeconds,
    };
    const walkers = this.run.walkers.filter(({ index }) => this.unsaved.delete(index));
    for (let first = 0; first < walkers.length; first += FILES_AT_ONCE) {
      const writes = walkers.slice(first, first + FILES_AT_ONCE).map((walker) => {
        const seconds = Math.max(elapsedSeconds, this.earlierSeconds.get(walker.index) ?? 0);
        return this.lock.replace(
          walkerFileName(walker.index),
          encodeWalker({ ...common, elapsedSeconds: seconds, walker }, this.manifest),
        );
      });
      // No write may outlive a failure: the lock is released next.
      await Promise.allSettled(writes);
      await Promise.all(writes);
    }
  }
}
