// What a program gives a study: the settings of a run, and the study's own.
import { toggle } from "../config/fields.js";
import { parseValue, splitSettings } from "../config/parse.js";
import type { ParsedSettings, Settings, TechniqueName } from "../config/schema.js";
import type { ParameterName } from "../model/factors/list.js";
import type { ComparisonRequest } from "../studies/compare.js";
import { parseGoal } from "../studies/optimize/objective.js";
import type { OptimizationRequest } from "../studies/optimize/optimization.js";
import type { ScanRequest } from "../studies/scan/plan.js";
import { parseVariation } from "../studies/scan/variation.js";
import { InputError } from "../support/errors.js";

type Free = ParameterName | "shadow-pair" | "like-pair" | "backflow" | "all";
type NumericSetting = {
  [Name in keyof Settings]-?: NonNullable<Settings[Name]> extends number ? Name : never;
}[keyof Settings];
type Contender = TechniqueName | `${TechniqueName}+${string}` | "all";

export interface OptimizeSettings extends Settings {
  /** The parameters to optimise. */
  free?: Free | `${Free},${string}` | readonly Free[];
  /** For the FSWF: the energy, in K per atom, that a factor e in the sign is worth. */
  signCost?: number;
}

export interface ScanSettings extends OptimizeSettings {
  /** A setting with its values; or as the flag has them, "b=2.8:3.1:0.05". */
  vary: { name: NumericSetting; values: readonly number[] } | `${string}=${string}`;
  /** Optimise the parameters at each point first. */
  optimize?: boolean;
}

export interface CompareSettings extends Omit<Settings, "technique"> {
  /** What to set against naive. In each, a plus sign combines techniques. */
  technique?: Contender | `${Contender},${string}` | readonly Contender[];
  /** Production time for the whole comparison, summed over threads. */
  cpuSeconds?: number;
}

/** Checks the settings of a run, and reads the files that they name. */
export type SettingsReader = (settings: unknown) => ParsedSettings;

/** Each study's own settings. */
export const STUDY_KEYS = {
  optimize: ["free", "signCost"],
  scan: ["vary", "optimize"],
  compare: ["technique", "cpuSeconds"],
} as const;

/** An array as a flag has it. */
function listed(value: unknown): unknown {
  return Array.isArray(value) ? value.join(",") : value;
}

export function optimizationRequest(input: unknown, read: SettingsReader): OptimizationRequest {
  const [{ free, signCost }, rest] = splitSettings(input, STUDY_KEYS.optimize);
  return { settings: read(rest), ...parseGoal(listed(free), signCost) };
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

export function comparisonRequest(input: unknown, read: SettingsReader): ComparisonRequest {
  const [{ technique, cpuSeconds }, rest] = splitSettings(input, STUDY_KEYS.compare);
  const list = technique === undefined ? undefined : [technique].flat().map(String).join(",");
  return { settings: read(rest), list, cpuSeconds };
}
