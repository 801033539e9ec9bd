// The lock that keeps a second writer from a share of a folder.
import { constants, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { copyFile, link, rm, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, RunError } from "../../support/errors.js";
import { BEAT_FILE, claimsIn, HEARTBEAT, lockName, type Claim } from "./claim.js";
import { writeFailure } from "./files.js";
import { newHolder } from "./holder.js";
import { replaceFile, type Drafting } from "./replace-file.js";
import { codeOf, STALE } from "./retry.js";
import { overlap, type Share } from "./share.js";

const POLL = 50;

/** Says that a live process holds a lock that is in the way. */
export class FolderInUseError extends InputError {}

/** Watches a lock until it shows a sign of life, or has been silent too long. */
async function isHeld(claim: Claim, signal?: AbortSignal): Promise<boolean> {
  for (;;) {
    const state = claim.look();
    if (state !== "silent") return state === "alive";
    await sleep(POLL, undefined, { signal });
  }
}

/**
 * The right to write a share of a run's walkers. It is a folder, in which every file is drafted before
 * it is renamed into place. So a kill leaves no half file, and a process that was taken for dead, and
 * whose lock was removed, can write nothing more.
 */
export class Lock {
  private readonly heartbeat: NodeJS.Timeout;
  private beats: number = 0;
  private beating?: Promise<unknown>;

  private constructor(
    readonly folder: string,
    private readonly path: string,
  ) {
    mkdirSync(path);
    writeFileSync(join(path, BEAT_FILE), String(this.beats));
    this.heartbeat = setInterval(() => {
      // If the lock is gone, the next write says so.
      this.beating ??= Promise.allSettled([this.beat()]).then(() => (this.beating = undefined));
    }, HEARTBEAT).unref();
  }

  /** Clears away dead processes' locks on these walkers, and refuses if a live one has any of them. */
  static async acquire(folder: string, share: Share, signal?: AbortSignal): Promise<Lock> {
    const path = join(folder, lockName(share, newHolder()));
    const rivals = (): Claim[] =>
      claimsIn(folder).filter((claim) => claim.path !== path && overlap(claim.share, share));
    const clear = async (rival: Claim): Promise<void> => {
      if (await isHeld(rival, signal)) {
        throw new FolderInUseError(
          `${folder} is in use by process ${rival.holder.pid} on ${rival.holder.host}, which is running these walkers. Wait for it or stop it; "analyze" reads the folder meanwhile.`,
        );
      }
      await rm(rival.path, { recursive: true, force: true, maxRetries: 5 });
    };
    try {
      for (;;) {
        await Promise.all(rivals().map(clear));
        const lock = new Lock(folder, path);
        if (rivals().length === 0) return lock;
        // Two came at once. Both step back, for different times.
        lock.release();
        await sleep(Math.random() * 4 * POLL);
      }
    } catch (error) {
      await rm(path, { recursive: true }).catch(() => undefined);
      if (signal?.aborted) throw new RunError(`Stopped while waiting for a lock on ${folder}. Nothing has changed.`);
      throw writeFailure(folder, error);
    }
  }

  /** Replaces a file of the folder, all at once. */
  replace(name: string, data: string | Uint8Array): Promise<void> {
    return this.publish(name, data);
  }

  /** Makes a file, all at once, unless it exists. Of several processes that try, one succeeds. */
  async create(name: string, data: string): Promise<boolean> {
    let created = true;
    await this.publish(name, data, async (draft, target) => {
      try {
        // Not every file system has hard links.
        await link(draft, target).catch(() => copyFile(draft, target, constants.COPYFILE_EXCL));
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
        created = false;
      }
      await rm(draft);
    });
    return created;
  }

  private async publish(name: string, data: string | Uint8Array, move?: Drafting["move"]): Promise<void> {
    try {
      await replaceFile(join(this.folder, name), data, { draft: join(this.path, name), move });
    } catch (error) {
      if (!this.isGone()) throw error;
      throw new RunError(
        `The lock on ${this.folder} is gone: the folder was moved, or another process has taken over. This one has stopped writing.`,
      );
    }
  }

  private isGone(): boolean {
    try {
      return !readdirSync(this.path).includes(BEAT_FILE);
    } catch (error) {
      return ["ENOENT", ...STALE].includes(codeOf(error));
    }
  }

  /** In place, so that it needs no room on the disk and cannot bring back a lock that is being removed. */
  private async beat(): Promise<void> {
    await writeFile(join(this.path, BEAT_FILE), String(++this.beats), { flag: "r+" });
    // Release 0.1.0 knows only this sign of life.
    await utimes(this.path, new Date(), new Date());
  }

  release(): void {
    clearInterval(this.heartbeat);
    const remove = (): void => {
      try {
        rmSync(this.path, { recursive: true, force: true });
      } catch {
        // A lock that stays behind is cleared by the next process.
      }
    };
    remove();
    // NFS and Windows keep a folder while a file in it is open.
    void this.beating?.then(remove);
  }
}
