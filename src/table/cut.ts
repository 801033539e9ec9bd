// A file that ends without a line's end may end inside a number, and what is left of a number is often one too.
// Only the numbers above it can tell.
import { isValue, numberIn, type Dialect } from "./cells.js";

/** So many numbers show a column's habits; and so many its range. */
const HABITUAL = 20;
const SPREAD = 5;

/** The digits after the decimal mark, and those of the exponent. */
function formatOf(cell: string): [decimals: number, exponent: number] {
  const [, decimals = "", exponent = ""] = /^[^.,edq]*(?:[.,](\d*))?[edq]?[+-]?(\d*)/i.exec(cell) ?? [];
  return [decimals.length, exponent.length];
}

function digitsIn(cell: string): number {
  return cell.replace(/\D/g, "").length;
}

/** The format that a program has given all these numbers, if there is one. By hand, a few can share one by chance. */
function fixedFormat(cells: readonly string[]): ReturnType<typeof formatOf> | undefined {
  const formats = cells.map(formatOf);
  const [decimals] = formats[0];
  const exponent = Math.min(...formats.map(([, digits]) => digits));
  if (decimals + exponent === 0 || formats.some(([own]) => own !== decimals)) return undefined;
  const isDeliberate =
    cells.length >= HABITUAL || decimals > 2 || exponent > 0 || cells.some((cell) => cell.endsWith("0"));
  return isDeliberate ? [decimals, exponent] : undefined;
}

/** Whether the last cell of a file is all there, judged by the cells above it in its column, the nearest last. */
export function judgeLastCell(
  cell: string,
  column: readonly string[],
  decimal: Dialect["decimal"],
): "whole" | "doubtful" | "cut" {
  const above = column.filter((other) => numberIn(other, decimal) !== undefined);
  if (above.length === 0 || above.at(-1) !== column.at(-1)) return "whole";
  const value = numberIn(cell, decimal);
  if (value === undefined) return isValue(cell) && !cell.includes("*") ? "whole" : "cut";
  const fixed = fixedFormat(above);
  if (fixed) return formatOf(cell).some((digits, part) => digits < fixed[part]) ? "cut" : "whole";

  // In a free format, a cut shows as a number that is too short for its column, or short and far from the rest.
  const lengths = above.map(digitsIn);
  const values = above.map((other) => numberIn(other, decimal) ?? 0);
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  const isFar = Math.max(lowest - value, value - highest) > highest - lowest;
  const length = digitsIn(cell);
  const isShort = length < lengths.toSorted((a, b) => a - b)[lengths.length >> 1];
  if (above.length >= SPREAD && isShort && isFar) return "cut";
  if (above.length >= HABITUAL && length < Math.min(...lengths) - 1) return "cut";
  return length < Math.min(...lengths.slice(-HABITUAL)) ? "doubtful" : "whole";
}
