// Repeats the file operations that NFS and Windows fail for a moment.
import { setTimeout as sleep } from "node:timers/promises";

/** NFS: another machine has replaced the file since this one looked it up. */
export const STALE: readonly string[] = ["ESTALE"];
/** Windows and its shares: a reader, such as a virus scanner, has the file open. */
export const IN_USE: readonly string[] = ["EPERM", "EBUSY", "EACCES"];

/** In ms, between attempts: about 10 s in all. */
const PAUSES = [10, 20, 40, 80, 150, 300, 600, 1000, 1500, 2000, 2000, 2000];

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? "";
}

/** Tries again for a while, as long as the failure has one of these codes. */
export async function retrying<T>(codes: readonly string[], attempt: () => Promise<T>): Promise<T> {
  for (const pause of PAUSES) {
    try {
      return await attempt();
    } catch (error) {
      if (!codes.includes(codeOf(error))) throw error;
    }
    await sleep(pause);
  }
  return attempt();
}

/** Sleeps without letting anything else run. */
export function block(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Tries a read again for a while, and blocks meanwhile. A read that is denied stays denied. */
export function rereading<T>(attempt: () => T): T {
  for (const pause of PAUSES) {
    try {
      return attempt();
    } catch (error) {
      if (![...STALE, "EBUSY"].includes(codeOf(error))) throw error;
    }
    block(pause);
  }
  return attempt();
}
