// Defines what scans, optimisations and comparisons have in common. Each is a study: many runs that give one answer.
import { differingSettings, type ParsedSettings } from "../config/schema.js";
import { resultOf } from "../run/result/from-blocks.js";
import type { Result } from "../run/result/result.js";
import { isSchedule, type RunState } from "../run/state.js";
import { flagName } from "../settings/setting.js";
import { InputError, RunError } from "../support/errors.js";

/** How a caller stops a study and follows its progress. */
export interface StudyControls {
  /** Stops the study, which then returns what it has. */
  signal?: AbortSignal;
  /** Receives a line of progress for the user, a few times a second. */
  onStatus?: (line: string) => void;
}

/** A study that is ready to run. Its input has been checked, and its folder, if it has one, has been opened. */
export interface Study<Outcome> {
  run(controls: StudyControls): Promise<Outcome>;
  /** Returns the outcome so far, if it is worth showing. It is called after a thread has died. */
  partialOutcome?(): Outcome | undefined;
  /** Writes an outcome into the study's folder, with its table and plots. */
  save?(outcome: Outcome): Promise<void>;
}

/** Returns the seed of a study's run number `index`: seed + index, wrapped so that it stays a safe integer. */
export function seedAt(seed: number, index: number): number {
  return seed <= Number.MAX_SAFE_INTEGER - index ? seed + index : seed - Number.MAX_SAFE_INTEGER + index;
}

/** Returns a run's result, or a sentence that says why it has none yet. */
export function resultOrReason(run: RunState): Result | string {
  try {
    return resultOf(run);
  } catch (error) {
    if (error instanceof RunError) return error.message;
    throw error;
  }
}

/** Lists each distinct warning once, prefixed by the names of all the runs that gave it. */
export function mergeWarnings(runs: readonly (readonly [name: string, warnings: readonly string[]])[]): string[] {
  return [...new Set(runs.flatMap(([, warnings]) => warnings))].map((warning) => {
    const names = runs.filter(([, warnings]) => warnings.includes(warning)).map(([name]) => name);
    return `${names.join(", ")}: ${warning}`;
  });
}

/** Names the settings that differ. It ignores the stopping rules and the threads, which may change on resuming. */
export function changedSettings(before: ParsedSettings, now: ParsedSettings): string[] {
  return differingSettings(before, now).filter((name) => !isSchedule(name));
}

/** Names those of the given fields whose values differ between two studies. */
export function changedFields<Plan>(before: Plan, now: Plan, ...names: (keyof Plan & string)[]): string[] {
  return names.filter((name) => JSON.stringify(before[name]) !== JSON.stringify(now[name]));
}

/** Refuses to resume a stored study if anything has changed. `description` names it in the message, as "a scan" does. */
export function refuseChanges(folder: string, description: string, changed: readonly string[]): void {
  if (changed.length === 0) return;
  throw new InputError(
    `${folder} holds ${description} with another --${changed.map(flagName).join(", --")}. Repeat its command to go on with it, or name a new --out.`,
    "out",
  );
}
