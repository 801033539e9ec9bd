// The runs of a reproduction, each in a run folder of its own.
import { join } from "node:path";
import { deadline } from "../../cluster/deadline.js";
import type { DriveOptions } from "../../run/drive.js";
import type { Pool } from "../../run/pool.js";
import type { RunState } from "../../run/state.js";
import type { Keeper } from "../../studies/paper/bench.js";
import { advanceInFolder, checkSameRun } from "../folders/open.js";
import { readFolder, stateWithAllWalkers } from "../folders/read.js";
import { holdsRun } from "../formats/file-names.js";
import { readManifest } from "../formats/manifest.js";

export class KeptRuns implements Keeper {
  private readonly folders: Map<RunState, string> = new Map();

  private constructor(private readonly parent: string) {}

  /** An item's runs in a folder. Those of a later seed than the first have a folder beside them. */
  static of(folder: string, item: string, seed: number | undefined): KeptRuns {
    const first = new KeptRuns(join(folder, `${item}-runs`));
    const isOther = seed !== undefined && (first.seed ?? seed) !== seed;
    return isOther ? new KeptRuns(join(folder, `${item}-runs-seed-${seed}`)) : first;
  }

  private folderAt(index: number): string {
    return join(this.parent, `run-${index + 1}`);
  }

  /** That of the first run, if it has been started. */
  get seed(): number | undefined {
    return holdsRun(this.folderAt(0)) ? readManifest(this.folderAt(0)).config.seed : undefined;
  }

  restore(run: RunState, index: number): void {
    const folder = this.folderAt(index);
    this.folders.set(run, folder);
    if (!holdsRun(folder)) return;
    const stored = readFolder(folder);
    // The walkers are as many as the threads that it was started on.
    checkSameRun(folder, { ...run.config, walkers: stored.manifest.config.walkers });
    Object.assign(run, stateWithAllWalkers(stored));
  }

  async carry(run: RunState, pool: Pool, options: DriveOptions): Promise<void> {
    // The study's deadline is no rule of the run's, and so is not stored with it.
    const { seconds = Infinity, ...settings } = run.config;
    const turn = { ...options, signal: deadline(1000 * Math.max(seconds - run.elapsedSeconds, 0), options.signal) };
    const stored = await advanceInFolder(pool, this.folders.get(run) ?? this.parent, settings, turn, (session) =>
      session.read(),
    );
    Object.assign(run, stateWithAllWalkers(stored));
  }
}
