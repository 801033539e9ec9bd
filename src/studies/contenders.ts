// Which techniques a comparison runs.
import { calculationOf, planFor } from "../config/calculation.js";
import { parseValue } from "../config/parse.js";
import { resolveConfig } from "../config/resolve.js";
import { SCHEMA, type Config, type ParsedSettings, type SettingName } from "../config/schema.js";
import {
  methodOf,
  readsSetting,
  TECHNIQUE_NAMES,
  TECHNIQUES,
  techniquesOf,
  type TechniqueList,
} from "../methods/index.js";
import type { RunState } from "../run/state.js";
import { splitList } from "../settings/fields.js";
import { flagName } from "../settings/setting.js";
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";
import { createIndependentRuns } from "./time-sharing.js";

/** The techniques that can win somewhere. */
export const USUAL_CONTENDERS = "gaussian-determinant,permutation-moves,grouping,jsd-guide,auto";
const EVERY_CONTENDER = [...TECHNIQUE_NAMES.filter((name) => name !== "auto"), "auto"].join(",");

/** Settings that only some techniques read. */
const SPECIAL_SETTINGS: readonly SettingName[] = TECHNIQUE_NAMES.flatMap((name) => TECHNIQUES[name].settings ?? []);

/** "a+b" as a run's `technique`, with what its parts are biased without. */
function combination(entry: string): TechniqueList {
  const parse = (list: string): TechniqueList => parseValue("technique", SCHEMA.technique, list);
  const parts = techniquesOf({ technique: parse(entry) });
  return parse([...parts, ...parts.flatMap((name) => TECHNIQUES[name].needs?.technique ?? [])].join(","));
}

function isFor(system: Config, technique: TechniqueList): boolean {
  try {
    planFor({ ...system, technique });
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Naive, and then each entry once. A technique that was named must suit the system; a ready-made set is thinned. */
function techniquesFor(system: Config, list: string | undefined): TechniqueList[] {
  const suitable = (set: string): TechniqueList[] =>
    splitList(set)
      .map(combination)
      .filter((technique) => isFor(system, technique));
  if (list === undefined) return ["naive", ...suitable(USUAL_CONTENDERS)];
  const entries = list
    .split(",")
    .flatMap((entry) => (entry === "all" ? suitable(EVERY_CONTENDER) : combination(entry)));
  return [...new Set(["naive" as const, ...entries])];
}

function reads(system: Config, technique: TechniqueList, setting: string): boolean {
  return (
    !SPECIAL_SETTINGS.includes(setting as SettingName) || readsSetting(calculationOf({ ...system, technique }), setting)
  );
}

/**
 * The runs of a comparison, naive first. In `list`, commas part the contenders and plus signs combine
 * techniques into one. Each run gets those of the settings that it reads.
 */
export function createContenders(settings: ParsedSettings, list: string | undefined, cores: number): RunState[] {
  const those = (picks: (name: string) => boolean): ParsedSettings =>
    Object.fromEntries(Object.entries(settings).filter(([name]) => picks(name)));
  const system = resolveConfig(
    those((name) => !SPECIAL_SETTINGS.includes(name as SettingName)),
    cores,
  );
  const { whyNotCompared } = methodOf(system).setup;
  if (whyNotCompared) throw new InputError(whyNotCompared, "method");
  const techniques = techniquesFor(system, list);
  const unread = Object.keys(settings).find((name) => !techniques.some((technique) => reads(system, technique, name)));
  if (unread) {
    const readers = formatList(TECHNIQUE_NAMES.filter((name) => reads(system, name, unread)));
    throw new InputError(
      `None of the compared techniques reads --${flagName(unread)}. Leave it out, or add ${readers} to --technique.`,
      unread,
    );
  }
  const all = techniques.map((technique) => ({ ...those((name) => reads(system, technique, name)), technique }));
  return createIndependentRuns(all, system.seed, cores);
}
