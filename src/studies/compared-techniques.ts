// Chooses the techniques that a comparison runs, and gives each the settings that it reads.
import { calculationOf, planFor } from "../config/calculation.js";
import { parseValue } from "../config/parse.js";
import { resolveConfig } from "../config/resolve.js";
import { SCHEMA, type Config, type ParsedSettings } from "../config/schema.js";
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

/** These techniques are compared by default, since each is the most efficient for some system. */
export const DEFAULT_COMPARED_TECHNIQUES = "gaussian-determinant,permutation-moves,grouping,jsd-guide,auto";
const ALL_TECHNIQUES = [...TECHNIQUE_NAMES.filter((name) => name !== "auto"), "auto"].join(",");

/** Only some techniques read these settings. */
const TECHNIQUE_SETTINGS: readonly string[] = TECHNIQUE_NAMES.flatMap((name) => TECHNIQUES[name].settings ?? []);

/** Turns "a+b" into a run's `technique`, and adds any technique without which a or b would be biased. */
function parseCombination(entry: string): TechniqueList {
  const parse = (list: string): TechniqueList => parseValue("technique", SCHEMA.technique, list);
  const named = techniquesOf({ technique: parse(entry) });
  const required = named.flatMap((name) => TECHNIQUES[name].needs?.technique ?? []);
  return parse([...named, ...required].join(","));
}

function suitsSystem(system: Config, technique: TechniqueList): boolean {
  try {
    planFor({ ...system, technique });
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * Lists naive, and then each entry of `list` once. The default list and "all" leave out what does not suit the system.
 * A technique that the user has named stays in, so that creating its run explains why it does not suit.
 */
function chooseTechniques(system: Config, list: string | undefined): TechniqueList[] {
  const suitableAmong = (candidates: string): TechniqueList[] =>
    splitList(candidates)
      .map(parseCombination)
      .filter((technique) => suitsSystem(system, technique));
  if (list === undefined) return ["naive", ...suitableAmong(DEFAULT_COMPARED_TECHNIQUES)];
  const entries = list
    .split(",")
    .flatMap((entry) => (entry === "all" ? suitableAmong(ALL_TECHNIQUES) : parseCombination(entry)));
  return [...new Set(["naive" as const, ...entries])];
}

function isReadBy(technique: TechniqueList, system: Config, setting: string): boolean {
  return !TECHNIQUE_SETTINGS.includes(setting) || readsSetting(calculationOf({ ...system, technique }), setting);
}

function filterSettings(settings: ParsedSettings, isWanted: (name: string) => boolean): ParsedSettings {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => isWanted(name)));
}

/**
 * Creates the runs of a comparison, with naive first. In `list`, commas separate the runs, and plus signs combine
 * techniques within one run. Each run gets only the settings that its techniques read.
 */
export function createComparedRuns(settings: ParsedSettings, list: string | undefined, cores: number): RunState[] {
  const commonSettings = filterSettings(settings, (name) => !TECHNIQUE_SETTINGS.includes(name));
  const system = resolveConfig(commonSettings, cores);
  const { whyNotCompared } = methodOf(system).setup;
  if (whyNotCompared) throw new InputError(whyNotCompared, "method");
  const techniques = chooseTechniques(system, list);
  const unread = Object.keys(settings).find(
    (name) => !techniques.some((technique) => isReadBy(technique, system, name)),
  );
  if (unread) {
    const readers = formatList(TECHNIQUE_NAMES.filter((technique) => isReadBy(technique, system, unread)));
    throw new InputError(
      `None of the compared techniques reads --${flagName(unread)}. Leave it out, or add ${readers} to --technique.`,
      unread,
    );
  }
  const settingsOfRuns = techniques.map((technique) => ({
    ...filterSettings(settings, (name) => isReadBy(technique, system, name)),
    technique,
  }));
  return createIndependentRuns(settingsOfRuns, system.seed, cores);
}
