// Reads and encodes the JSON files of studies, which are the commands that make several runs. They are study.json, the
// file in which `reproduce` keeps its results, and the settings that rank 0 chooses for all ranks.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { RunPlan } from "../../studies/planned.js";
import { InputError } from "../../support/errors.js";
import { POTENTIAL_NAMES } from "../../system/potentials/potentials.js";
import { WAVE_FUNCTIONS } from "../../wavefunctions/forms.js";
import { readText } from "../readers/read-text.js";
import { COMMON_SETTINGS_FILE, PLAN_FILE, STUDY_FILE } from "./file-names.js";
import { checksumOf } from "./integrity.js";
import { upgradeStudy } from "./migrations.js";

/** Every file of a study carries this version. docs/formats.md describes them. */
const STUDY_FORMAT_VERSION = 1;

const ESTIMATE = z.looseObject({ mean: z.number(), error: z.number() });
const RESULT = z.looseObject({
  config: z.looseObject({
    wavefunction: z.enum(Object.keys(WAVE_FUNCTIONS)),
    potential: z.enum(POTENTIAL_NAMES),
  }),
  energy: ESTIMATE,
  sign: ESTIMATE,
  warnings: z.array(z.string()),
  diagnostics: z.looseObject({}),
});
const SCAN = z.looseObject({ results: z.array(RESULT) });
const PLANNED = { settings: z.looseObject({}), arguments: z.array(z.string()), warnings: z.array(z.string()) };
/** This schema checks only the outline of a study, and lets all other fields pass. */
const STUDY = z.discriminatedUnion("kind", [
  z.looseObject({ kind: z.enum(["compare", "scan"]), results: z.array(RESULT) }),
  z.looseObject({
    kind: z.literal("optimize"),
    parameters: z.looseObject({}),
    start: z.optional(RESULT),
    best: z.optional(RESULT),
  }),
  z.looseObject({
    kind: z.literal("vacancy"),
    ...PLANNED,
    perfect: z.optional(RESULT),
    withVacancies: z.optional(RESULT),
  }),
  z.looseObject({ kind: z.literal("melting"), ...PLANNED, liquid: SCAN, crystal: SCAN }),
]);
const RUN_PLAN = z.object({
  runs: z.array(z.object({ name: z.string(), settings: z.looseObject({}) })),
  energyPerAnswer: z.number(),
  fixedNodeGain: z.optional(ESTIMATE),
  failure: z.optional(z.string()),
});
const COMMON_SETTINGS = z.object({ seed: z.number(), walkers: z.number() });

export type StudyKind = z.infer<typeof STUDY>["kind"];

/** study.json has these two fields, followed by the document that the command `kind` prints under --json. */
export interface StoredStudy {
  formatVersion: number;
  kind: StudyKind;
}

/** The settings that would otherwise be left to chance or to the machine. Rank 0 chooses them for all ranks. */
export type CommonSettings = z.infer<typeof COMMON_SETTINGS>;

/** Puts the version of the format in front of a document's fields. */
export function withFormatVersion<Fields extends object>(document: Fields): { formatVersion: number } & Fields {
  return { formatVersion: STUDY_FORMAT_VERSION, ...document };
}

/** Returns the text of one of a study's JSON files. */
export function encodeStudyFile(document: object): string {
  return `${JSON.stringify(withFormatVersion(document), undefined, 2)}\n`;
}

/** Reads one of a study's JSON files, if it exists. It refuses a newer format, and a file that does not fit `schema`. */
export function readStudyFile(path: string, schema: z.ZodMiniType): object | undefined {
  if (!existsSync(path)) return undefined;
  const text = readText(path);
  const damaged = new InputError(`${path} is damaged, or no study of this program. Run the study again.`);
  let document: Partial<StoredStudy> | null;
  try {
    document = JSON.parse(text) as typeof document;
  } catch {
    throw damaged;
  }
  if (typeof document?.formatVersion === "number" && document.formatVersion > STUDY_FORMAT_VERSION)
    throw new InputError(`${path} has the format of a newer shadow-vmc. Update this one.`);
  if (document?.formatVersion !== STUDY_FORMAT_VERSION || !schema.safeParse(document).success) throw damaged;
  return document;
}

/** Reads a folder's study.json, if it has one, and fills in the fields that results of earlier releases lack. */
export function readStudy(folder: string): StoredStudy | undefined {
  const study = readStudyFile(join(folder, STUDY_FILE), STUDY);
  return study && upgradeStudy(study as StoredStudy);
}

/** Reads the runs that a study of a vacancy or of melting has chosen, if it has got that far. */
export function readRunPlan(folder: string): RunPlan | undefined {
  const path = join(folder, PLAN_FILE);
  const stored = readStudyFile(path, RUN_PLAN);
  if (!stored) return undefined;
  const { checksum, ...fields } = stored as { checksum?: unknown };
  if (checksum !== checksumOf(JSON.stringify(fields)))
    throw new InputError(
      `${path} is damaged or has been edited: it does not match its checksum. Restore it, or start the study in a new folder.`,
    );
  return RUN_PLAN.parse(stored);
}

/** Returns the text of plan.json. The study's answer rests on its runs being these, so it has a checksum as run.json does. */
export function encodeRunPlan(plan: RunPlan): string {
  return encodeStudyFile({ ...plan, checksum: checksumOf(JSON.stringify(withFormatVersion(plan))) });
}

/** Reads the common settings in a folder that ranks share, if rank 0 has written them. */
export function readCommonSettings(folder: string): CommonSettings | undefined {
  const stored = readStudyFile(join(folder, COMMON_SETTINGS_FILE), COMMON_SETTINGS);
  return stored && COMMON_SETTINGS.parse(stored);
}
