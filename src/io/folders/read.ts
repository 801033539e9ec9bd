// Reads a run folder as it stands.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { commandLine } from "../../config/command-line.js";
import { assessReliability } from "../../run/checks/reliability.js";
import { resultOf } from "../../run/result/from-blocks.js";
import type { Result } from "../../run/result/result.js";
import { createWalker, isFinished, sweepQuota, type RunState } from "../../run/state.js";
import { InputError, RunError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import { restoreColumns } from "../formats/columns.js";
import { walkerUpgrader } from "../formats/format-1.js";
import { withTimeScale } from "../formats/format-2.js";
import { readManifest, type Manifest } from "../formats/manifest.js";
import { decodeWalker, walkerFileName, type WalkerRecord } from "../formats/walker-file.js";
import { readBytes, reading } from "./files.js";
import { walkersOf, WHOLE } from "./share.js";

/** What a run folder holds. A walker that has not been saved has no record. */
export interface StoredRun {
  folder: string;
  manifest: Manifest;
  records: WalkerRecord[];
}

/** How far a walker has got. */
export type Standing = Pick<WalkerRecord, "walker" | "elapsedSeconds"> & Pick<RunState, "tuning">;

/** The numbers of the walkers that have a file. */
export function savedWalkers(folder: string): number[] {
  const names = existsSync(folder) ? reading(folder, () => readdirSync(folder)) : [];
  return names.flatMap((name) => /^walker-(\d{4})\.bin$/.exec(name)?.slice(1).map(Number) ?? []).sort((a, b) => a - b);
}

export function readRecords(folder: string, manifest: Manifest, indices: readonly number[]): WalkerRecord[] {
  const upgrade = walkerUpgrader(manifest);
  let tuning: string | undefined;
  return indices.map((index) => {
    const path = join(folder, walkerFileName(index));
    const record = withTimeScale(decodeWalker(path, readBytes(path)), manifest.config);
    tuning ??= JSON.stringify(record.tuning);
    if (record.id !== manifest.id || JSON.stringify(record.tuning) !== tuning)
      throw new InputError(`${path} belongs to another run. Move it away.`);
    if (record.walker.index !== index)
      throw new InputError(`${path} is a copy of walker ${record.walker.index}, which would count twice. Remove it.`);
    const walker = restoreColumns(record.walker, { ...manifest, tuning: record.tuning });
    return { ...record, walker: record.formatVersion === 1 ? upgrade(walker) : walker };
  });
}

/** Reads a folder as it stands. It needs no lock, so it may be read-only, or in use. */
export function readFolder(folder: string): StoredRun {
  const manifest = readManifest(folder);
  return { folder, manifest, records: readRecords(folder, manifest, savedWalkers(folder)) };
}

export function stateOf({ manifest: { config, plan }, records }: StoredRun): RunState {
  return {
    config,
    plan,
    tuning: records.at(0)?.tuning,
    tuningSeconds: Math.max(0, ...records.map((record) => record.tuningSeconds)),
    walkers: records.map((record) => record.walker),
    elapsedSeconds: Math.max(0, ...records.map((record) => record.elapsedSeconds)),
  };
}

/** The same with the walkers that were never saved, at their start. */
export function wholeStateOf(stored: StoredRun): RunState {
  const run = stateOf(stored);
  const walkers = walkersOf(WHOLE, run.config.walkers).map(
    (index) => run.walkers.find((walker) => walker.index === index) ?? createWalker(index),
  );
  return { ...run, walkers };
}

export function resumeCommand(folder: string): string {
  return commandLine(["resume", folder.startsWith("-") ? `./${folder}` : folder]);
}

/** Whether a walker has met neither the sweeps nor the seconds of the run. */
export function hasWorkLeft(manifest: Manifest, { walker, elapsedSeconds, tuning }: Standing): boolean {
  return !isFinished({ ...manifest, tuning }, walker) && elapsedSeconds < (manifest.config.seconds ?? Infinity);
}

export function nameSome(noun: string, numbers: readonly number[]): string {
  const shown = numbers.length > 8 ? [...numbers.slice(0, 7), `${numbers.length - 7} more`] : numbers;
  return `${noun}${numbers.length > 1 ? "s" : ""} ${formatList(shown, "and")}`;
}

/** Without the margin that stopping asks for: ranks stop one by one, and their last blocks move the error a little. */
function isWithinTarget(run: RunState): boolean {
  const { targetError } = run.config;
  if (targetError === undefined) return false;
  const assessment = assessReliability(run);
  if (assessment?.frozen) return true;
  // More sweeps lower only the statistical part of the error.
  return assessment?.signResolved === true && assessment.energy.reblocking.error <= targetError;
}

/** A warning if the run has not met a stopping rule: which walkers and ranks are missing, or behind. */
export function shortfallOf(stored: StoredRun): string[] {
  const { folder, manifest, records } = stored;
  const { config, ranks } = manifest;
  const run = stateOf(stored);
  if (isWithinTarget(run)) return [];
  const saved = new Set(run.walkers.map(({ index }) => index));
  const missing = walkersOf(WHOLE, config.walkers).filter(
    (index) => !saved.has(index) && sweepQuota(config, index) > 0,
  );
  const behind = records.filter((record) => hasWorkLeft(manifest, record)).map(({ walker }) => walker.index);
  const name = (indices: readonly number[]): string => {
    const owners = [...new Set(indices.map((index) => index % ranks))].sort((a, b) => a - b);
    return `${nameSome("walker", indices)}${ranks > 1 ? ` (${nameSome("rank", owners)} of ${ranks})` : ""}`;
  };
  const gaps = [
    ...(missing.length > 0 ? [`Missing: ${name(missing)}.`] : []),
    ...(behind.length > 0 ? [`Not yet done: ${name(behind)}.`] : []),
  ];
  if (gaps.length === 0) return [];
  return [`The run is unfinished. ${gaps.join(" ")} All that is saved counts. To finish it: ${resumeCommand(folder)}`];
}

/** The run, if it has got far enough to have a result. */
export function measuredState(stored: StoredRun): RunState {
  const run = stateOf(stored);
  const [shortfall] = assessReliability(run) ? [] : shortfallOf(stored);
  if (shortfall) throw new RunError(`${stored.folder} holds no result yet. To go on: ${resumeCommand(stored.folder)}`);
  return run;
}

/** The result of a folder as it stands. */
export function resultOfFolder(stored: StoredRun): Result {
  const result = resultOf(measuredState(stored));
  return { ...result, warnings: [...result.warnings, ...shortfallOf(stored)] };
}
