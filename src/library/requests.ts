// Turns the settings that a program passes to a study into a request for it.
import { parseValue, splitSettings } from "../config/parse.js";
import type { ParsedSettings, Settings } from "../config/schema.js";
import type { TechniqueName } from "../methods/index.js";
import { toggle } from "../settings/fields.js";
import type { ComparisonRequest } from "../studies/compare.js";
import { parseGoalFlags } from "../studies/optimize/objective.js";
import type { OptimizationRequest } from "../studies/optimize/optimization.js";
import type { PlannedRequest } from "../studies/planned.js";
import type { ScanRequest } from "../studies/scan/plan.js";
import { parseVariation } from "../studies/scan/variation.js";
import { InputError } from "../support/errors.js";
import type { ParameterName } from "../wavefunctions/factors/list.js";

/** Names a parameter to optimise, or a group of them. */
type FreeParameter = ParameterName | "shadow-pair" | "like-pair" | "backflow" | "all";
/** Names any setting whose value is a number. */
type NumericSetting = {
  [Name in keyof Settings]-?: NonNullable<Settings[Name]> extends number ? Name : never;
}[keyof Settings];
/** Names a technique, several that are joined by plus signs, or all of them in turn. */
type TechniqueChoice = TechniqueName | `${TechniqueName}+${string}` | "all";

export interface OptimizeSettings extends Settings {
  /** Lists the parameters to optimise. */
  free?: FreeParameter | `${FreeParameter},${string}` | readonly FreeParameter[];
  /** Sets the energy, in K per atom, that the FSWF may give up to gain a factor e in its average sign. */
  signCost?: number;
}

export interface ScanSettings extends OptimizeSettings {
  /** Names a setting and its values, either as an object or as the flag's text, such as "b=2.8:3.1:0.05". */
  vary: { name: NumericSetting; values: readonly number[] } | `${string}=${string}`;
  /** Optimises the parameters at each point before it is measured. */
  optimize?: boolean;
}

export interface CompareSettings extends Omit<Settings, "technique"> {
  /** Lists the techniques to compare with "naive". A plus sign combines techniques within one entry. */
  technique?: TechniqueChoice | `${TechniqueChoice},${string}` | readonly TechniqueChoice[];
  /** Limits the production time of the whole comparison, in s, summed over threads. */
  cpuSeconds?: number;
}

/** The settings of `vacancy` and `melting`. `targetError` is that of the study's answer, and `seconds` is its whole time. */
export interface CrystalStudySettings extends Settings {
  /** Limits the production time of all the study's runs, in s, summed over threads. */
  cpuSeconds?: number;
}

/** Checks the settings of a run, and reads the files that they name. */
export type SettingsReader = (settings: unknown) => ParsedSettings;

/** Lists the settings that each study has besides those of a run. */
export const STUDY_KEYS = {
  optimize: ["free", "signCost"],
  scan: ["vary", "optimize"],
  compare: ["technique", "cpuSeconds"],
} as const;

/** Joins an array with commas, as a flag would have it. Any other value is returned as it is. */
function asCommaList(value: unknown): unknown {
  return Array.isArray(value) ? value.join(",") : value;
}

export function optimizationRequest(input: unknown, read: SettingsReader): OptimizationRequest {
  const [{ free, signCost }, rest] = splitSettings(input, STUDY_KEYS.optimize);
  return { settings: read(rest), ...parseGoalFlags(asCommaList(free), signCost) };
}

export function scanRequest(input: unknown, read: SettingsReader): ScanRequest {
  const [{ vary, optimize = false }, rest] = splitSettings(input, STUDY_KEYS.scan);
  const { name, values } = Object(vary) as { name?: unknown; values?: unknown };
  const text = typeof name === "string" && Array.isArray(values) ? `${name}=${values.join(",")}` : vary;
  if (typeof text !== "string")
    throw new InputError('Say what to vary: --vary is { name: "b", values: [2.8, 2.9] }, or "b=2.8:3.1:0.05".', "vary");
  return {
    ...optimizationRequest(rest, read),
    vary: parseVariation(text),
    optimize: parseValue("optimize", toggle(), optimize),
  };
}

export function plannedRequest(input: unknown, read: SettingsReader): PlannedRequest {
  const [{ cpuSeconds }, rest] = splitSettings(input, ["cpuSeconds"]);
  return { settings: read(rest), cpuSeconds };
}

export function comparisonRequest(input: unknown, read: SettingsReader): ComparisonRequest {
  const [{ technique, cpuSeconds }, rest] = splitSettings(input, STUDY_KEYS.compare);
  const list = technique === undefined ? undefined : [technique].flat().map(String).join(",");
  return { settings: read(rest), list, cpuSeconds };
}
