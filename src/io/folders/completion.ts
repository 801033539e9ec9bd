// Tells how much of a stored run is still to do, and gives its result with a warning if it is unfinished.
import type { RankInfo } from "../../cluster/launcher.js";
import { commandLine } from "../../config/command-line.js";
import { createWalker } from "../../methods/state.js";
import { assessReliability } from "../../run/checks/reliability.js";
import { hasReachedTarget } from "../../run/progress.js";
import { resultOf } from "../../run/result/from-blocks.js";
import type { Result } from "../../run/result/result.js";
import { isFinished, sweepQuota, type RunState } from "../../run/state.js";
import { range } from "../../support/arrays.js";
import { RunError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import type { Manifest } from "../formats/manifest.js";
import type { WalkerRecord } from "../formats/walker-file.js";
import { stateOf, type StoredRun } from "./read.js";
import { ALL_WALKERS, walkersOf } from "./walker-assignment.js";

/** Holds the part of a walker's record that tells how far it has got. A walker that was never saved has no tuning. */
export type WalkerProgress = Pick<WalkerRecord, "walker" | "elapsedSeconds"> & Pick<RunState, "tuning">;

/** A message lists at most this many walkers or ranks. */
const MAX_LISTED = 8;

/** Returns the command that resumes a folder, quoted so that it can be pasted into a shell. */
export function resumeCommand(folder: string): string {
  return commandLine(["resume", folder.startsWith("-") ? `./${folder}` : folder]);
}

/** Ends a sentence such as "To go on" with what to do. Resuming one part of a run would repeat the other parts' walkers. */
function howToResume({ folder, otherFolders = [] }: StoredRun): string {
  const gathering = `, move the walker files of ${formatList(otherFolders, "and")} into ${folder}, and then`;
  return `${otherFolders.length > 0 ? gathering : ""}: ${resumeCommand(folder)}`;
}

/** Tells whether a walker has reached neither its share of `sweeps` nor the run's `seconds`. */
export function hasWorkLeft(manifest: Manifest, { walker, elapsedSeconds, tuning }: WalkerProgress): boolean {
  return !isFinished({ ...manifest, tuning }, walker) && elapsedSeconds < (manifest.config.seconds ?? Infinity);
}

/** Lists a rank's walkers that have work left. A walker without a record starts from the beginning. */
export function unfinishedWalkers(
  manifest: Manifest,
  records: readonly WalkerRecord[],
  rankInfo: RankInfo,
): WalkerProgress[] {
  const saved = new Map(records.map((record) => [record.walker.index, record]));
  return walkersOf(rankInfo, manifest.config.walkers)
    .map((index) => saved.get(index) ?? { walker: createWalker(index), elapsedSeconds: 0 })
    .filter((progress) => hasWorkLeft(manifest, progress));
}

/** Returns the ranks that have work left, if the run is divided among `ranks` processes. */
export function unfinishedRanks(stored: StoredRun, ranks: number): Set<number> {
  if (unfinishedWarnings(stored).length === 0) return new Set();
  const walkers = unfinishedWalkers(stored.manifest, stored.records, ALL_WALKERS);
  return new Set(walkers.map(({ walker }) => walker.index % ranks));
}

/** Names numbered things for a message, as in "rank 2" or "walkers 1, 4 and 7". A long list is cut short. */
export function listNumbered(noun: string, numbers: readonly number[]): string {
  const kept = MAX_LISTED - 1;
  const shown = numbers.length > MAX_LISTED ? [...numbers.slice(0, kept), `${numbers.length - kept} more`] : numbers;
  return `${noun}${numbers.length > 1 ? "s" : ""} ${formatList(shown, "and")}`;
}

/** Names walkers for a message, with the ranks that own them if the run has several. */
function describeWalkers(indices: readonly number[], ranks: number): string {
  const walkers = listNumbered("walker", indices);
  if (ranks === 1) return walkers;
  const theirRanks = [...new Set(indices.map((index) => index % ranks))].sort((a, b) => a - b);
  return `${walkers} (${listNumbered("rank", theirRanks)} of ${ranks})`;
}

/**
 * Tells whether a run has met its `targetError`, or has stopped because it never will, as when it is frozen or has too
 * few twists. Unlike the stopping rule, this asks for no margin below the target: ranks stop one after another, and
 * their last blocks move the error a little.
 */
function isDoneWithTarget(run: RunState): boolean {
  const { targetError } = run.config;
  if (targetError === undefined) return false;
  const assessment = assessReliability(run);
  if (hasReachedTarget(run, assessment)) return true;
  // Only the statistical part of the error counts, because more sweeps lower no other part.
  return assessment?.signResolved === true && assessment.energy.reblocking.error <= targetError;
}

/** Returns one warning that names the missing and unfinished walkers, or none if the run has met a stopping rule. */
export function unfinishedWarnings(stored: StoredRun): string[] {
  const { manifest, records } = stored;
  const { config, ranks } = manifest;
  if (isDoneWithTarget(stateOf(stored))) return [];
  const saved = new Set(records.map(({ walker }) => walker.index));
  const missing = range(config.walkers, (index) => index).filter(
    (index) => !saved.has(index) && sweepQuota(config, index) > 0,
  );
  const unfinished = records.filter((record) => hasWorkLeft(manifest, record)).map(({ walker }) => walker.index);
  const gaps: string[] = [];
  if (missing.length > 0) gaps.push(`Missing: ${describeWalkers(missing, ranks)}.`);
  if (unfinished.length > 0) gaps.push(`Not yet done: ${describeWalkers(unfinished, ranks)}.`);
  if (gaps.length === 0) return [];
  return [`The run is unfinished. ${gaps.join(" ")} All that is saved counts. To finish it${howToResume(stored)}`];
}

/** Tells whether a stored run has measured enough to have a result. One that stopped in its warm-up has not. */
export function hasMeasurements(stored: StoredRun): boolean {
  return assessReliability(stateOf(stored)) !== undefined;
}

/** Returns the state of a stored run, or refuses if the run has to be resumed before it has a result. */
export function stateToAnalyze(stored: StoredRun): RunState {
  if (!hasMeasurements(stored) && unfinishedWarnings(stored).length > 0)
    throw new RunError(`${stored.folder} holds no result yet. To go on${howToResume(stored)}`);
  return stateOf(stored);
}

/** Computes the result of a folder as it stands, with a warning if the run is unfinished. */
export function resultOfFolder(stored: StoredRun): Result {
  const result = resultOf(stateToAnalyze(stored));
  return { ...result, warnings: [...result.warnings, ...unfinishedWarnings(stored)] };
}
