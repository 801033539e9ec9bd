// Checks how a table is to be read.
import { choice, integer, splitList } from "../settings/fields.js";
import { parseValue } from "../config/parse.js";
import type { TableOptions } from "./parse.js";

/** A column goes by its name, or by its number from 1. */
export interface TableSettings {
  /** The column that weights each row. */
  weight?: string | number;
  /** So many rows at the start are left out. */
  discard?: number;
  /** Only these are read. */
  columns?: string | readonly (string | number)[];
  /** The number of the line that names the columns. */
  header?: number;
  decimal?: "point" | "comma";
}

export const TABLE_SETTINGS = ["weight", "discard", "columns", "header", "decimal"] as const;

/** The values may be text, as flags give them. */
export function tableOptions({ weight, discard, columns, header, decimal }: TableSettings): TableOptions {
  const mark = decimal === undefined ? undefined : parseValue("decimal", choice(["point", "comma"]), decimal);
  const picked = typeof columns === "string" ? splitList(columns) : [columns ?? []].flat().map(String);
  return {
    weight: weight === undefined ? undefined : String(weight),
    columns: picked.length > 0 ? picked : undefined,
    discard: parseValue("discard", integer(0, 1e9), discard ?? 0),
    header: header === undefined ? undefined : parseValue("header", integer(1, 1e9), header),
    decimal: mark && (mark === "comma" ? "," : "."),
  };
}
