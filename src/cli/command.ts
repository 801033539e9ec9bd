// What a command is, and the flags that the settings give it.
import type { Options } from "yargs";
import { parseSettings } from "../config/parse.js";
import { flagName, SETTINGS, type ParsedSettings, type SettingName } from "../config/schema.js";
import { sectionOf, SHOWN_SETTINGS } from "../config/sections.js";
import { besideFile, withFiles } from "../io/readers/named-files.js";
import { readSettingsFile } from "../io/readers/settings-file.js";
import { hasSplines, PARAMETERS } from "../model/factors/list.js";
import { warn } from "./terminal.js";

/** What was typed, by the names of flags and positionals. Numbers are still text: the schema's fields read them. */
export type Arguments = Record<string, unknown>;

/** One command of the program. program.ts adds --json and --help to each. */
export interface Command {
  /** As yargs has it: "run [file]". */
  usage: string;
  summary: string;
  /** The help for each positional. */
  positionals?: Record<string, string>;
  flags: Record<string, Options>;
  examples: [command: string, purpose: string][];
  /** `signal` fires on SIGINT, SIGTERM and their like: finish quickly, with what there is. */
  execute(args: Arguments, signal: AbortSignal): Promise<void>;
}

export const SETTINGS_FILE: Record<string, string> = {
  file: "Settings in TOML or JSON, keyed by the flags' names; flags override it",
};

/** For commands whose runs share their time. */
export const CPU_SECONDS_FLAG: Record<string, Options> = {
  "cpu-seconds": {
    type: "string",
    requiresArg: true,
    group: "Run:",
    describe: "Stop after this much production CPU time, over all runs and threads, in s",
  },
};

/** The flags for the schema's settings: all, or those that a command picks. */
export function settingFlags(picks: (name: SettingName) => boolean = () => true): Record<string, Options> {
  return Object.fromEntries(
    SHOWN_SETTINGS.filter(([name]) => picks(name)).map(([name, { kind, help, unit, choices, byDefault }]) => {
      const describe = `${help}${unit ? `, in ${unit}` : ""}${choices ? ` (${choices.join(", ")})` : ""}`;
      const type = kind === "switch" ? { type: "boolean" as const } : { type: "string" as const, requiresArg: true };
      return [
        flagName(name),
        {
          ...type,
          describe,
          group: `${sectionOf(name)}:`,
          ...(byDefault !== undefined && { defaultDescription: String(byDefault) }),
        },
      ];
    }),
  );
}

/** The settings that were given: the file's, overridden by the flags. */
export function settingsFrom(args: Arguments): ParsedSettings {
  const flags = parseSettings(Object.fromEntries(SETTINGS.map(([name]) => [name, args[flagName(name)]])));
  const file = typeof args.file === "string" ? besideFile(readSettingsFile(args.file), args.file) : {};
  // The flag overrides a file's correlations as a whole. Without splines, they are the simple forms already.
  const isOverridden = flags.correlations !== undefined && (flags.correlations !== "simple" || hasSplines(file));
  const replaced = [
    ...(isOverridden ? Object.keys(PARAMETERS) : []),
    ...(flags.potential === undefined || flags.potential === "table" ? [] : ["potentialR", "potentialV"]),
    ...(flags.start === undefined || flags.start === "positions" ? [] : ["startPositions"]),
  ];
  const kept = Object.entries(file).filter(([name]) => !replaced.includes(name));
  return withFiles({ ...Object.fromEntries(kept), ...flags }, warn);
}
