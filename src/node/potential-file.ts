// --potential FILE: a table of r and V.
import type { ParsedSettings } from "../config/schema.js";
import { faultOf } from "../physics/potential-table.js";
import { InputError } from "../support/errors.js";
import { nameOfFile, readText } from "./read-text.js";
import { parseTable, type TableColumn } from "../table/parse.js";

/** A run keeps its table, so a longer one is thinned to at most this. */
const MOST_ROWS = 4000;
const MOST_BYTES = 100e6;
const OTHER_UNITS = /(?<![a-z])(nm|pm|bohrs?|a_?0|a\.?u\.?|hartrees?|ha|eh|m?ev|k?j|kcal|ry|mk|cm)(?![a-z0-9])/i;

/** By their names; or else the first two, after any that only counts the rows. */
function columnsIn(columns: readonly TableColumn[]): TableColumn[] {
  const named = [/^(r|dist\w*|sep\w*)(?![a-z])/i, /^(v|u|e|pot\w*|ener\w*)(?![a-z])/i].flatMap(
    (pattern) => columns.find(({ name }) => pattern.test(name)) ?? [],
  );
  if (named.length === 2) return named;
  const [{ values }] = columns;
  const isIndex = columns.length > 2 && values.every((value, row) => value === values[0] + row);
  return columns.slice(Number(isIndex)).slice(0, 2);
}

function readTable(text: string, warn: (warnings: string[]) => void): { r: number[]; V: number[] } {
  // A table from r = 0 may start with values that are not finite.
  const discard = text.match(/^[^#\n]*\d[^#\n]*\b(inf(inity)?|nan)\b/gim)?.length;
  const { columns, warnings } = parseTable(text, { discard });
  const pair = columnsIn(columns);
  if (pair.length < 2)
    throw new InputError(["it has one column of numbers, and needs two: r and V.", ...warnings].join(" "));
  const foreign = pair.find(({ name }) => OTHER_UNITS.test(name));
  if (foreign) throw new InputError(`its column "${foreign.name}" has other units. Convert r to Å, and V to K.`);
  warn(warnings);
  return { r: [...pair[0].values], V: [...pair[1].values] };
}

export function readPotential(path: string, warn: (warnings: string[]) => void): ParsedSettings {
  const text = readText(path, MOST_BYTES);
  const about = (message: string): string => `${nameOfFile(path)}: ${message}`;
  try {
    const table = readTable(text, (warnings) => warn(warnings.map(about)));
    const fault = faultOf(table);
    if (fault) throw new InputError(`the table ${fault}`);
    const stride = Math.ceil(table.r.length / MOST_ROWS);
    const [potentialR, potentialV] = [table.r, table.V].map((values) => values.filter((_, row) => row % stride === 0));
    return { potential: "table", potentialR, potentialV };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The flags that the table's reader names are those of "analyze".
    const message = error.message.replace(/,? or pick (other --columns|another column)| --discard \d+ gets .*/, "");
    throw new InputError(about(message), "potential");
  }
}
