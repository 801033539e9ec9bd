// Checks the user's settings for reading a table, and converts them to the form that the reader takes.
import { parseValue } from "../config/parse.js";
import { choice, integer, splitList } from "../settings/fields.js";
import type { DecimalMark } from "./cells.js";

/** The settings for reading a table. A column is given by its name, or by its number counted from 1. */
export interface TableSettings {
  /** The column that weights each row. */
  weight?: string | number;
  /** The number of rows to leave out at the start. */
  discard?: number;
  /** The columns to read. By default, all that hold numbers are read. */
  columns?: string | readonly (string | number)[];
  /** The number of the line that names the columns, counted from 1. */
  header?: number;
  /** The decimal mark, for a file that leaves it in doubt. */
  decimal?: "point" | "comma";
}

export const TABLE_SETTINGS = ["weight", "discard", "columns", "header", "decimal"] as const;

/** The same settings as TableSettings after they have been checked, each in a single form. */
export interface TableOptions {
  weight?: string;
  /** The discarded rows are not parsed, so they may hold anything. */
  discard?: number;
  columns?: readonly string[];
  header?: number;
  decimal?: DecimalMark;
}

/** Checks the settings for a table. Numbers may also be given as text, as they are on the command line. */
export function tableOptions({ weight, discard, columns, header, decimal }: TableSettings): TableOptions {
  const markName = decimal === undefined ? undefined : parseValue("decimal", choice(["point", "comma"]), decimal);
  const wanted = typeof columns === "string" ? splitList(columns) : [columns ?? []].flat().map(String);
  return {
    weight: weight === undefined ? undefined : String(weight),
    columns: wanted.length > 0 ? wanted : undefined,
    discard: parseValue("discard", integer(0, 1e9), discard ?? 0),
    header: header === undefined ? undefined : parseValue("header", integer(1, 1e9), header),
    decimal: markName && (markName === "comma" ? "," : "."),
  };
}
