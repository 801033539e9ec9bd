// Names the files of run folders and studies, and tells which of them a folder has.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readOrExplain } from "../files/file-errors.js";

export const MANIFEST_FILE = "run.json";
export const RESULT_FILE = "result.json";
export const STUDY_FILE = "study.json";
/** Holds the runs that a study of a vacancy or of melting has chosen. */
export const PLAN_FILE = "plan.json";
/** In a scan that optimises, this file in each point's folder holds the state of the point's search. */
export const SEARCH_FILE = "search.json";
/** In a hidden folder that ranks share, this file holds the seed and the number of walkers that rank 0 has chosen. */
export const COMMON_SETTINGS_FILE = "common.json";

export function walkerFileName(index: number): string {
  return `walker-${String(index).padStart(4, "0")}.bin`;
}

/** Returns the index of the walker that a file name stands for, or undefined if it is no walker's. */
function walkerIndexOf(fileName: string): number | undefined {
  const match = /^walker-(\d{4})\.bin$/.exec(fileName);
  return match ? Number(match[1]) : undefined;
}

/** Lists the indices of the walkers that have a file in a folder, in ascending order. */
export function savedWalkerIndices(folder: string): number[] {
  const names = existsSync(folder) ? readOrExplain(folder, () => readdirSync(folder)) : [];
  return names.flatMap((name) => walkerIndexOf(name) ?? []).sort((a, b) => a - b);
}

export function holdsRun(folder: string): boolean {
  return existsSync(join(folder, MANIFEST_FILE));
}

export function holdsStudy(folder: string): boolean {
  return existsSync(join(folder, STUDY_FILE));
}

/** Tells whether a path names one of the files in which a run folder keeps its run. */
export function isRunFile(path: string): boolean {
  const name = basename(path);
  return holdsRun(dirname(path)) && (name === MANIFEST_FILE || walkerIndexOf(name) !== undefined);
}
