// Reads and writes a walker's file.
import type { WalkerState } from "../../run/state.js";
import { InputError } from "../../support/errors.js";
import type { Tuning } from "../../tuning/tuning.js";
import { checksumOf, parseHeader } from "../folders/files.js";
import { storeColumns, type StoredWalker } from "./columns.js";
import type { Manifest } from "./manifest.js";

/** All that one walker needs to go on, beside run.json. */
export interface WalkerRecord<Walker = WalkerState> {
  formatVersion: number;
  /** The release that wrote this file. */
  programVersion: string;
  /** The manifest's. */
  id: string;
  tuning: Tuning;
  tuningSeconds: number;
  /** The wall time that has counted towards `seconds`. */
  elapsedSeconds: number;
  walker: Walker;
}

const ARRAY_TYPES = { float64: Float64Array, int32: Int32Array, uint32: Uint32Array };
const CHECKSUM_LENGTH = 8;

/** Fields that go by another name in the file: the program's, then the file's. */
const RENAMED = Object.entries({ positions: "places", signForecast: "predictor", shift: "backflow" });
const [TO_FILE, FROM_FILE] = [new Map(RENAMED), new Map(RENAMED.map(([ours, stored]) => [stored, ours]))];

function renamed(value: unknown, names: ReadonlyMap<string, string>): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [names.get(name) ?? name, field]));
}

/** What stands in the header for an array. `offset` is in bytes, from the end of the header's line. */
interface ArrayPlace {
  type: keyof typeof ARRAY_TYPES;
  offset: number;
  length: number;
}

export function walkerFileName(index: number): string {
  return `walker-${String(index).padStart(4, "0")}.bin`;
}

/** One line of JSON, its arrays' bytes, and a checksum of both. */
export function encodeWalker(record: WalkerRecord, manifest: Manifest): Buffer {
  const { warmupTrace } = record.walker;
  // The trace is kept as doubles, since JSON has no −∞.
  const walker = {
    ...storeColumns(record.walker, { ...manifest, tuning: record.tuning }),
    warmupTrace: warmupTrace && Float64Array.from(warmupTrace),
  };
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const header = JSON.stringify({ ...record, walker }, (_, value: unknown) => {
    const [type] = Object.entries(ARRAY_TYPES).find(([, constructor]) => value instanceof constructor) ?? [];
    if (!type) return renamed(value, TO_FILE);
    const { buffer, byteOffset, byteLength, length } = value as Float64Array;
    arrays.push(new Uint8Array(buffer, byteOffset, byteLength));
    const place = { type, offset, length };
    offset += byteLength;
    return place;
  });
  const bytes = Buffer.concat([Buffer.from(`${header}\n`), ...arrays, Buffer.alloc(CHECKSUM_LENGTH)]);
  bytes.write(checksumOf(bytes.subarray(0, -CHECKSUM_LENGTH)), bytes.length - CHECKSUM_LENGTH);
  return bytes;
}

function isArrayPlace(value: unknown): value is ArrayPlace {
  return typeof value === "object" && value !== null && "type" in value && "offset" in value;
}

/** The record as its file has it: in its format, and in its folder's columns. */
export function decodeWalker(path: string, bytes: Buffer): WalkerRecord<StoredWalker> {
  const start = bytes.indexOf("\n") + 1;
  const header = bytes.toString("utf8", 0, start);
  const checksum = bytes.subarray(-CHECKSUM_LENGTH).toString();
  if (!parseHeader(path, header) || checksum !== checksumOf(bytes.subarray(0, -CHECKSUM_LENGTH))) {
    throw new InputError(
      `${path} is truncated or corrupted: it does not match its checksum. Restore it from a copy; or move it away, and "resume" runs that one walker again.`,
    );
  }
  const record = JSON.parse(header, (_, value: unknown) => {
    if (!isArrayPlace(value)) return renamed(value, FROM_FILE);
    const array = new ARRAY_TYPES[value.type](value.length);
    bytes.copy(new Uint8Array(array.buffer), 0, start + value.offset);
    return array;
  }) as WalkerRecord<StoredWalker>;
  record.walker.warmupTrace &&= Array.from(record.walker.warmupTrace);
  return record;
}
