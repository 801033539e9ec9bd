// The stored outcome of a part: docs/validation/PART.csv.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { plainName, toCsv } from "../../src/support/csv.js";

/** Puts a row into the part's table, in place of the row with its name. */
export function writeRow(part: string, header: readonly string[], cells: string[]): void {
  const path = new URL(`../../docs/validation/${part}.csv`, import.meta.url);
  const old = existsSync(path) ? Papa.parse<string[]>(readFileSync(path, "utf8").trim()).data.slice(1) : [];
  const rows = new Map([...old, cells].map((row) => [row[0], row]));
  writeFileSync(
    path,
    toCsv({ header: header.map((title) => plainName(title.toLowerCase())), rows: [...rows.values()] }),
  );
}
