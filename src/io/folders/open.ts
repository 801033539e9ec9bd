// Creates a run folder or opens a stored one, and locks it for writing.
//
// Start reading here. A run folder has run.json (the manifest), with the settings, and one file for each walker, with
// its positions, its random numbers and its blocks, which are its measurements summed over stretches of samples.
// ../formats/ knows what is inside those files. A folder's life goes like this:
//
// 1. Create. `withNewRun` makes the folder, takes a lock and writes run.json. It never overwrites a run.
// 2. Lock. A process must lock the walkers that it writes (lock.ts). Its lock is a directory with a heartbeat in it.
//    Readers need no lock (read.ts).
// 3. Checkpoint. `LockedRun.advance` runs the walkers (locked-run.ts), and every few seconds replaces the files of
//    those that have moved (checkpoints.ts). Each file is written inside the lock and then renamed into place.
// 4. Stop or kill. At a stopping rule or a signal, the process saves its walkers and removes its lock. In between,
//    the first rank writes result.json, unless the run is still in its warm-up. A kill loses only the work since the
//    last checkpoint, and leaves the lock behind.
// 5. Resume. `withStoredRun` removes a dead process's lock (lock-watcher.ts, lock-owner.ts) and reads the walkers.
//    Those with work left (completion.ts) go on. The result is, to the last digit, that of an uninterrupted run.
// 6. Several ranks. Under mpirun, srun or a job array (array-ranks.ts), every process does the steps above on its own
//    walkers (walker-assignment.ts), and the first to arrive writes run.json. Ranks communicate only through the
//    folder. The first rank of an mpirun or srun waits for the others (peer-ranks.ts), and computes the result.
// 7. Merge. `mergeFolders` computes one result from any number of folders, finished or not (merge.ts).
import { mkdirSync } from "node:fs";
import { SINGLE_RANK, type RankInfo, type RerunReason } from "../../cluster/launcher.js";
import { differingSettings, type ParsedSettings } from "../../config/schema.js";
import { methodOf } from "../../methods/index.js";
import type { DriveOptions } from "../../run/drive.js";
import type { Pool } from "../../run/pool.js";
import type { Result } from "../../run/result/result.js";
import { createRun, isSchedule } from "../../run/state.js";
import { flagName } from "../../settings/setting.js";
import { InputError } from "../../support/errors.js";
import { writeFailure } from "../files/file-errors.js";
import { holdsRun, holdsStudy, MANIFEST_FILE, savedWalkerIndices } from "../formats/file-names.js";
import { createManifest, encodeManifest, readManifest } from "../formats/manifest.js";
import { readWalkerFiles } from "../formats/walker-file.js";
import { resumeCommand, unfinishedWalkers } from "./completion.js";
import { Lock } from "./lock.js";
import { LockedRun } from "./locked-run.js";
import { defaultWalkerCount, ownsWalker } from "./walker-assignment.js";

/** Describes the process that opens a folder. */
export interface OpenOptions {
  /** The process locks and runs the walkers of this rank. */
  rankInfo: RankInfo;
  /** The number of cores sets a new run's default threads and walkers. */
  cores: number;
  /** This signal ends the wait for another process's lock. */
  signal?: AbortSignal;
  /** A command that the scheduler may be repeating is allowed to find its run already there. */
  rerun?: RerunReason;
}

type Work<T> = (run: LockedRun) => Promise<T>;

async function withLock<T>(folder: string, options: OpenOptions, work: (lock: Lock) => Promise<T>): Promise<T> {
  const lock = await Lock.acquire(folder, options.rankInfo, options.signal);
  try {
    return await work(lock);
  } finally {
    lock.release();
  }
}

function alreadyHoldsRun(folder: string, detail: string = ""): InputError {
  const remedy = `Name a new folder, or go on with that run: ${resumeCommand(folder)}`;
  return new InputError(`${folder} already holds a run${detail}, and --out never overwrites one. ${remedy}`, "out");
}

/**
 * Refuses settings that differ from the folder's run, except in those that `mayDiffer` accepts. Where the settings leave
 * a value to chance, to the machine or to the method's pilot, the stored value is taken.
 */
function checkSettingsMatch(folder: string, settings: ParsedSettings, mayDiffer: (name: string) => boolean): void {
  const { config: stored } = readManifest(folder);
  const given = createRun({ seed: stored.seed, walkers: stored.walkers, ...settings }, 1).config;
  const { chosenByPilot = [] } = methodOf(given).setup;
  const flags = differingSettings(given, stored)
    .filter((name) => !mayDiffer(name) && (name in given || !chosenByPilot.includes(name)))
    .map((name) => `--${flagName(name)}`);
  if (flags.length > 0) throw alreadyHoldsRun(folder, ` with another ${flags.join(", ")}`);
}

/** Refuses a folder whose run differs from the settings in anything but its stopping rules and threads. */
export function checkSameRun(folder: string, settings: ParsedSettings): void {
  checkSettingsMatch(folder, settings, isSchedule);
}

/**
 * Tells whether a process that was asked for a new run may join the one that it finds. A requeued job may. So may one
 * of several ranks, if the run was made for as many, and this rank has saved nothing yet or is an array's task with
 * work left. Nothing tells whether the same launch made the run.
 */
function mayJoin(folder: string, { rankInfo, rerun }: OpenOptions): boolean {
  if (rerun === "requeued job") return true;
  if (rankInfo.ranks === 1) return false;
  const manifest = readManifest(folder);
  if (manifest.ranks !== rankInfo.ranks) return false;
  const own = savedWalkerIndices(folder).filter((index) => ownsWalker(rankInfo, index));
  if (own.length === 0) return true;
  if (rerun !== "array task") return false;
  return unfinishedWalkers(manifest, readWalkerFiles(folder, manifest, own), rankInfo).length > 0;
}

/** Refuses a process that may not join the run in a folder, or whose settings differ in more than the threads. */
function checkMayJoin(folder: string, settings: ParsedSettings, options: OpenOptions): void {
  if (!mayJoin(folder, options)) throw alreadyHoldsRun(folder);
  checkSettingsMatch(folder, settings, (name) => name === "threads");
}

/**
 * Creates a run in a folder, and calls `work` while holding this rank's lock. The first rank to arrive writes run.json.
 * The others join that run, and so agree on the seed and the number of walkers even if the user gave neither.
 */
export function withNewRun<T>(
  folder: string,
  settings: ParsedSettings,
  options: OpenOptions,
  work: Work<T>,
): Promise<T> {
  const { rankInfo, cores } = options;
  const walkers = defaultWalkerCount(rankInfo.ranks, createRun(settings, cores).config);
  const newManifest = createManifest(createRun({ walkers, ...settings }, cores), rankInfo.ranks);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw writeFailure(folder, error);
  }
  // The walkers are listed before run.json is looked for, because another rank may write both in between.
  const hasOtherFiles = savedWalkerIndices(folder).length > 0 || holdsStudy(folder);
  if (holdsRun(folder)) checkMayJoin(folder, settings, options);
  else if (hasOtherFiles)
    throw new InputError(`${folder} holds files of another calculation. Name a new folder for --out.`, "out");
  return withLock(folder, options, async (lock) => {
    const isFirst = await lock.create(MANIFEST_FILE, encodeManifest(newManifest));
    if (!isFirst) checkMayJoin(folder, settings, options);
    return work(new LockedRun(lock, rankInfo, isFirst ? newManifest : readManifest(folder)));
  });
}

/** Opens the run in a folder, and calls `work` while holding this rank's lock. */
export function withStoredRun<T>(folder: string, options: OpenOptions, work: Work<T>): Promise<T> {
  // This first read refuses anything but a run folder before a lock is put in it. The manifest may change until the
  // lock is held, so it is read again then.
  readManifest(folder);
  return withLock(folder, options, (lock) => work(new LockedRun(lock, options.rankInfo, readManifest(folder))));
}

/**
 * Starts a run in a folder, or resumes the one that is there, and runs one rank's walkers, by default all, up to the
 * settings' stopping rules. It returns what `finish` returns, which is called while the lock is still held.
 */
export async function advanceInFolder<T>(
  pool: Pool,
  folder: string,
  settings: ParsedSettings,
  options: DriveOptions,
  finish: (run: LockedRun) => T | Promise<T>,
  rankInfo: RankInfo = SINGLE_RANK,
): Promise<T> {
  const openOptions = { rankInfo, cores: pool.size, signal: options.signal };
  const advanceAndFinish = async (run: LockedRun): Promise<T> => {
    await run.advance(pool, options);
    return finish(run);
  };
  if (!holdsRun(folder)) return withNewRun(folder, settings, openOptions, advanceAndFinish);
  checkSameRun(folder, settings);
  return withStoredRun(folder, openOptions, async (run) => {
    const asksForMore = await run.storeRulesAndThreads(createRun(settings, pool.size).config);
    return asksForMore ? advanceAndFinish(run) : finish(run);
  });
}

/** Starts or resumes a run in a folder as `advanceInFolder` does, and saves and returns its result. */
export function runInFolder(
  pool: Pool,
  folder: string,
  settings: ParsedSettings,
  options: DriveOptions = {},
): Promise<Result> {
  return advanceInFolder(pool, folder, settings, options, (run) => run.saveResult());
}
