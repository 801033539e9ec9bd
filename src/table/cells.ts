// Splits one line of a table into cells, and tells numbers from text.
import Papa from "papaparse";

/** The character between cells. A space stands for any run of white space. */
export type Delimiter = ";" | "\t" | "," | " ";
export type DecimalMark = "." | ",";

/** A line that has been split into cells. */
export interface Row {
  /** The index of the line in the file, counted from 0. */
  line: number;
  cells: string[];
  delimiter: Delimiter;
}

const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Matches where the "e" belongs. Fortran writes 1.5D-03, and drops the letter from a three-digit exponent: 1.5-103. */
const FORTRAN_EXPONENT = /(?<=[\d.])[dq](?=[+-]?\d+$)|(?<=\.\d+)(?=[+-]\d{3}$)/i;
const ONE_DECIMAL_COMMA = /^[^.,]*,\d[^.,]*$/;
/** A longer cell is not taken for a number, which bounds the time that the patterns can take. */
const MAX_NUMBER_LENGTH = 400;

/** Matches NaN and infinity as C and Windows print them, Fortran's ****, and a spreadsheet's errors, such as #DIV/0!. */
const NOT_FINITE = /^[+−-]?(nan[qs]?(\(\w*\))?|inf(inity)?|∞|1\.#\w+)$|^\*+$|^#\S+[!?A]$/i;
/** Matches the words for a missing value in R, Python and databases. */
const MISSING_VALUE = /^(NA|N\/A|n\/a|None|null|NULL)$/;

/**
 * A comment starts with #, % or !, or with the @ of a Grace command in an .xvg file. The exceptions are a spreadsheet's
 * error such as #N/A, and a column name such as %CPU that is followed by a delimiter.
 */
const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%(?!\w*[,;\t])|!|@(\s|$|[A-Za-z]\w* ))/;
/** Matches a comment that follows the last number of a row, as in "1.5 2.5 # restarted". */
const TRAILING_COMMENT = /(?<=\d) +# .*/;

/** Splits a line into trimmed cells. Quotes are removed, and so is a comment after the last number. */
export function splitLine(text: string, delimiter: Delimiter): string[] {
  const line = text.includes("# ") ? text.replace(TRAILING_COMMENT, "") : text;
  // Almost all lines have no quotes, and setting up Papa Parse for each would make a large file several times slower.
  if (!line.includes('"'))
    return delimiter === " " ? line.trim().split(/\s+/) : line.split(delimiter).map((cell) => cell.trim());
  // Papa Parse knows no runs of white space, and recognises an opening quote only directly after the delimiter.
  const paddedQuote = new RegExp(`(?<=^|${delimiter})[^\\S${delimiter}]+"`, "g");
  const csv = delimiter === " " ? line.trim().replace(/\s+/g, " ") : line.replace(paddedQuote, '"');
  return Papa.parse<string[]>(csv, { delimiter, newline: "\n" }).data[0].map((cell) => cell.trim());
}

/** Counts the cells up to the last one that is not empty. */
export function filledLength(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** Reads a cell as a number. The result is undefined unless the whole cell is a number with this decimal mark. */
export function parseCell(cell: string, decimal: DecimalMark): number | undefined {
  if (cell.length > MAX_NUMBER_LENGTH) return undefined;
  if (decimal === "." && PLAIN_NUMBER.test(cell)) return Number(cell);
  if (decimal === "," && /[.,]/.test(cell) && !ONE_DECIMAL_COMMA.test(cell)) return undefined;
  const withPoint = decimal === "," ? cell.replace(",", ".") : cell;
  const plain = withPoint.replace(/[−–]/g, "-").replace(FORTRAN_EXPONENT, "e");
  return PLAIN_NUMBER.test(plain) ? Number(plain) : undefined;
}

/** Tells whether a cell is a number with either decimal mark. */
export function isNumber(cell: string): boolean {
  return (parseCell(cell, ".") ?? parseCell(cell, ",")) !== undefined;
}

/** Tells whether a cell holds what a program writes when it has no number to write, such as NaN or NA. */
export function isPlaceholder(cell: string): boolean {
  return NOT_FINITE.test(cell) || MISSING_VALUE.test(cell);
}

/** Tells whether a cell is a value, which is either a number or a placeholder for one. */
export function isValue(cell: string): boolean {
  return isNumber(cell) || isPlaceholder(cell);
}

/** Tells whether a cell is a value or a damaged number, such as 1.2x. */
export function resemblesNumber(cell: string): boolean {
  return isValue(cell) || /^[+−-]?[\d.,]*\d[.,]\d/.test(cell.slice(0, MAX_NUMBER_LENGTH));
}

/** Tells whether a line is empty. A spreadsheet's empty row counts too, although it still has its delimiters. */
export function isBlank(line: string): boolean {
  return /^[\s,;"]*$/.test(line);
}

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

/** Tells whether a line is neither blank nor a comment, so that it may be a row. */
export function hasContent(line: string): boolean {
  return !isBlank(line) && !isComment(line);
}
