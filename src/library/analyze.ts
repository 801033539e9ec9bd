// Reblocks a program's table: its text, or its columns of numbers.
import { splitSettings } from "../config/parse.js";
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";
import { analyzeArrays, analyzeText, type TableAnalysis } from "../table/analysis.js";
import { TABLE_SETTINGS, tableOptions, type TableSettings } from "../table/options.js";

/** Series of one length, by their names. */
type Columns = Record<string, ArrayLike<number>>;

/** A table's text or its columns, alone or with settings. */
export type TableInput =
  | string
  | Columns
  | (TableSettings & { text: string })
  | (Pick<TableSettings, "weight" | "discard"> & { columns: Columns });

const USAGE =
  "Give a table's text, or columns such as { energy: [1, 2, 3] }; with settings, as { text } or { columns }. In Node, { folders } merges runs.";

function isSeries(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isColumns(value: unknown): value is Columns {
  const all = typeof value === "object" && value !== null ? Object.values(value) : [];
  return all.length > 0 && all.every(isSeries);
}

/** Refuses columns that are empty, differ in length, hold anything but numbers, or have a number for a name. */
function checkColumns(columns: Columns): void {
  const all = Object.entries(columns);
  const [[firstName, { length }]] = all;
  if (length === 0) throw new InputError(`${firstName} has no values. ${USAGE}`);
  for (const [name, values] of all) {
    if (name.trim() === "" || !Number.isNaN(Number(name)))
      throw new InputError(`A column cannot be named "${name}". Give it a name with a letter, such as "x${name}".`);
    if (values.length !== length)
      throw new InputError(
        `${name} has ${values.length} values, and ${firstName} ${length}. Give columns of one length.`,
      );
    if (Array.from<unknown>(values).some((value) => typeof value !== "number"))
      throw new InputError(`${name} holds something other than numbers. ${USAGE}`);
  }
}

export function analyzeInput(input: unknown): TableAnalysis {
  if (typeof input === "string") return analyzeInput({ text: input });
  if (isColumns(input)) return analyzeInput({ columns: input });
  if (typeof input !== "object" || input === null || Array.isArray(input)) throw new InputError(USAGE);
  const [{ text, ...settings }, rest] = splitSettings(input, ["text", ...TABLE_SETTINGS]);
  const unknown = Object.keys(rest).at(0);
  if (unknown)
    throw new InputError(`A table has no setting ${unknown}, only ${formatList(TABLE_SETTINGS, "and")}. ${USAGE}`);
  if (text === undefined && isColumns(settings.columns)) {
    checkColumns(settings.columns);
    const { weight, discard } = settings as TableSettings;
    return analyzeArrays("The table", settings.columns, tableOptions({ weight, discard }));
  }
  if (typeof text !== "string") throw new InputError(USAGE);
  const lines = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return analyzeText("The table", lines, tableOptions(settings as TableSettings));
}
