// Keeps the runs of a study that share its time in run folders, so that ranks can share them and a kill loses little.
import { dirname, join } from "node:path";
import { deadline } from "../../cluster/deadline.js";
import { SINGLE_RANK, type RankInfo } from "../../cluster/launcher.js";
import { createWalker } from "../../methods/state.js";
import { wallClock } from "../../run/engine.js";
import type { Pool } from "../../run/pool.js";
import { rescheduled, type RunState } from "../../run/state.js";
import {
  shareTime,
  USABLE_BUDGET_FRACTION,
  type TimeSharer,
  type TimeSharingOptions,
} from "../../studies/time-sharing.js";
import { advanceInFolder, checkSameRun } from "../folders/open.js";
import { stateOf } from "../folders/read.js";
import { walkersOf } from "../folders/walker-assignment.js";
import { holdsRun, savedWalkerIndices } from "../formats/file-names.js";
import { readManifest } from "../formats/manifest.js";
import { readWalkerFiles } from "../formats/walker-file.js";
import { openFolder } from "./study-folder.js";
import { checkNotRemoved, runTaskIfFree, withWholeFolder } from "./tasks.js";

/** A run folder must have a stopping rule. A run that only the study's budget stops gets this wall time, in s. */
const UNLIMITED_SECONDS = 1e9;

function runFolderAt(parent: string, index: number): string {
  return join(parent, `run-${index + 1}`);
}

/** Returns the seed of the first run under a parent folder, if that run has been started. */
export function storedSeedIn(parent: string): number | undefined {
  const folder = runFolderAt(parent, 0);
  return holdsRun(folder) ? readManifest(folder).config.seed : undefined;
}

/** Gives a new run the config of its stored folder, but for the stopping rules. It refuses a folder of another run. */
function adoptStoredConfig(run: RunState, folder: string): void {
  if (!holdsRun(folder)) return;
  const { config } = readManifest(folder);
  // The number of walkers may differ, since it depends on the threads that the run was started on.
  checkSameRun(folder, { ...run.config, walkers: config.walkers });
  run.config = rescheduled(config, run.config);
}

/** Replaces a run's walkers by those of one share, as they are saved in its folder. */
function loadShare(run: RunState, folder: string, share: RankInfo): void {
  const indices = walkersOf(share, run.config.walkers);
  if (holdsRun(folder)) {
    const manifest = readManifest(folder);
    const saved = savedWalkerIndices(folder).filter((index) => indices.includes(index));
    Object.assign(run, stateOf({ folder, manifest, records: readWalkerFiles(folder, manifest, saved) }), {
      config: run.config,
    });
  }
  run.walkers = indices.map((index) => run.walkers.find((walker) => walker.index === index) ?? createWalker(index));
}

/** Advances one share of every run's walkers, with the same share of the budget of CPU time. */
function advanceShare(
  parent: string,
  share: RankInfo,
  runs: readonly RunState[],
  pool: Pool,
  options: TimeSharingOptions,
): Promise<void> {
  const folderOf = (run: RunState): string => runFolderAt(parent, runs.indexOf(run));
  for (const run of runs) loadShare(run, folderOf(run), share);
  return shareTime(runs, pool, {
    ...options,
    cpuSeconds: options.cpuSeconds && options.cpuSeconds / share.ranks,
    async takeTurn(run, _, turn): Promise<void> {
      checkNotRemoved(parent);
      // The study's deadline is not stored with the run, so that a later command can give the study more time.
      const { seconds = Infinity, ...settings } = run.config;
      const signal = deadline(1000 * Math.max(seconds - run.elapsedSeconds, 0), turn.signal);
      const hasOwnRule = (settings.sweeps ?? settings.targetError) !== undefined;
      const stored = hasOwnRule ? settings : { ...settings, seconds: UNLIMITED_SECONDS };
      const reload = (): void => loadShare(run, folderOf(run), share);
      await advanceInFolder(pool, folderOf(run), stored, { ...turn, signal }, reload, share);
    },
  });
}

/**
 * Returns a replacement for `shareTime` that keeps each run in a folder under `parent`. With n ranks, task k consists
 * of the walkers k, k + n, … of every run. So all ranks are busy however few the runs are, and every run is timed on
 * the same machines. Only on rank 0 do the runs end up with all their walkers.
 */
export function shareTimeInFolders(parent: string, world: RankInfo): TimeSharer {
  return async (runs, pool, givenOptions) => {
    const options = { ...givenOptions, startTime: givenOptions.startTime ?? wallClock() };
    const { signal, seconds = Infinity } = options;
    checkNotRemoved(dirname(parent));
    openFolder(parent);
    runs.forEach((run, index) => adoptStoredConfig(run, runFolderAt(parent, index)));
    if (world.ranks > 1) {
      const taskCount = Math.min(world.ranks, ...runs.map(({ config }) => config.walkers));
      const outOfTime = deadline(1000 * (seconds * USABLE_BUDGET_FRACTION - (wallClock() - options.startTime)), signal);
      for (let step = 0; step < taskCount && !outOfTime.aborted; step++) {
        const task = { rank: (world.rank + step) % taskCount, ranks: taskCount };
        await runTaskIfFree(parent, task, outOfTime, () => advanceShare(parent, task, runs, pool, options));
      }
    }
    if (world.rank === 0)
      await withWholeFolder(parent, world, signal, () => advanceShare(parent, SINGLE_RANK, runs, pool, options));
  };
}
