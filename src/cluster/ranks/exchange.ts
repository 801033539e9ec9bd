// Rank 0 leads a study, and the other ranks lend it their threads. They meet in an exchange: a hidden folder
// that the leader makes in the study's, and in which each lender makes the folder of its channel.
import { randomBytes } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { checksumOf } from "../../io/formats/integrity.js";

const EXCHANGE_PREFIX = ".ranks-";

/** From the leader. `data` is for the thread's `Engine`. */
export type Order = { kind: "start" | "stop"; thread: number } | { kind: "call"; thread: number; data: unknown };

/** From a lender, whose first is its offer. */
export type Reply =
  { kind: "offer"; rank: number; threads: number; version: string } | { kind: "answer"; thread: number; data: unknown };

export function uniqueName(): string {
  return randomBytes(6).toString("hex");
}

/** For a study without a folder: a hidden one in the working directory, which all ranks of one command name alike. */
export function meetingPlace(): string {
  return `.shadow-vmc-${checksumOf(process.argv.slice(2).join("\0"))}`;
}

export function newExchange(folder: string): string {
  return join(folder, EXCHANGE_PREFIX + uniqueName());
}

export function isExchange(name: string): boolean {
  return name.startsWith(EXCHANGE_PREFIX);
}

/** The names in a folder that may not be there. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Those of live leaders, and any that a kill has left. */
export function exchangesIn(folder: string): string[] {
  return namesIn(folder).flatMap((name) => (isExchange(name) ? join(folder, name) : []));
}

/** Closes a channel, or all those of an exchange. */
export function remove(folder: string): void {
  // Another process may write a letter meanwhile.
  for (let tries = 0; tries < 5; tries++) {
    try {
      rmSync(folder, { recursive: true, force: true });
      return;
    } catch {
      // What stays behind disturbs nobody, and the next study in the folder removes it.
    }
  }
}
