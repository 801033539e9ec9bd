import { randomBytes } from "node:crypto";
import { constants, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { copyFile, link, rename, rm, utimes } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { clamp } from "../../support/arrays.js";
import { InputError, RunError } from "../../support/errors.js";
import { writeFailure } from "./files.js";
import { replaceFile } from "./replace-file.js";
import { codeOf } from "./retry.js";
import { overlap, type Share } from "./share.js";

/** In ms: a holder touches its lock this often, and has died after this long a silence. */
const HEARTBEAT = 500;
const SILENCE = 15_000;
const POLL = 50;

const HOST = encodeURIComponent(hostname());
const LOCK_NAME = /^lock\.(\d+)-of-([1-9]\d*)\.(\d+)\.[\da-f]+\.(.*)$/;

/** Some process's lock, as its name describes it. */
interface Claim extends Share {
  path: string;
  pid: number;
  host: string;
}

function claimsIn(folder: string): Claim[] {
  return readdirSync(folder).flatMap((name) => {
    const parts = LOCK_NAME.exec(name);
    if (!parts) return [];
    const [rank, ranks, pid] = parts.slice(1, 4).map(Number);
    return { path: join(folder, name), rank, ranks, pid, host: parts[4] };
  });
}

/** What this machine knows of a holder. That its number is in use proves nothing: numbers are used again. */
function fateOf({ pid, host }: Claim): "dead" | "suspended" | "unknown" {
  if (host !== HOST) return "unknown";
  try {
    process.kill(pid, 0);
    const state = /.*\) (\S)/s.exec(readFileSync(`/proc/${pid}/stat`, "latin1"))?.[1];
    return state === "Z" ? "dead" : state === "T" ? "suspended" : "unknown";
  } catch (error) {
    return codeOf(error) === "ESRCH" ? "dead" : "unknown";
  }
}

/** Watches a lock until it shows a sign of life, or has been silent too long. */
async function isHeld(claim: Claim, signal?: AbortSignal): Promise<boolean> {
  const lastBeat = (): number | undefined => statSync(claim.path, { throwIfNoEntry: false })?.mtimeMs;
  const first = lastBeat();
  if (first === undefined) return false;
  // Even a lock that looks old gets a few beats: two machines' clocks may differ.
  const deadline = Date.now() + clamp(first + SILENCE - Date.now(), 4 * HEARTBEAT, SILENCE);
  while (Date.now() < deadline) {
    const [fate, beat] = [fateOf(claim), lastBeat()];
    if (fate === "dead" || beat === undefined) return false;
    if (fate === "suspended" || beat !== first) return true;
    await sleep(POLL, undefined, { signal });
  }
  return false;
}

/**
 * The right to write a share of a run's walkers. It is a folder, in which every file is drafted before
 * it is renamed into place. So a kill leaves no half file, and a process that was taken for dead, and
 * whose lock was removed, can write nothing more.
 */
export class Lock {
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(
    readonly folder: string,
    private readonly path: string,
  ) {
    mkdirSync(path);
    // If the lock is gone, the next write says so.
    const beat = (): void => void utimes(path, new Date(), new Date()).catch(() => undefined);
    this.heartbeat = setInterval(beat, HEARTBEAT).unref();
  }

  /** Clears away dead processes' locks on these walkers, and refuses if a live one has any of them. */
  static async acquire(folder: string, share: Share, signal?: AbortSignal): Promise<Lock> {
    const name = `lock.${share.rank}-of-${share.ranks}.${process.pid}.${randomBytes(4).toString("hex")}.${HOST}`;
    const path = join(folder, name);
    const rivals = (): Claim[] => claimsIn(folder).filter((claim) => claim.path !== path && overlap(claim, share));
    const clear = async (rival: Claim): Promise<void> => {
      if (await isHeld(rival, signal)) {
        throw new InputError(
          `${folder} is in use by process ${rival.pid} on ${rival.host}, which is running these walkers. Wait for it or stop it; "analyze" reads the folder meanwhile.`,
        );
      }
      await rm(rival.path, { recursive: true, force: true });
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
      if (signal?.aborted) throw new RunError(`Stopped while waiting for a lock on ${folder}. Nothing has changed.`);
      throw writeFailure(folder, error);
    }
  }

  /** Waits until no other process is at work in the folder. */
  async waitForOthers(signal: AbortSignal): Promise<void> {
    const others = claimsIn(this.folder).filter(({ path }) => path !== this.path);
    const outlast = async (claim: Claim): Promise<void> => {
      while (await isHeld(claim, signal)) await sleep(POLL, undefined, { signal });
    };
    await Promise.allSettled(others.map(outlast));
  }

  /** Replaces a file of the folder, all at once. */
  replace(name: string, data: string | Uint8Array): Promise<void> {
    return this.publish(name, data, rename);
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

  private async publish(
    name: string,
    data: string | Uint8Array,
    move: (draft: string, target: string) => Promise<void>,
  ): Promise<void> {
    try {
      await replaceFile(join(this.folder, name), data, { draft: join(this.path, name), move });
    } catch (error) {
      if (existsSync(this.path)) throw writeFailure(this.folder, error);
      throw new RunError(
        `The lock on ${this.folder} is gone: the folder was moved, or another process has taken over. This one has stopped writing.`,
      );
    }
  }

  release(): void {
    clearInterval(this.heartbeat);
    try {
      rmSync(this.path, { recursive: true, force: true });
    } catch {
      // A lock that stays behind blocks nobody.
    }
  }
}
