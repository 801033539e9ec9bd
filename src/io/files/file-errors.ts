// Turns a failed read or write into a message that names the cause and the remedy.
import { readFileSync } from "node:fs";
import { InputError, messageOf, RunError } from "../../support/errors.js";
import { codeOf, FILE_IN_USE_CODES, retryRead } from "./retry.js";

/** These errors mean that there is no room for the file. */
const OUT_OF_SPACE: Record<string, string | undefined> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "a file would pass the size limit",
};

/** These errors mean that the user has named a path that cannot be written. */
const BAD_PATH: Record<string, string | undefined> = {
  EACCES: "it is read-only. Make it writable, or use another place",
  EPERM: "it is read-only. Make it writable, or use another place",
  EROFS: "its file system is read-only. Use another place",
  EEXIST: "it is a file. Name a folder",
  EISDIR: "it is a folder. Name a file",
  ENOTDIR: "its path goes through a file. Check the path",
  ENOENT: "its folder does not exist. Check the path",
  ENAMETOOLONG: "its name is too long. Choose a shorter one",
};

/** Returns an error that tells the user why a path could not be written, and what to do about it. */
export function writeFailure(path: string, error: unknown): RunError {
  if (error instanceof RunError) return error;
  const code = codeOf(error);
  if (FILE_IN_USE_CODES.includes(code) && (error as NodeJS.ErrnoException).syscall === "rename") {
    return new RunError(
      `Cannot replace ${path}: another program keeps it open, or it is read-only. What was saved before is intact. Close it or make it writable, then try again.`,
    );
  }
  const badPath = BAD_PATH[code];
  if (badPath) return new InputError(`Cannot write to ${path}: ${badPath}.`);
  const outOfSpace = OUT_OF_SPACE[code];
  const remedy = outOfSpace ? "Free some space" : "Check the disk";
  return new RunError(
    `Cannot write to ${path}: ${outOfSpace ?? messageOf(error)}. What was saved before is intact. ${remedy}, then try again.`,
  );
}

/** Reads a file or a folder with `read`. A transient failure is retried, and any other becomes an `InputError`. */
export function readOrExplain<T>(path: string, read: () => T): T {
  try {
    return retryRead(read);
  } catch (error) {
    const reason = codeOf(error) === "EACCES" ? "permission denied" : messageOf(error);
    throw new InputError(`Cannot read ${path}: ${reason}. Check the path, and who may read it.`);
  }
}

/** Reads a whole file, or throws an `InputError` that says why it cannot be read. */
export function readBytes(path: string): Buffer {
  return readOrExplain(path, () => readFileSync(path));
}
