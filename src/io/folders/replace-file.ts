// Replaces a file whole, or not at all.
import { open, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { writeFailure } from "./files.js";
import { codeOf, IN_USE, retrying, STALE } from "./retry.js";

export interface Drafting {
  /** Where the file is written first, on the same file system. By default beside it. */
  draft?: string;
  /** How the draft takes the file's place. */
  move?: (draft: string, path: string) => Promise<void>;
}

/** The last write asked for, of each file that is being written. */
const pending = new Map<string, Promise<unknown>>();

/** A new name survives a power cut only once its folder is on the disk. */
async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, "r");
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    // Windows and some network file systems cannot do it, each with its own excuse.
    if (codeOf(error) === "EIO") throw error;
  }
}

/**
 * A reader finds the old file or the new one, never half of it, whenever the power is cut. Writes to one
 * file land in the order they were asked for.
 */
export async function replaceFile(
  path: string,
  data: string | Uint8Array,
  { draft = `${path}.${process.pid}.tmp`, move = rename }: Drafting = {},
): Promise<void> {
  const write = Promise.allSettled([pending.get(path)]).then(async () => {
    try {
      await retrying(STALE, async () => {
        await writeFile(draft, data, { flush: true });
        await retrying(IN_USE, () => move(draft, path));
      });
      await syncFolder(dirname(path));
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      throw writeFailure(path, error);
    }
  });
  pending.set(path, write);
  await write.finally(() => pending.get(path) === write && pending.delete(path));
}
