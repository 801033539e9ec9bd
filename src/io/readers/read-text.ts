// Reads a user's text file, or standard input.
import { analyse } from "chardet";
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { InputError, messageOf } from "../../support/errors.js";
import { codeOf, retryRead } from "../files/retry.js";

/** The path that stands for standard input. */
export const STANDARD_INPUT = "-";

/** This is about the length of the longest string that JavaScript can hold. */
const DEFAULT_MAX_BYTES = 500e6;
/** The encoding is judged from this many bytes at the file's start, since chardet needs about a second for each MB. */
const SAMPLE_BYTES = 32_768;
/** A pipe holds this many bytes at a time. */
const PIPE_BYTES = 65_536;

const EXPLANATIONS: Record<string, string | undefined> = {
  ENOENT: "there is no such file. Check its path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission denied. Check who may read it",
};

/** Returns the name by which messages refer to a file. */
export function nameOfFile(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

/** Decodes UTF-8, UTF-16 or Windows-1252. A file of numbers has too few letters for chardet to tell other encodings apart. */
function decode(bytes: Uint8Array): string {
  const unicode = analyse(bytes.subarray(0, SAMPLE_BYTES)).find(({ name }) => /^UTF-(8|16)/.test(name));
  // As a stream, a file that ends in the middle of a character loses only that character.
  return new TextDecoder(unicode?.name ?? "windows-1252").decode(bytes, { stream: true });
}

/** Removes the zeros that a crash can leave in place of a file's last bytes. */
function trimTrailingZeros(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

function checkSize(bytes: number, maxBytes: number): void {
  if (bytes <= maxBytes) return;
  throw new Error(
    `it is larger than the limit of ${maxBytes / 1e6} MB. Check that it is the right file, or save a part of it`,
  );
}

/** Reads a pipe to its end. Its size is not known ahead and it may never end, so the limit is checked on the way. */
function readPipe(descriptor: number, maxBytes: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(PIPE_BYTES);
  const chunks: Buffer[] = [];
  try {
    for (let total = 0, length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer)) {
      checkSize((total += length), maxBytes);
      chunks.push(Buffer.from(buffer.subarray(0, length)));
    }
    return Buffer.concat(chunks);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

function readBytes(path: string, maxBytes: number): Uint8Array {
  const isStandardInput = path === STANDARD_INPUT;
  const stats = isStandardInput ? fstatSync(0) : statSync(path);
  if (stats.isCharacterDevice())
    throw new Error(
      isStandardInput ? "nothing is piped to it. Pipe a file in, or name one" : "it is a device. Name a file",
    );
  checkSize(stats.size, maxBytes);
  if (stats.isFile()) return readFileSync(isStandardInput ? 0 : path);
  return readPipe(isStandardInput ? 0 : openSync(path, "r"), maxBytes);
}

/** Reads a text file of at most `maxBytes`, and turns all its line ends into "\n". Any failure is an InputError. */
export function readText(path: string, maxBytes: number = DEFAULT_MAX_BYTES): string {
  try {
    const bytes = retryRead(() => readBytes(path, maxBytes));
    return trimTrailingZeros(decode(bytes)).replace(/\r\n?/g, "\n");
  } catch (error) {
    throw new InputError(`Cannot read ${nameOfFile(path)}: ${EXPLANATIONS[codeOf(error)] ?? messageOf(error)}.`);
  }
}
