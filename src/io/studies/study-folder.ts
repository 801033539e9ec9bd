// A study's folder: study.json, its table and its plots.
import { accessSync, constants, existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { isExchange } from "../../cluster/ranks/exchange.js";
import type { Chart } from "../../support/chart.js";
import { plainName, toCsv, type DataTable } from "../../support/csv.js";
import { InputError, messageOf } from "../../support/errors.js";
import { POTENTIAL_NAMES } from "../../system/potentials/potentials.js";
import { WAVE_FUNCTIONS } from "../../wavefunctions/forms.js";
import { replaceFile } from "../files/atomic-write.js";
import { upgradeStudy } from "../formats/migrations.js";
import { readText } from "../readers/read-text.js";

const STUDY_FORMAT_VERSION = 1;
const STUDY_FILE = "study.json";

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
const STUDY = z.discriminatedUnion("kind", [
  z.looseObject({ kind: z.enum(["compare", "scan"]), results: z.array(RESULT) }),
  z.looseObject({
    kind: z.literal("optimize"),
    parameters: z.looseObject({}),
    start: z.optional(RESULT),
    best: z.optional(RESULT),
  }),
]);

export type StudyKind = z.infer<typeof STUDY>["kind"];

/** study.json: the document that the command of this kind prints under --json, and these two fields. */
export interface StoredStudy {
  formatVersion: number;
  kind: StudyKind;
}

/** Tables and charts by their files' names, without the endings .csv and .svg. */
export interface Exhibits {
  tables?: Record<string, DataTable>;
  charts?: Record<string, Chart>;
}

/** Makes a folder that can be written to. Call it before the work, so that none is lost to a bad path. */
export function openFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write to the folder ${folder} (${messageOf(error)}). Name another --out.`, "out");
  }
}

/** The same for a study that starts afresh: a folder that holds anything is refused. */
export function openEmptyFolder(folder: string): void {
  openFolder(folder);
  if (!readdirSync(folder).every(isExchange))
    throw new InputError(`${folder} is not empty, and nothing in it is overwritten. Name a new --out.`, "out");
}

export async function writeExhibits(folder: string, { tables = {}, charts = {} }: Exhibits): Promise<void> {
  for (const [name, { header, rows }] of Object.entries(tables))
    await replaceFile(join(folder, `${name}.csv`), toCsv({ header: header.map(plainName), rows }));
  for (const [name, chart] of Object.entries(charts)) {
    const { chartToSvg } = await import("../report/svg.js");
    await replaceFile(join(folder, `${name}.svg`), chartToSvg(chart));
  }
}

/** Writes or replaces study.json, and then its exhibits. */
export async function writeStudy(folder: string, kind: StudyKind, document: object, exhibits: Exhibits): Promise<void> {
  const study = { formatVersion: STUDY_FORMAT_VERSION, kind, ...document };
  await replaceFile(join(folder, STUDY_FILE), `${JSON.stringify(study, undefined, 2)}\n`);
  await writeExhibits(folder, exhibits);
}

/** The study in a folder, or nothing if it has no study.json. Its `kind` tells which document it is. */
export function readStudy(folder: string): StoredStudy | undefined {
  const path = join(folder, STUDY_FILE);
  if (!existsSync(path)) return undefined;
  const text = readText(path);
  const damaged = new InputError(`${path} is damaged, or no study of this program. Run the study again.`);
  let study: Partial<StoredStudy> | null;
  try {
    study = JSON.parse(text) as typeof study;
  } catch {
    throw damaged;
  }
  if (typeof study?.formatVersion === "number" && study.formatVersion > STUDY_FORMAT_VERSION)
    throw new InputError(`${path} has the format of a newer shadow-vmc. Update this one.`);
  if (study?.formatVersion !== STUDY_FORMAT_VERSION || !STUDY.safeParse(study).success) throw damaged;
  return upgradeStudy(study as StoredStudy);
}
