// Divides a study among ranks, which share nothing but a folder.
//
// A study consists of tasks that save their own progress, so that repeating a finished one costs almost nothing. Every
// rank goes once through all tasks, starting from its own number, and skips those that another rank has locked. Rank 0
// then locks the whole folder and runs the study as a single process would. That last pass collects the results, and
// finishes whatever a dead rank has left. No rank depends on another being there, except on rank 0 to open the folder.
import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { deadline } from "../../cluster/deadline.js";
import { SINGLE_RANK, type RankInfo } from "../../cluster/launcher.js";
import { RunError } from "../../support/errors.js";
import { replaceFile } from "../files/atomic-write.js";
import { FolderInUseError, Lock } from "../folders/lock.js";
import { COMMON_SETTINGS_FILE } from "../formats/file-names.js";
import { checksumOf } from "../formats/integrity.js";
import { encodeStudyFile, readCommonSettings, type CommonSettings } from "../formats/study-file.js";
import { openFolder } from "./study-folder.js";

const POLL_INTERVAL_MS = 100;
/** After a signal, rank 0 waits this long for the other ranks to save. Open MPI 4 kills all ranks after 1 s. */
const SAVE_TIMEOUT_MS = 500;
/** The other ranks wait this long for rank 0 to open the study's folder. */
const START_TIMEOUT_MS = 30_000;

/** Takes a lock. It returns nothing if a live process is in the way, or if the signal fires first. */
async function tryLock(folder: string, share: RankInfo, signal?: AbortSignal): Promise<Lock | undefined> {
  try {
    return await Lock.acquire(folder, share, signal);
  } catch (error) {
    if (error instanceof FolderInUseError || signal?.aborted) return undefined;
    throw error;
  }
}

async function waitForWholeFolder(folder: string, signal?: AbortSignal): Promise<Lock | undefined> {
  for (;;) {
    const lock = await tryLock(folder, SINGLE_RANK, signal);
    if (lock || signal?.aborted) return lock;
    await sleep(POLL_INTERVAL_MS);
  }
}

/** Does task number `task.rank` of `task.ranks` under its lock, unless another process holds that lock. */
export async function runTaskIfFree(
  folder: string,
  task: RankInfo,
  signal: AbortSignal | undefined,
  work: () => Promise<void>,
): Promise<void> {
  const lock = await tryLock(folder, task, signal);
  if (lock) await work().finally(() => lock.release());
}

/**
 * Does some work under the lock on a whole folder. Rank 0 of several waits for the other ranks to finish their tasks,
 * whereas a single process refuses a folder that is in use. Once the signal has fired, the work may have to go ahead
 * without the lock, so it must then advance no run.
 */
export async function withWholeFolder<T>(
  folder: string,
  { ranks }: RankInfo,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const lock =
    ranks === 1
      ? await Lock.acquire(folder, SINGLE_RANK, signal)
      : ((await waitForWholeFolder(folder, signal)) ?? (await waitForWholeFolder(folder, deadline(SAVE_TIMEOUT_MS))));
  return work().finally(() => lock?.release());
}

/** Names a hidden folder for runs that the user has not asked to keep. All ranks derive the same name from a request. */
export function temporaryFolderFor(request: object, parent: string = "."): string {
  return join(parent, `.shadow-vmc-${checksumOf(JSON.stringify(request))}`);
}

/** Removes a temporary folder. It renames the folder first, so that no rank finds half of it. */
export function removeTemporaryFolder(folder: string): void {
  if (!existsSync(folder)) return;
  const renamed = `${folder}.${process.pid}.removed`;
  renameSync(folder, renamed);
  rmSync(renamed, { recursive: true, force: true, maxRetries: 5 });
}

/** Throws if a folder has been removed, so that a rank which lags behind does not create it again. */
export function checkNotRemoved(folder: string): void {
  if (!existsSync(folder)) throw new RunError(`The folder ${folder} was removed while the study was running.`);
}

/** Writes the settings that all ranks must agree on, unless an interrupted study has left them. */
export async function publishCommonSettings(folder: string, settings: CommonSettings): Promise<void> {
  openFolder(folder);
  if (!readCommonSettings(folder)) await replaceFile(join(folder, COMMON_SETTINGS_FILE), encodeStudyFile(settings));
}

/** Tells whether a folder has a file. It lists the folder and its parent, since NFS caches that a name was missing. */
function hasFile(folder: string, name: string): boolean {
  try {
    readdirSync(dirname(folder));
    return readdirSync(folder).includes(name);
  } catch {
    return false;
  }
}

export interface HelpOptions {
  signal?: AbortSignal;
  /** How long to wait for rank 0 to open the folder, in ms. */
  timeoutMs?: number;
  /** Ends the wait early, once rank 0 cannot write the file any more. */
  isOver?: () => boolean;
  /** Is told the folder's name if rank 0 has not opened it in time. */
  onTimeout?: (folder: string) => void;
}

/** Waits until rank 0 has written `startFile` into a folder, and then does the work of a rank other than 0. */
export async function helpRankZero(
  folder: string,
  startFile: string,
  { signal, timeoutMs = START_TIMEOUT_MS, isOver, onTimeout }: HelpOptions,
  work: () => Promise<void>,
): Promise<void> {
  for (let waitedMs = 0; !hasFile(folder, startFile); waitedMs += POLL_INTERVAL_MS) {
    if (signal?.aborted || isOver?.()) return;
    if (waitedMs >= timeoutMs) return onTimeout?.(folder);
    await sleep(POLL_INTERVAL_MS);
  }
  try {
    await work();
  } catch (error) {
    // Rank 0 removes a temporary folder when the study is over, which is no failure of this rank.
    if (existsSync(folder)) throw error;
  }
}
