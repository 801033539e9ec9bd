// Reads and encodes a walker's file, which is one line of JSON, then the bytes of its arrays, then a checksum of both.
import { join } from "node:path";
import type { Tuning, WalkerState } from "../../methods/state.js";
import { InputError } from "../../support/errors.js";
import { VERSION } from "../../support/version.js";
import { readBytes } from "../files/file-errors.js";
import { restoreColumns, storeColumns, type StoredWalker } from "./columns.js";
import { walkerFileName } from "./file-names.js";
import { CHECKSUM_LENGTH, checksumOf, FOLDER_FORMAT_VERSION, parseHeader } from "./integrity.js";
import type { Manifest } from "./manifest.js";
import { upgradeTuning, walkerUpgrader } from "./migrations.js";

/** Holds all that one walker needs, besides run.json, to go on. */
export interface WalkerRecord {
  /** Every walker of a run has the same tuning. */
  tuning: Tuning;
  /** The tuning took this long, in s. */
  tuningSeconds: number;
  /** This much wall time, in s, has counted towards the run's `seconds`. */
  elapsedSeconds: number;
  walker: WalkerState;
}

/** Describes a record as its file has it: in the file's format, and in the columns of run.json. */
interface StoredRecord extends Omit<WalkerRecord, "walker"> {
  formatVersion: number;
  /** This release of the program wrote the file. */
  programVersion: string;
  /** The ID repeats the manifest's, which shows that the file belongs to that run. */
  id: string;
  walker: StoredWalker;
}

/**
 * Maps a field's name in the program to its name in the file, where they differ. The format fixes the names in the
 * file, so that every stored folder opens, while the program is free to have clearer ones. It applies at every depth.
 */
const STORED_NAMES: Record<string, string> = {
  positions: "places",
  signForecast: "predictor",
  shift: "backflow",
  jsdGuide: "guide",
  forecastScale: "scale",
  forecastError: "doubt",
  sizeTimesSignSquared: "effort",
  selectionScale: "eagerness",
  bridgeLength: "bridge",
  referencePositions: "landmarks",
  generations: "marks",
};
/** The two names of each pair trade places. So a field that the program calls `scale`, say, also comes back under its own name. */
const SWAPPED_NAMES = new Map([
  ...Object.entries(STORED_NAMES),
  ...Object.entries(STORED_NAMES).map(([name, storedName]) => [storedName, name] as const),
]);

/** Renames the fields of one object, on its way to a file or back. Any other value is returned as it is. */
function renameFields(value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [SWAPPED_NAMES.get(name) ?? name, field]));
}

const ARRAY_TYPES = { float64: Float64Array, int32: Int32Array, uint32: Uint32Array };

type ArrayType = keyof typeof ARRAY_TYPES;

/** Stands for a typed array in the line of JSON. */
interface ArrayReference {
  type: ArrayType;
  /** The array starts this many bytes after the end of the line. */
  offset: number;
  /** The length counts elements. */
  length: number;
}

function arrayTypeOf(value: unknown): ArrayType | undefined {
  return (Object.keys(ARRAY_TYPES) as ArrayType[]).find((type) => value instanceof ARRAY_TYPES[type]);
}

function isArrayReference(value: unknown): value is ArrayReference {
  return typeof value === "object" && value !== null && "type" in value && "offset" in value;
}

/** Returns the bytes of a walker's file, in this release's format. */
export function encodeWalker(record: WalkerRecord, manifest: Manifest): Buffer {
  const { warmupTrace } = record.walker;
  const walker = {
    ...storeColumns(record.walker, { ...manifest, tuning: record.tuning }),
    // The trace is stored as a typed array, because JSON cannot hold −∞.
    warmupTrace: warmupTrace && Float64Array.from(warmupTrace),
  };
  const stored = { formatVersion: FOLDER_FORMAT_VERSION, programVersion: VERSION, id: manifest.id, ...record, walker };
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const header = JSON.stringify(stored, (_, value: unknown) => {
    const type = arrayTypeOf(value);
    if (!type) return renameFields(value);
    const { buffer, byteOffset, byteLength, length } = value as Float64Array;
    const reference: ArrayReference = { type, offset, length };
    arrays.push(new Uint8Array(buffer, byteOffset, byteLength));
    offset += byteLength;
    return reference;
  });
  const bytes = Buffer.concat([Buffer.from(`${header}\n`), ...arrays, Buffer.alloc(CHECKSUM_LENGTH)]);
  bytes.write(checksumOf(bytes.subarray(0, -CHECKSUM_LENGTH)), bytes.length - CHECKSUM_LENGTH);
  return bytes;
}

/** Checks and parses the bytes of a walker's file, and upgrades nothing. `path` only names the file in a refusal. */
export function decodeWalker(path: string, bytes: Buffer): StoredRecord {
  const arraysStart = bytes.indexOf("\n") + 1;
  const header = bytes.toString("utf8", 0, arraysStart);
  const checksum = bytes.subarray(-CHECKSUM_LENGTH).toString();
  if (!parseHeader(path, header) || checksum !== checksumOf(bytes.subarray(0, -CHECKSUM_LENGTH))) {
    throw new InputError(
      `${path} is truncated or corrupted: it does not match its checksum. Restore it from a copy; or move it away, and "resume" runs that one walker again.`,
    );
  }
  const record = JSON.parse(header, (_, value: unknown) => {
    if (!isArrayReference(value)) return renameFields(value);
    const array = new ARRAY_TYPES[value.type](value.length);
    bytes.copy(new Uint8Array(array.buffer), 0, arraysStart + value.offset);
    return array;
  }) as StoredRecord;
  record.walker.warmupTrace &&= Array.from(record.walker.warmupTrace);
  return record;
}

/** Reads the files of the given walkers and upgrades them to this release. It refuses a file from another run or walker. */
export function readWalkerFiles(folder: string, manifest: Manifest, indices: readonly number[]): WalkerRecord[] {
  const upgradeWalker = walkerUpgrader(manifest);
  let firstTuningJson: string | undefined;
  return indices.map((index) => {
    const path = join(folder, walkerFileName(index));
    const stored = decodeWalker(path, readBytes(path));
    const { formatVersion, tuningSeconds, elapsedSeconds } = stored;
    const tuning = upgradeTuning(stored.tuning, formatVersion, manifest);
    firstTuningJson ??= JSON.stringify(tuning);
    if (stored.id !== manifest.id || JSON.stringify(tuning) !== firstTuningJson)
      throw new InputError(`${path} belongs to another run. Move it away.`);
    if (stored.walker.index !== index)
      throw new InputError(`${path} is a copy of walker ${stored.walker.index}, which would count twice. Remove it.`);
    const walker = upgradeWalker(restoreColumns(stored.walker, { ...manifest, tuning }), formatVersion);
    return { tuning, tuningSeconds, elapsedSeconds, walker };
  });
}
