// Decides whether the last number of a file was cut off, as happens when the program that writes it is killed.
//
// A file without a final newline may end inside a number, and what is left of a number is usually a number too. The
// only evidence is how the numbers above it in the same column are written.
import { median } from "../support/arrays.js";
import { isValue, parseCell, type DecimalMark } from "./cells.js";

/** This many numbers are enough to show how a column is usually written. */
const ROWS_TO_SHOW_FORMAT = 20;
/** This many numbers are enough to show the range of a column's values. */
const ROWS_TO_SHOW_RANGE = 5;

/** A number is complete, may be cut off, or is taken to be cut off. */
export type Completeness = "complete" | "doubtful" | "truncated";

/** The counts of digits after the decimal mark and in the exponent. */
interface NumberFormat {
  decimals: number;
  exponentDigits: number;
}

function formatOf(cell: string): NumberFormat {
  const [, decimals = "", exponent = ""] = /^[^.,edq]*(?:[.,](\d*))?[edq]?[+-]?(\d*)/i.exec(cell) ?? [];
  return { decimals: decimals.length, exponentDigits: exponent.length };
}

function countDigits(cell: string): number {
  return cell.replace(/\D/g, "").length;
}

/** Returns the fixed format, such as %.3f, in which a program has printed all these numbers, if there is one. */
function fixedFormatOf(cells: readonly string[]): NumberFormat | undefined {
  const formats = cells.map(formatOf);
  const { decimals } = formats[0];
  const exponentDigits = Math.min(...formats.map((format) => format.exponentDigits));
  if (decimals + exponentDigits === 0 || formats.some((format) => format.decimals !== decimals)) return undefined;
  // A few short numbers that were typed by hand can share a format by chance.
  const isDeliberate =
    cells.length >= ROWS_TO_SHOW_FORMAT ||
    decimals > 2 ||
    exponentDigits > 0 ||
    cells.some((cell) => cell.endsWith("0"));
  return isDeliberate ? { decimals, exponentDigits } : undefined;
}

/** Judges the last cell of a file by the cells above it in its column, which are given from top to bottom. */
export function judgeLastCell(cell: string, cellsAbove: readonly string[], decimal: DecimalMark): Completeness {
  const numbersAbove = cellsAbove.filter((above) => parseCell(above, decimal) !== undefined);
  // If the cell directly above is no number, this one need not be a number either.
  if (numbersAbove.length === 0 || numbersAbove.at(-1) !== cellsAbove.at(-1)) return "complete";
  const value = parseCell(cell, decimal);
  if (value === undefined) return isValue(cell) && !cell.includes("*") ? "complete" : "truncated";

  const fixed = fixedFormatOf(numbersAbove);
  if (fixed) {
    const own = formatOf(cell);
    return own.decimals < fixed.decimals || own.exponentDigits < fixed.exponentDigits ? "truncated" : "complete";
  }

  // In a free format, a cut shows as a number that is much shorter than all others, or both short and far from them.
  const digits = countDigits(cell);
  const digitsAbove = numbersAbove.map(countDigits);
  const values = numbersAbove.map((above) => parseCell(above, decimal) ?? 0);
  const lowest = Math.min(...values);
  const highest = Math.max(...values);
  const isOutlier = Math.max(lowest - value, value - highest) > highest - lowest;
  if (numbersAbove.length >= ROWS_TO_SHOW_RANGE && digits < median(digitsAbove) && isOutlier) return "truncated";
  if (numbersAbove.length >= ROWS_TO_SHOW_FORMAT && digits < Math.min(...digitsAbove) - 1) return "truncated";
  return digits < Math.min(...digitsAbove.slice(-ROWS_TO_SHOW_FORMAT)) ? "doubtful" : "complete";
}
