export type Cell = string | number | boolean | undefined;

/** A table with a header row, for CSV and for print. */
export interface DataTable {
  header: string[];
  rows: Cell[][];
}

function formatCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === undefined ? "" : String(cell);
  // A spreadsheet runs what starts like a formula; an apostrophe keeps it text.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv({ header, rows }: DataTable): string {
  return [header, ...rows].map((row) => `${row.map(formatCell).join(",")}\n`).join("");
}

/** For numpy.loadtxt: numbers between spaces, under a header that is a comment. */
export function toColumns({ header, rows }: DataTable): string {
  return [["#", ...header], ...rows].map((row) => `${row.join(" ")}\n`).join("");
}

const SPELLED: Record<string, string | undefined> = { Λ: "Lambda", Γ: "Gamma", "√": "sqrt", "×": "times", σ: "sigma" };

/** A column's title as a name for a program: "error of energy (K)" is energy_error. */
export function plainName(title: string): string {
  return title
    .replace(/ \([^)]*\)$|'s\b/g, "")
    .replace(/^error of (.*)/, "$1 error")
    .normalize("NFKC")
    .replace(/[^\w]/gu, (sign) => ` ${SPELLED[sign] ?? ""} `)
    .trim()
    .replace(/ +/g, "_");
}
