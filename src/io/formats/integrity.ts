// Provides the format version and the checksum by which run.json and the walkers' files are checked.
import { crc32 } from "node:zlib";
import { InputError } from "../../support/errors.js";
import { VERSION } from "../../support/version.js";

/** This release writes run folders in this format, which docs/formats.md describes. */
export const FOLDER_FORMAT_VERSION = 3;

export const CHECKSUM_LENGTH = 8;

/** Returns the CRC-32 of some data as eight hexadecimal digits. */
export function checksumOf(data: string | Uint8Array): string {
  return crc32(data).toString(16).padStart(CHECKSUM_LENGTH, "0");
}

/**
 * Parses the JSON object that a file starts with. It returns undefined if the text is no object with a format version,
 * and refuses a format that is newer than this release's.
 */
export function parseHeader(path: string, text: string): Record<string, unknown> | undefined {
  let header: Record<string, unknown> | null;
  try {
    header = JSON.parse(text) as typeof header;
  } catch {
    return undefined;
  }
  const version = header?.formatVersion;
  if (!header || typeof version !== "number" || version < 1) return undefined;
  if (version > FOLDER_FORMAT_VERSION) {
    throw new InputError(
      `${path} has format ${version}, which is newer than the format ${FOLDER_FORMAT_VERSION} that shadow-vmc ${VERSION} reads. Update shadow-vmc.`,
    );
  }
  return header;
}
