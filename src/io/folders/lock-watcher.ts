// Finds the locks in a folder, and watches each to tell whether its owner is alive.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { RankInfo } from "../../cluster/launcher.js";
import { codeOf, retryRead } from "../files/retry.js";
import { ownerState, type LockOwner } from "./lock-owner.js";

/** A lock is a directory, and this file in it holds a counter that the owner raises at every heartbeat. */
export const HEARTBEAT_FILE = "beat";
export const HEARTBEAT_INTERVAL_MS = 500;

/** An owner counts as dead once its counter has stood still for this long. */
const HEARTBEAT_TIMEOUT_MS = 15_000;
/** This shorter time-out applies to an owner whose process cannot be found on its host. */
const MISSING_PROCESS_TIMEOUT_MS = 4 * HEARTBEAT_INTERVAL_MS;

const LOCK_NAME = /^lock\.(?<rank>\d+)-of-(?<ranks>[1-9]\d*)\.(?<pid>\d+)\.(?<tag>[\da-f]+)\.(?<host>.*)$/;

/** Names a lock's directory after the rank whose walkers it covers, and after its owner. */
export function lockName({ rank, ranks }: RankInfo, { pid, tag, host }: LockOwner): string {
  return `lock.${rank}-of-${ranks}.${pid}.${tag}.${host}`;
}

/**
 * Reads a lock's heartbeat counter. It returns an empty string if the lock has no counter yet, and undefined if the
 * lock is gone. It opens the directory and the file, because NFS would answer a `stat` from its cache.
 */
function readHeartbeat(lockPath: string): string | undefined {
  try {
    return retryRead(() =>
      readdirSync(lockPath).includes(HEARTBEAT_FILE) ? readFileSync(join(lockPath, HEARTBEAT_FILE), "utf8") : "",
    );
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/**
 * A lock is "gone" once it has been released or its owner is dead. It is "undecided" while its heartbeat has neither
 * changed since the last poll nor timed out.
 */
export type LockState = "alive" | "gone" | "undecided";

/** Watches another process's lock. All times come from the watcher's clock, so the machines' clocks need not agree. */
export class LockWatcher {
  private lastHeartbeat?: { counter: string; firstSeenAt: number };

  constructor(
    readonly path: string,
    /** The lock covers the walkers of this rank. */
    readonly rankInfo: RankInfo,
    readonly owner: LockOwner,
  ) {}

  /**
   * Checks the lock once. Where the operating system cannot tell, the heartbeat is compared with the last poll's.
   * `minTimeoutMs` lengthens the time for which it must stand still before the owner counts as dead.
   */
  poll(minTimeoutMs: number = 0): LockState {
    const owner = ownerState(this.owner);
    if (owner === "dead") return "gone";
    const counter = readHeartbeat(this.path);
    if (counter === undefined) return "gone";
    if (owner === "alive") return "alive";
    const previous = this.lastHeartbeat;
    if (previous?.counter !== counter) {
      this.lastHeartbeat = { counter, firstSeenAt: performance.now() };
      return previous ? "alive" : "undecided";
    }
    const timeout = owner === "probably dead" ? MISSING_PROCESS_TIMEOUT_MS : HEARTBEAT_TIMEOUT_MS;
    return performance.now() - previous.firstSeenAt > Math.max(timeout, minTimeoutMs) ? "gone" : "undecided";
  }
}

/** Returns a new watcher for each lock in a folder. */
export function locksIn(folder: string): LockWatcher[] {
  return retryRead(() => readdirSync(folder)).flatMap((name) => {
    const fields = LOCK_NAME.exec(name)?.groups;
    if (!fields) return [];
    const rankInfo = { rank: Number(fields.rank), ranks: Number(fields.ranks) };
    const owner = { pid: Number(fields.pid), tag: fields.tag, host: fields.host };
    return new LockWatcher(join(folder, name), rankInfo, owner);
  });
}
