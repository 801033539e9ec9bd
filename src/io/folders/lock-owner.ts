// Identifies the process that owns a lock, and asks the operating system whether that process still runs.
import { createHash, randomBytes } from "node:crypto";
import { readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { processStatus, readSystemFile } from "../../cluster/system-files.js";
import { codeOf } from "../files/retry.js";

/** Identifies the process that holds a lock. All three fields go into the name of its lock. */
export interface LockOwner {
  pid: number;
  /**
   * The tag starts with 8 random hexadecimal digits. On Linux, the process's PID namespace and start time follow,
   * which tell it apart from every other process with the same PID.
   */
  tag: string;
  host: string;
}

/**
 * Says what this machine knows about a lock's owner.
 * - "dead" is certain. So is "alive", unless the tag has no start time: any suspended process with the owner's PID
 *   then counts as the owner.
 * - "probably dead" means that this host shows no such PID, though the owner could be in another container.
 * - "unknown" means that only the lock's heartbeat can tell, as for an owner on another machine.
 */
export type OwnerState = "alive" | "dead" | "probably dead" | "unknown";

const THIS_HOST = encodeURIComponent(hostname());
const RANDOM_DIGITS = 8;

/**
 * Returns a hash of this process's host, boot and PID namespace, or undefined if /proc does not tell them. A PID
 * means the same to two processes only if their hashes agree: containers may share a host name but not their PIDs.
 */
function pidNamespaceId(): string | undefined {
  try {
    const bootId = readSystemFile("/proc/sys/kernel/random/boot_id");
    const isOwnProc = readlinkSync("/proc/self") === String(process.pid);
    if (!bootId || !isOwnProc) return undefined;
    const namespace = [THIS_HOST, bootId, readlinkSync("/proc/self/ns/pid")].join();
    return createHash("sha256").update(namespace).digest("hex").slice(0, 16);
  } catch {
    return undefined;
  }
}

/** Describes this process as the owner of a new lock. Each call gives another tag. */
export function newLockOwner(): LockOwner {
  const namespace = pidNamespaceId();
  const { startTime } = processStatus(process.pid);
  const identity = namespace && startTime ? namespace + startTime : "";
  return { pid: process.pid, tag: randomBytes(RANDOM_DIGITS / 2).toString("hex") + identity, host: THIS_HOST };
}

function processExists(pid: number): boolean {
  try {
    // Signal 0 is never delivered. The call only checks the PID.
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Asks the operating system about a lock's owner. The answer is certain only within this process's PID namespace. */
export function ownerState({ pid, tag, host }: LockOwner): OwnerState {
  if (host !== THIS_HOST) return "unknown";
  const { isZombie, isSuspended, startTime } = processStatus(pid);
  const hasExited = isZombie || !processExists(pid);
  const identity = tag.slice(RANDOM_DIGITS);
  if (!identity) {
    if (hasExited) return "probably dead";
    // A suspended process has no heartbeat, but must keep its lock.
    return isSuspended ? "alive" : "unknown";
  }
  const namespace = pidNamespaceId();
  if (!namespace || !identity.startsWith(namespace)) return "unknown";
  if (hasExited) return "dead";
  if (!startTime) return "unknown";
  // Another start time means that a later process has been given the same PID.
  return identity === namespace + startTime ? "alive" : "dead";
}
