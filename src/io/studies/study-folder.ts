// Opens a study's folder, and writes study.json, tables and plots into it.
import { accessSync, constants, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Chart } from "../../support/chart.js";
import { plainName, toCsv, type DataTable } from "../../support/csv.js";
import { InputError, messageOf } from "../../support/errors.js";
import { replaceFile } from "../files/atomic-write.js";
import { STUDY_FILE } from "../formats/file-names.js";
import { encodeStudyFile, type StudyKind } from "../formats/study-file.js";

/** Tables and charts, keyed by their files' names without the endings .csv and .svg. */
export interface TablesAndCharts {
  tables?: Record<string, DataTable>;
  charts?: Record<string, Chart>;
}

/** Makes a folder, and checks that it can be written to. Call it before the work, so that a bad path wastes none. */
export function openFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write to the folder ${folder} (${messageOf(error)}). Name another --out.`, "out");
  }
}

/** Opens the folder of a new study, and refuses one that already holds anything. */
export function openEmptyFolder(folder: string): void {
  openFolder(folder);
  if (readdirSync(folder).length > 0)
    throw new InputError(`${folder} is not empty, and nothing in it is overwritten. Name a new --out.`, "out");
}

/** Writes each table as a CSV file and each chart as an SVG file. */
export async function writeTablesAndCharts(
  folder: string,
  { tables = {}, charts = {} }: TablesAndCharts,
): Promise<void> {
  for (const [name, { header, rows }] of Object.entries(tables))
    await replaceFile(join(folder, `${name}.csv`), toCsv({ header: header.map(plainName), rows }));
  for (const [name, chart] of Object.entries(charts)) {
    // The plotting library is slow to load, so only a study that has a chart pays for it.
    const { chartToSvg } = await import("../report/svg.js");
    await replaceFile(join(folder, `${name}.svg`), chartToSvg(chart));
  }
}

/** Writes or replaces study.json, and then any tables and charts. */
export async function writeStudy(
  folder: string,
  kind: StudyKind,
  document: object,
  tablesAndCharts: TablesAndCharts = {},
): Promise<void> {
  await replaceFile(join(folder, STUDY_FILE), encodeStudyFile({ kind, ...document }));
  await writeTablesAndCharts(folder, tablesAndCharts);
}
