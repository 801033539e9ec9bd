// Reads a user's text file, whatever its encoding.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { isatty } from "node:tty";
import { InputError, messageOf } from "../../support/errors.js";
import { codeOf, retryRead, sleepSync } from "../files/retry.js";

/** The path that stands for standard input. */
export const STANDARD_INPUT = "-";

const CHUNK = 2 ** 20;
/** In ms: how long to wait for a pipe that is empty and will not block. */
const PAUSE = 5;

const REASONS: Record<string, string | undefined> = {
  ENOENT: "there is no such file. Check its path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission denied. Check who may read it",
};

export function nameOfFile(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

/**
 * UTF-16 and UTF-8 are told by their marks or their zero bytes; what is neither is read as Windows-1252.
 * They are decoded as streams, so a file that is cut inside a character loses only that.
 */
function decode(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0))
    return new TextDecoder("utf-16le").decode(bytes, { stream: true });
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0))
    return new TextDecoder("utf-16be").decode(bytes, { stream: true });
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** A crash can leave zeros where a file's last bytes were to be. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

/** The count of bytes read, 0 at the end. Windows reports a pipe's end as an error. */
function readChunk(file: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(file, chunk);
    } catch (error) {
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
      sleepSync(PAUSE);
    }
  }
}

/** The file's bytes, unless there are too many. A pipe has no size, so it is counted as it is read. */
function readBytes(path: string, mostBytes: number): Uint8Array | undefined {
  const file = path === STANDARD_INPUT ? 0 : openSync(path, "r");
  try {
    if (fstatSync(file).size > mostBytes) return undefined;
    const chunk = Buffer.alloc(CHUNK);
    const parts: Buffer[] = [];
    for (let total = 0; total <= mostBytes;) {
      const count = readChunk(file, chunk);
      if (count === 0) return Buffer.concat(parts);
      parts.push(Buffer.from(chunk.subarray(0, count)));
      total += count;
    }
    return undefined;
  } finally {
    if (path !== STANDARD_INPUT) closeSync(file);
  }
}

/** A user's text file, whatever its encoding and line ends. The default limit is about the longest string there can be. */
export function readText(path: string, mostBytes: number = 500e6): string {
  if (path === STANDARD_INPUT && isatty(0))
    throw new InputError('"-" stands for standard input, and nothing is piped to it. Pipe a file in, or name one.');
  let reason = `it is larger than the limit of ${mostBytes / 1e6} MB. Check that it is the right file, or save a part of it`;
  try {
    const bytes = retryRead(() => readBytes(path, mostBytes));
    if (bytes) return withoutPadding(decode(bytes)).replace(/\r\n?/g, "\n");
  } catch (error) {
    reason = REASONS[codeOf(error)] ?? messageOf(error);
  }
  throw new InputError(`Cannot read ${nameOfFile(path)}: ${reason}.`);
}
