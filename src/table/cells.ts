// Splits a table's line into cells, and reads their numbers.
import Papa from "papaparse";
import { InputError } from "../support/errors.js";

/** How a table is written. A space stands for any run of white space. */
export interface Dialect {
  delimiter: ";" | "\t" | "," | " ";
  decimal: "." | ",";
}

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Fortran writes 1.5D-03, and drops the letter from an exponent of three digits: 1.5-103. */
const FORTRAN_EXPONENT = /(?<=[\d.])[dq](?=[+-]?\d+$)|(?<=\.\d+)(?=[+-]\d{3}$)/i;
const DECIMAL_COMMA = /^[^.,]*,\d[^.,]*$/;
/** No number is longer, and a longer cell is not worth matching. */
const LONGEST_NUMBER = 400;

/** A line's cells, without a remark after its last number: 1.5 2.5 # restarted. */
export function splitLine(text: string, delimiter: Dialect["delimiter"]): string[] {
  const line = text.includes("# ") ? text.replace(/(?<=\d) +# .*/, "") : text;
  if (delimiter === " ") {
    if (!line.includes('"')) return line.trim().split(/\s+/);
    return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, "$1").trim());
  }
  const cells = line.includes('"') ? Papa.parse<string[]>(line, { delimiter }).data[0] : line.split(delimiter);
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
}

/** A cell's number; nothing if it is anything else, even in part. */
export function numberIn(cell: string, decimal: Dialect["decimal"]): number | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  if (decimal === "." && PLAIN.test(cell)) return Number(cell);
  if (decimal === "," && /[.,]/.test(cell) && !DECIMAL_COMMA.test(cell)) return undefined;
  const pointed = decimal === "," ? cell.replace(",", ".") : cell;
  const text = pointed.replace(/[−–]/g, "-").replace(FORTRAN_EXPONENT, "e");
  return PLAIN.test(text) ? Number(text) : undefined;
}

/** A number with either mark. */
export function isNumber(cell: string): boolean {
  return (numberIn(cell, ".") ?? numberIn(cell, ",")) !== undefined;
}

/** What a program writes in a number's place: NaN, Inf, Fortran's ****, R's NA, a spreadsheet's #N/A, Windows's 1.#IND. */
export function isUndefined(cell: string): boolean {
  return (
    /^[+−-]?(nan[qs]?(\(\w*\))?|inf(inity)?|∞|1\.#\w+)$|^\*+$|^#\S+[!?A]$/i.test(cell) ||
    /^(NA|N\/A|n\/a|None|null|NULL)$/.test(cell)
  );
}

/** A number, or what stands for one. */
export function isValue(cell: string): boolean {
  return isNumber(cell) || isUndefined(cell);
}

/** What was meant for a number, even if it is none, as 1.2x. */
export function resemblesNumber(cell: string): boolean {
  return isValue(cell) || /^[+−-]?[\d.,]*\d[.,]\d/.test(cell.slice(0, LONGEST_NUMBER));
}

/** An empty row of a spreadsheet still has its delimiters. */
export function isBlank(line: string): boolean {
  return /^[\s,;"]*$/.test(line);
}

/** With @ start the commands of Grace, in an .xvg file. */
const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%(?!\w*[,;\t])|!|@(\s|$|[A-Za-z]\w* ))/;

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

export function refuseLine(index: number, problem: string): InputError {
  return new InputError(`line ${index + 1}: ${problem}`);
}

/** A cell as a message shows it. */
export function quoted(cell: string): string {
  if (/\bnan\b/i.test(cell)) return "an undefined value";
  return cell === "" ? "nothing" : JSON.stringify(cell.length > 40 ? `${cell.slice(0, 40)}…` : cell);
}
