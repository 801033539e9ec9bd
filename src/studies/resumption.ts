// A stored study goes on only under its own settings.
import { differingSettings, type ParsedSettings } from "../config/schema.js";
import { isSchedule } from "../run/state.js";
import { flagName } from "../settings/setting.js";
import { InputError } from "../support/errors.js";

/** The settings that differ, the stopping rules aside. */
export function changedSettings(before: ParsedSettings, now: ParsedSettings): string[] {
  return differingSettings(before, now).filter((name) => !isSchedule(name));
}

/** The fields of a study that differ. */
export function changedFields<Study>(before: Study, now: Study, ...names: (keyof Study & string)[]): string[] {
  return names.filter((name) => JSON.stringify(before[name]) !== JSON.stringify(now[name]));
}

/** `study` is "a scan", or the like. */
export function refuseChanges(folder: string, study: string, changed: readonly string[]): void {
  if (changed.length === 0) return;
  throw new InputError(
    `${folder} holds ${study} with another --${changed.map(flagName).join(", --")}. Repeat its command to go on with it, or name a new --out.`,
    "out",
  );
}
