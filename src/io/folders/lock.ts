// Takes and holds the lock that keeps a second process from writing the same walkers of a folder.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { link, mkdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { RankInfo } from "../../cluster/launcher.js";
import { InputError, RunError } from "../../support/errors.js";
import { replaceFile, type MoveIntoPlace } from "../files/atomic-write.js";
import { writeFailure } from "../files/file-errors.js";
import { codeOf, retryOn, STALE_HANDLE_CODES } from "../files/retry.js";
import { newLockOwner } from "./lock-owner.js";
import { HEARTBEAT_FILE, HEARTBEAT_INTERVAL_MS, lockName, locksIn, type LockWatcher } from "./lock-watcher.js";
import { haveWalkersInCommon } from "./walker-assignment.js";

const POLL_INTERVAL_MS = 50;
/** Two processes that ask for a lock at the same moment each wait a random time, up to this, and try again. */
const MAX_BACKOFF_MS = 200;

/** Says that a lock cannot be taken, because a live process holds one that conflicts with it. */
export class FolderInUseError extends InputError {}

/** Watches another process's lock until its owner proves alive or dead. It removes a dead one, and refuses a live one. */
async function removeIfDead(folder: string, other: LockWatcher, signal?: AbortSignal): Promise<void> {
  let state = other.poll();
  while (state === "undecided") {
    await sleep(POLL_INTERVAL_MS, undefined, { signal });
    state = other.poll();
  }
  if (state === "alive") {
    throw new FolderInUseError(
      `${folder} is in use by process ${other.owner.pid} on ${other.owner.host}, which is running these walkers. Wait for it or stop it; "analyze" reads the folder meanwhile.`,
    );
  }
  await rm(other.path, { recursive: true, force: true, maxRetries: 5 });
}

/**
 * Renames a file unless the target exists, and returns whether it did. A directory beside the target, which only one
 * process can make, keeps others out between the test and the rename.
 */
export async function renameIfAbsent(temporaryPath: string, targetPath: string): Promise<boolean> {
  const guard = `${targetPath}.creating`;
  await retryOn(["EEXIST"], () => mkdir(guard)).catch((error: unknown) => {
    // A guard that outlasts all retries was left by a process that was killed, and is taken over.
    if (codeOf(error) !== "EEXIST") throw error;
  });
  try {
    if (existsSync(targetPath)) return false;
    await rename(temporaryPath, targetPath);
    return true;
  } finally {
    await rm(guard, { recursive: true, force: true });
  }
}

/**
 * A lock gives one process the right to write one rank's walkers. It is a directory inside the run folder, and every
 * file is written there first and then renamed into place. So a kill leaves no half-written file in the run folder,
 * and a process whose lock was removed, because it was taken for dead, can write nothing more.
 */
export class Lock {
  private readonly heartbeatTimer: NodeJS.Timeout;
  private heartbeatCounter: number = 0;
  private pendingHeartbeat?: Promise<void>;

  private constructor(
    readonly folder: string,
    private readonly path: string,
  ) {
    mkdirSync(path);
    writeFileSync(join(path, HEARTBEAT_FILE), String(this.heartbeatCounter));
    this.heartbeatTimer = setInterval(() => {
      this.pendingHeartbeat ??= this.writeHeartbeat().finally(() => (this.pendingHeartbeat = undefined));
    }, HEARTBEAT_INTERVAL_MS).unref();
  }

  /** Locks a rank's walkers. It removes dead processes' locks on them, and refuses if a live process has any of them. */
  static async acquire(folder: string, rankInfo: RankInfo, signal?: AbortSignal): Promise<Lock> {
    const path = join(folder, lockName(rankInfo, newLockOwner()));
    const conflictingLocks = (): LockWatcher[] =>
      locksIn(folder).filter((other) => other.path !== path && haveWalkersInCommon(other.rankInfo, rankInfo));
    try {
      for (;;) {
        await Promise.all(conflictingLocks().map((other) => removeIfDead(folder, other, signal)));
        const lock = new Lock(folder, path);
        if (conflictingLocks().length === 0) return lock;
        // Another process has made its lock at the same moment, so both back off.
        lock.release();
        await sleep(Math.random() * MAX_BACKOFF_MS);
      }
    } catch (error) {
      await rm(path, { recursive: true }).catch(() => undefined);
      if (signal?.aborted) throw new RunError(`Stopped while waiting for a lock on ${folder}. Nothing has changed.`);
      throw writeFailure(folder, error);
    }
  }

  /** Replaces or creates a file in the run folder atomically. */
  replace(name: string, data: string | Uint8Array): Promise<void> {
    return this.write(name, data);
  }

  /** Creates a file atomically unless it exists, and returns whether it did. If several processes try, one succeeds. */
  async create(name: string, data: string): Promise<boolean> {
    let created = true;
    await this.write(name, data, async (temporaryPath, targetPath) => {
      try {
        // Unlike a rename, a hard link fails if the target exists. Some file systems have no hard links.
        await link(temporaryPath, targetPath);
      } catch (error) {
        created = codeOf(error) !== "EEXIST" && (await renameIfAbsent(temporaryPath, targetPath));
      }
      await rm(temporaryPath, { force: true });
    });
    return created;
  }

  /** Stops the heartbeat and removes the lock. It is safe to call twice. */
  release(): void {
    clearInterval(this.heartbeatTimer);
    this.removeDirectory();
    // NFS and Windows keep a directory while a file in it is open, so the removal is repeated after the last heartbeat.
    void this.pendingHeartbeat?.then(() => {
      this.removeDirectory();
    });
  }

  private async write(name: string, data: string | Uint8Array, moveIntoPlace?: MoveIntoPlace): Promise<void> {
    try {
      await replaceFile(join(this.folder, name), data, { temporaryPath: join(this.path, name), moveIntoPlace });
    } catch (error) {
      if (!this.hasBeenRemoved()) throw error;
      throw new RunError(
        `The lock on ${this.folder} is gone: the folder was moved, or another process has taken over. This one has stopped writing.`,
      );
    }
  }

  private hasBeenRemoved(): boolean {
    try {
      return !readdirSync(this.path).includes(HEARTBEAT_FILE);
    } catch (error) {
      return ["ENOENT", ...STALE_HANDLE_CODES].includes(codeOf(error));
    }
  }

  /** Overwrites the counter in place, which needs no free space and cannot recreate a lock that is being removed. */
  private async writeHeartbeat(): Promise<void> {
    try {
      await writeFile(join(this.path, HEARTBEAT_FILE), String(++this.heartbeatCounter), { flag: "r+" });
    } catch {
      // If the lock is gone, the next checkpoint fails and reports that.
    }
  }

  private removeDirectory(): void {
    try {
      rmSync(this.path, { recursive: true, force: true });
    } catch {
      // The next process removes a lock that stays behind.
    }
  }
}
