// Reads the heading of a file for LAMMPS's `pair_style table`.
//
// Such a file has a keyword, then a line of parameters such as "N 500 R 1.0 10.0", and then rows that each hold an
// index, r, the energy and the force.
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { hasContent } from "../cells.js";
import { errorAtLine } from "../messages.js";

/** Matches the line of parameters, which may come in any order, and captures the number of rows. */
const PARAMETER_LINE = /^\s*((R|RSQ|BITMAP|FPRIME)\s+\S+\s+\S+\s+)*N\s+(?<rows>\d+)(\s|$)/;
/** Matches the parameter that spaces the rows evenly in r (R) or in r² (RSQ), with the first and the last distance. */
const GRID_PARAMETER = /\b(R|RSQ)\s+(\d*\.?\d+\.?(?:e[+-]?\d+)?)\s+(\d*\.?\d+\.?(?:e[+-]?\d+)?)/i;

/** An evenly spaced grid of distances, in the file's unit of length. */
interface DistanceGrid {
  first: number;
  last: number;
  isEvenInSquares: boolean;
}

export interface LammpsTable {
  /** The file's lines as a plain table, in which the columns' names replace the keyword and the parameters. */
  lines: string[];
  /** The number of rows that the heading announces. */
  rows: number;
  /** If the heading gives a grid, LAMMPS takes the distances from it and ignores those in the rows. */
  grid?: DistanceGrid;
}

function parseGrid(parameterLine: string): DistanceGrid | undefined {
  const match = GRID_PARAMETER.exec(parameterLine);
  if (!match) return undefined;
  const [, keyword, first, last] = match;
  return { first: Number(first), last: Number(last), isEvenInSquares: keyword === "RSQ" };
}

/** Returns the distance in each row of a grid. */
export function gridDistances({ first, last, isEvenInSquares }: DistanceGrid, rows: number): number[] {
  const evenlySpaced = (from: number, to: number): number[] =>
    range(rows, (row) => from + ((to - from) * row) / (rows - 1));
  return isEvenInSquares ? evenlySpaced(first * first, last * last).map(Math.sqrt) : evenlySpaced(first, last);
}

/** Reads the heading of a LAMMPS table. For any other file the result is undefined. */
export function parseLammpsHeading(lines: readonly string[]): LammpsTable | undefined {
  const parameterLine = lines.findIndex((line) => PARAMETER_LINE.test(line));
  const keywordLine = lines.findLastIndex((line, index) => index < parameterLine && hasContent(line));
  if (keywordLine < 0) return undefined;
  const secondTable = lines.findIndex((line, index) => index > parameterLine && PARAMETER_LINE.test(line));
  if (secondTable >= 0)
    throw errorAtLine(secondTable, "a second LAMMPS table starts here. Save the one for your pair of atoms by itself.");
  const parameters = lines[parameterLine];
  if (parameters.includes("BITMAP"))
    throw new InputError("it is a LAMMPS table in bitmap order. Write it again with pair_write's style r.");
  return {
    lines: lines.with(keywordLine, "").with(parameterLine, "index r V force"),
    rows: Number(PARAMETER_LINE.exec(parameters)?.groups?.rows),
    grid: parseGrid(parameters),
  };
}
