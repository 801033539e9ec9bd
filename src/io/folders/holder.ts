// Which process holds a lock, and whether it still runs.
import { createHash, randomBytes } from "node:crypto";
import { readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { statusOf } from "../../cluster/process-status.js";
import { systemFile } from "../readers/system-file.js";
import { codeOf } from "./retry.js";

/** The process behind a lock. Its tag is 8 random digits, and on Linux also its place and its start. */
export interface Holder {
  pid: number;
  tag: string;
  host: string;
}

/** "absent": this host name has no such process, as far as can be seen from here. */
export type Fate = "alive" | "dead" | "absent" | "unknown";

const HOST = encodeURIComponent(hostname());
const RANDOM_DIGITS = 8;

/** Processes in one place mean the same by a process number. Two containers may share a host name, but not a place. */
function placeOfThisProcess(): string | undefined {
  try {
    const boot = systemFile("/proc/sys/kernel/random/boot_id");
    if (!boot || readlinkSync("/proc/self") !== String(process.pid)) return undefined;
    const place = [HOST, boot, readlinkSync("/proc/self/ns/pid")].join();
    return createHash("sha256").update(place).digest("hex").slice(0, 16);
  } catch {
    return undefined;
  }
}

export function newHolder(): Holder {
  const [place, { start }] = [placeOfThisProcess(), statusOf(process.pid)];
  const tag = randomBytes(RANDOM_DIGITS / 2).toString("hex") + (place && start ? place + start : "");
  return { pid: process.pid, tag, host: HOST };
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** What this machine knows of a holder. It is sure only of one in its own place. */
export function fateOf({ pid, tag, host }: Holder): Fate {
  if (host !== HOST) return "unknown";
  const [identity, place] = [tag.slice(RANDOM_DIGITS), placeOfThisProcess()];
  const { state, start } = statusOf(pid);
  const isGone = state === "Z" || !exists(pid);
  if (!identity) return isGone ? "absent" : state === "T" ? "alive" : "unknown";
  if (!place || !identity.startsWith(place)) return "unknown";
  if (isGone) return "dead";
  if (!start) return "unknown";
  return identity === place + start ? "alive" : "dead";
}
