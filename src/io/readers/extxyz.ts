// Reads the last frame of a file in extended XYZ.
import { MOST_ATOMS } from "../../config/schema.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { refuseLine } from "../../table/messages.js";
import { finiteNumbers, parseCommentLine, type CommentLine } from "./extxyz-comment.js";

export interface Atom {
  /** Its label, and its atomic number if the file has a column of those. */
  species?: string;
  atomicNumber?: number;
  /** In Å. */
  position: number[];
  /** In u. */
  mass?: number;
}

export interface Frame extends Pick<CommentLine, "lattice" | "periodic" | "keys"> {
  atoms: Atom[];
  /** For each atom, one number or a vector. They are there if the file has spins that are not all zero. */
  spins?: number[][];
}

/** The names that each property goes by, in lower case. ASE's magnetic moments stand for spins. */
const COLUMNS = {
  species: ["species", "element", "symbols"],
  atomicNumber: ["z", "numbers"],
  mass: ["masses", "mass"],
  spin: ["spin", "spins", "initial_magmoms", "magmoms", "magmom"],
};

function frameAt(lines: readonly string[], start: number): Frame {
  const count = Number(lines[start]);
  if (count > MOST_ATOMS)
    throw new InputError(`it has ${count} atoms, and the limit is ${MOST_ATOMS}. Save a smaller cell.`);
  const { columns, positions, ...comment } = parseCommentLine(lines[start + 1], start + 1);
  const width = [...columns.values()].reduce((most, { end }) => Math.max(most, end), 0);
  const rows = range(count, (atom) => lines[start + 2 + atom].trim().split(/\s+/));
  const short = rows.findIndex(({ length }) => length < width);
  if (short >= 0)
    throw refuseLine(start + 2 + short, `it has ${rows[short].length} of an atom's ${width} entries. Complete it.`);

  const words = (atom: number, names: readonly string[]): string[] => {
    const column = names.map((name) => columns.get(name)).find(Boolean);
    return column ? rows[atom].slice(column.start, column.end) : [];
  };
  const numbers = (atom: number, names: readonly string[]): number[] =>
    finiteNumbers(words(atom, names), start + 2 + atom);
  const atoms = range(count, (atom) => ({
    species: words(atom, COLUMNS.species).at(0),
    atomicNumber: numbers(atom, COLUMNS.atomicNumber).at(0),
    position: numbers(atom, [positions.column]).map((x) => x * positions.unit.size),
    mass: numbers(atom, COLUMNS.mass).at(0),
  }));
  const spinColumns = COLUMNS.spin.map((name) => range(count, (atom) => numbers(atom, [name])));
  return { ...comment, atoms, spins: spinColumns.find((spins) => spins.flat().some((entry) => entry !== 0)) };
}

export function lastFrameOf(text: string): Frame {
  const lines = text.trimEnd().split("\n");
  let last: number | undefined;
  for (let start = 0; start < lines.length; start++) {
    if (lines[start].trim() === "") continue;
    if (!/^\s*0*[1-9]\d*\s*$/.test(lines[start])) {
      throw refuseLine(
        start,
        "a frame of extended XYZ starts with its number of atoms, alone on a line. Check that number.",
      );
    }
    last = start;
    start += Number(lines[start]) + 1;
    if (start >= lines.length) {
      throw refuseLine(
        last,
        `the file ends before this frame's ${lines[last].trim()} atoms do. Complete the frame, or remove it.`,
      );
    }
  }
  if (last === undefined) throw new InputError("it is empty. Name a file in extended XYZ.");
  return frameAt(lines, last);
}
