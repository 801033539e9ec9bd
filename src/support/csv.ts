// Writes a table of data as CSV, or as plain columns of numbers.
import Papa from "papaparse";

/** A cell that is undefined is written empty. */
export type Cell = string | number | boolean | undefined;

/** A table with a header row, for CSV and for print. */
export interface DataTable {
  header: string[];
  rows: Cell[][];
}

/** Matches text that a spreadsheet would run as a formula. Papa Parse's own pattern misses text of several lines. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

/** Formats a table as CSV. Text that looks like a formula gets a leading apostrophe, and numbers never do. */
export function toCsv({ header, rows }: DataTable): string {
  const csv = Papa.unparse([header, ...rows], {
    newline: "\n",
    escapeFormulae: FORMULA,
    // Some spreadsheets also split a line at semicolons and tabs.
    quotes: (cell: Cell) => typeof cell === "string" && /[;\t]/.test(cell),
  });
  return `${csv}\n`;
}

/** Formats a table for numpy.loadtxt, with spaces between the numbers and with the header as a comment. */
export function toColumns({ header, rows }: DataTable): string {
  return [["#", ...header], ...rows].map((row) => `${row.join(" ")}\n`).join("");
}

const SYMBOL_NAMES: Record<string, string | undefined> = {
  Λ: "Lambda",
  Γ: "Gamma",
  "√": "sqrt",
  "×": "times",
  σ: "sigma",
};

/** Turns a column's title into an identifier for programs, so that "error of energy (K)" becomes energy_error. */
export function plainName(title: string): string {
  return title
    .replace(/ \([^)]*\)$|'s\b/g, "")
    .replace(/^error of (.*)/, "$1 error")
    .normalize("NFKC")
    .replace(/[^\w]/gu, (symbol) => ` ${SYMBOL_NAMES[symbol] ?? ""} `)
    .trim()
    .replace(/ +/g, "_");
}
