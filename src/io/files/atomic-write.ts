// Writes files atomically, so that a kill or a power cut never leaves half a file.
import { existsSync, lstatSync, statSync, writeFileSync } from "node:fs";
import { open, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { writeFailure } from "./file-errors.js";
import { codeOf, FILE_IN_USE_CODES, retryOn, STALE_HANDLE_CODES } from "./retry.js";

/** Puts a finished temporary file in the place of the target. */
export type MoveIntoPlace = (temporaryPath: string, targetPath: string) => Promise<void>;

export interface ReplaceOptions {
  /** The data is written here first. The path must be on the target's file system, and is beside it by default. */
  temporaryPath?: string;
  /** The default is a rename. */
  moveIntoPlace?: MoveIntoPlace;
}

/** Maps the path of each file that is being written to the last write that was asked for. */
const pendingWrites = new Map<string, Promise<unknown>>();

/** Flushes a folder's list of files to the disk. Until then, a rename may not survive a power cut. */
async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, "r");
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    // Windows and some network file systems cannot sync a folder, and each gives another code. Only EIO is a real fault.
    if (codeOf(error) === "EIO") throw error;
  }
}

/**
 * Replaces or creates a file by writing a temporary one and renaming it. A reader finds either the old file or the
 * new one. Overlapping writes to one path take effect in the order of the calls.
 */
export async function replaceFile(
  path: string,
  data: string | Uint8Array,
  { temporaryPath = `${path}.${process.pid}.tmp`, moveIntoPlace = rename }: ReplaceOptions = {},
): Promise<void> {
  const write = Promise.allSettled([pendingWrites.get(path)]).then(async () => {
    try {
      await retryOn(STALE_HANDLE_CODES, async () => {
        await writeFile(temporaryPath, data, { flush: true });
        await retryOn(FILE_IN_USE_CODES, () => moveIntoPlace(temporaryPath, path));
      });
      await syncFolder(dirname(path));
    } catch (error) {
      await rm(temporaryPath, { force: true }).catch(() => undefined);
      throw writeFailure(path, error);
    }
  });
  pendingWrites.set(path, write);
  try {
    await write;
  } finally {
    if (pendingWrites.get(path) === write) pendingWrites.delete(path);
  }
}

/**
 * Writes a file that the user has named, and returns whether it replaced one. A symbolic link, a pipe or a device is
 * written directly, because a rename would put a plain file in its place.
 */
export async function saveFile(path: string, text: string): Promise<boolean> {
  const existed = existsSync(path);
  try {
    if (existed && !lstatSync(path).isFile()) writeFileSync(path, text);
    else await replaceFile(path, text);
    return existed && statSync(path).isFile();
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** Returns the sentence that tells the user what `saveFile` has done. */
export function describeSaving(path: string, replaced: boolean): string {
  return replaced ? `Replaced ${path}, which was there already` : `Wrote ${path}`;
}
