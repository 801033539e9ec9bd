// Repeats the file operations that NFS and Windows fail for a moment.
import { setTimeout as sleep } from "node:timers/promises";

/** NFS gives this error when another machine has replaced a file since this one looked it up. */
export const STALE_HANDLE_CODES: readonly string[] = ["ESTALE"];

/** Windows gives these errors while a reader, such as a virus scanner, has the file open. */
export const FILE_IN_USE_CODES: readonly string[] = ["EPERM", "EBUSY", "EACCES"];

/** A read is retried on these errors only, because a read that is denied stays denied. */
const TRANSIENT_READ_CODES: readonly string[] = [...STALE_HANDLE_CODES, "EBUSY"];

/** The pauses between attempts add up to about 10 s. */
const PAUSES_MS: readonly number[] = [10, 20, 40, 80, 150, 300, 600, 1000, 1500, 2000, 2000, 2000];

/** Returns the code of a system error, such as "ENOENT", or an empty string for any other error. */
export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? "";
}

/** Repeats an operation for about 10 s, as long as it fails with one of the given codes. */
export async function retryOn<T>(codes: readonly string[], attempt: () => Promise<T>): Promise<T> {
  for (const pause of PAUSES_MS) {
    try {
      return await attempt();
    } catch (error) {
      if (!codes.includes(codeOf(error))) throw error;
    }
    await sleep(pause);
  }
  return attempt();
}

/** Blocks the thread for a time. */
export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Repeats a synchronous read for about 10 s while its failure is transient. The thread is blocked meanwhile. */
export function retryRead<T>(attempt: () => T): T {
  for (const pause of PAUSES_MS) {
    try {
      return attempt();
    } catch (error) {
      if (!TRANSIENT_READ_CODES.includes(codeOf(error))) throw error;
    }
    sleepSync(pause);
  }
  return attempt();
}
