// --potential FILE: a table of r and V.
import type { ParsedSettings } from "../../config/schema.js";
import { thinned } from "../../system/potentials/table.js";
import { InputError } from "../../support/errors.js";
import { parsePotential } from "../../table/potential/read.js";
import { nameOfFile, readText } from "./read-text.js";

/** A run keeps its table, so a longer one is thinned to at most this. */
const MOST_ROWS = 4000;
/** A file of this size holds some 200,000 rows, and takes about a second to read. */
const MOST_BYTES = 10e6;

/** The table's reader also offers flags of "analyze" as remedies, and a run does not have those. */
function withoutFlags(message: string): string {
  return message
    .replace(/,? or (pick other --columns|read what follows with --discard \d+)/, "")
    .replace(/(Say which: |For decimals add )--decimal .*/, "Save the table with decimal points.")
    .replace(/ --discard \d+ keeps .*/, "");
}

export function readPotential(path: string, warn: (warnings: string[]) => void): ParsedSettings {
  const text = readText(path, MOST_BYTES);
  const about = (message: string): string => `${nameOfFile(path)}: ${withoutFlags(message)}`;
  try {
    const { table, warnings } = parsePotential(text);
    warn(warnings.map(about));
    const { r, V } = thinned(table, MOST_ROWS);
    return { potential: "table", potentialR: [...r], potentialV: [...V] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(about(error.message), "potential");
  }
}
