// Reblocks a table that a program passes to the library, either as text or as columns of numbers.
import { splitSettings } from "../config/parse.js";
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";
import { analyzeArrays, analyzeText, type TableAnalysis } from "../table/analysis.js";
import { TABLE_SETTINGS, tableOptions, type TableSettings } from "../table/options.js";

/** Maps each column's name to its values. All columns must have the same length. */
type Columns = Record<string, ArrayLike<number>>;

/** Holds a table's text or its columns, either alone or together with settings. */
export type TableInput =
  | string
  | Columns
  | (TableSettings & { text: string })
  | (Pick<TableSettings, "weight" | "discard"> & { columns: Columns });

const USAGE =
  "Give a table's text, or columns such as { energy: [1, 2, 3] }; with settings, as { text } or { columns }. In Node, { folders } merges runs.";

function isArray(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isColumns(value: unknown): value is Columns {
  const fields = typeof value === "object" && value !== null ? Object.values(value) : [];
  return fields.length > 0 && fields.every(isArray);
}

/** Refuses columns that are empty, differ in length, hold anything but numbers, or have a number for a name. */
function checkColumns(columns: Columns): void {
  const entries = Object.entries(columns);
  const [firstName, { length }] = entries[0];
  if (length === 0) throw new InputError(`${firstName} has no values. ${USAGE}`);
  for (const [name, values] of entries) {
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

/** Analyses any form of `TableInput`, and refuses anything else with a reminder of those forms. */
export function analyzeInput(input: unknown): TableAnalysis {
  if (typeof input === "string") return analyzeInput({ text: input });
  if (isColumns(input)) return analyzeInput({ columns: input });
  if (typeof input !== "object" || input === null || Array.isArray(input)) throw new InputError(USAGE);
  const [{ text, ...settings }, rest] = splitSettings(input, ["text", ...TABLE_SETTINGS]);
  const unknownKey = Object.keys(rest).at(0);
  if (unknownKey)
    throw new InputError(`A table has no setting ${unknownKey}, only ${formatList(TABLE_SETTINGS, "and")}. ${USAGE}`);
  if (text === undefined && isColumns(settings.columns)) {
    checkColumns(settings.columns);
    const { weight, discard } = settings as TableSettings;
    return analyzeArrays("The table", settings.columns, tableOptions({ weight, discard }));
  }
  if (typeof text !== "string") throw new InputError(USAGE);
  // A byte order mark and Windows's line ends are removed, as they are when a file is read.
  const plainText = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return analyzeText("The table", plainText, tableOptions(settings as TableSettings));
}
