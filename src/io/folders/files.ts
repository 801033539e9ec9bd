// Reading a folder's files, and what to say when that or a write fails.
import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { InputError, messageOf, RunError } from "../../support/errors.js";
import { VERSION } from "../../support/version.js";
import { codeOf, IN_USE, rereading } from "./retry.js";

/** Of every file in a run folder: docs/formats.md. */
export const FOLDER_FORMAT_VERSION = 3;

/** CRC-32, as eight hexadecimal digits. */
export function checksumOf(data: string | Uint8Array): string {
  return crc32(data).toString(16).padStart(8, "0");
}

const LACK_OF_SPACE: Record<string, string | undefined> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "a file would pass the size limit",
};

const BAD_PLACE: Record<string, string | undefined> = {
  EACCES: "it is read-only. Make it writable, or use another place",
  EPERM: "it is read-only. Make it writable, or use another place",
  EROFS: "its file system is read-only. Use another place",
  EEXIST: "it is a file. Name a folder",
  EISDIR: "it is a folder. Name a file",
  ENOTDIR: "its path goes through a file. Check the path",
  ENOENT: "its folder does not exist. Check the path",
  ENAMETOOLONG: "its name is too long. Choose a shorter one",
};

/** Why a place could not be written to, and what to do. */
export function writeFailure(path: string, error: unknown): RunError {
  if (error instanceof RunError) return error;
  if (IN_USE.includes(codeOf(error)) && (error as NodeJS.ErrnoException).syscall === "rename") {
    return new RunError(
      `Cannot replace ${path}: another program keeps it open, or it is read-only. What was saved before is intact. Close it or make it writable, then try again.`,
    );
  }
  const [lack, badPlace] = [LACK_OF_SPACE[codeOf(error)], BAD_PLACE[codeOf(error)]];
  if (badPlace) return new InputError(`Cannot write to ${path}: ${badPlace}.`);
  const remedy = lack ? "Free some space" : "Check the disk";
  return new RunError(
    `Cannot write to ${path}: ${lack ?? messageOf(error)}. What was saved before is intact. ${remedy}, then try again.`,
  );
}

/** Makes a read, with a plain message if it fails. */
export function reading<T>(path: string, read: (path: string) => T): T {
  try {
    return rereading(() => read(path));
  } catch (error) {
    const reason = codeOf(error) === "EACCES" ? "permission denied" : messageOf(error);
    throw new InputError(`Cannot read ${path}: ${reason}. Check the path, and who may read it.`);
  }
}

export function readBytes(path: string): Buffer {
  return reading(path, () => readFileSync(path));
}

/** The JSON object that a file of the folder starts with; nothing if it is none. A newer format is refused. */
export function parseHeader(path: string, text: string): Record<string, unknown> | undefined {
  let header: Record<string, unknown> | null;
  try {
    header = JSON.parse(text) as typeof header;
  } catch {
    return undefined;
  }
  const version = header?.formatVersion;
  if (typeof version === "number" && version > FOLDER_FORMAT_VERSION) {
    throw new InputError(
      `${path} has format ${version}, which is newer than the format ${FOLDER_FORMAT_VERSION} that shadow-vmc ${VERSION} reads. Update shadow-vmc.`,
    );
  }
  return header && typeof version === "number" && version >= 1 ? header : undefined;
}
