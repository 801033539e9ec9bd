// The files of LAMMPS's pair_style table: a keyword, a line such as "N 500 R 1.0 10.0", and rows of index, r, energy and force.
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { isBlank, isComment, refuseLine } from "../cells.js";

/** The line of parameters, which may come in any order. */
const PARAMETERS = /^\s*((R|RSQ|BITMAP|FPRIME)\s+\S+\s+\S+\s+)*N\s+(?<rows>\d+)(\s|$)/;

export interface LammpsTable {
  /** The file's lines, with the columns' names in place of the keyword and the parameters. */
  lines: string[];
  rows: number;
  /** With R or RSQ, LAMMPS takes the distances from the parameters and ignores those in the rows. */
  distances?: () => number[];
}

function spacedEvenly(parameters: string, rows: number): LammpsTable["distances"] {
  const match = /\b(R|RSQ)\s+(\d*\.?\d+\.?(?:e[+-]?\d+)?)\s+(\d*\.?\d+\.?(?:e[+-]?\d+)?)/i.exec(parameters);
  if (!match) return undefined;
  const isSquared = match[1] === "RSQ";
  const [from, to] = [match[2], match[3]].map(Number).map((r) => (isSquared ? r * r : r));
  return () => range(rows, (row) => from + ((to - from) * row) / (rows - 1)).map((x) => (isSquared ? Math.sqrt(x) : x));
}

/** Reads the heading of a LAMMPS table. Any other file gives nothing. */
export function lammpsTableIn(lines: readonly string[]): LammpsTable | undefined {
  const start = lines.findIndex((line) => PARAMETERS.test(line));
  const keyword = lines.findLastIndex((line, index) => index < start && !isBlank(line) && !isComment(line));
  if (keyword < 0) return undefined;
  const second = lines.findIndex((line, index) => index > start && PARAMETERS.test(line));
  if (second >= 0)
    throw refuseLine(second, "a second LAMMPS table starts here. Save the one for your pair of atoms by itself.");
  if (lines[start].includes("BITMAP"))
    throw new InputError("it is a LAMMPS table in bitmap order. Write it again with pair_write's style r.");
  const rows = Number(PARAMETERS.exec(lines[start])?.groups?.rows);
  return {
    lines: lines.with(keyword, "").with(start, "index r V force"),
    rows,
    distances: spacedEvenly(lines[start], rows),
  };
}
