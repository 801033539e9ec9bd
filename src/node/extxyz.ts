// Reads the last frame of a file in extended XYZ.
import { readNumber } from "../config/spelling.js";
import { range } from "../support/arrays.js";
import { InputError } from "../support/errors.js";

/** Lengths are in Å. */
export interface Frame {
  /** Three vectors, and whether the cell repeats along each. */
  lattice: number[][];
  periodic: boolean[];
  atoms: { species?: string; position: number[]; spin?: number }[];
}

/** Ours, and ASE's magnetic moments. */
const SPIN_COLUMNS = ["spin", "initial_magmoms", "magmoms"];
const ENTRY = /([\w-]+)\s*=\s*("(?:[^"\\]|\\.)*"|'[^']*'|\{[^}]*\}|\[\s*\[.*?\]\s*\]|\[[^\]]*\]|\S+)/g;

function refuse(line: number, message: string): never {
  throw new InputError(`line ${line + 1}: ${message}`);
}

/** The second line's keys, in lower case, and the words of their values. */
function entriesIn(comment: string): Map<string, string[]> {
  return new Map(
    [...comment.matchAll(ENTRY)].map(([, key, value]) => [key.toLowerCase(), value.match(/[^\s,"'{}[\]]+/g) ?? []]),
  );
}

function numbersIn(words: readonly string[], line: number): number[] {
  return words.map((word) => {
    const value = readNumber(word);
    return typeof value === "number" && Number.isFinite(value)
      ? value
      : refuse(line, `"${word.slice(0, 30)}" stands where a finite number belongs. Correct it.`);
  });
}

/** Where each property starts in an atom's line, and how many words it has. */
function layoutOf(properties: string, line: number): Map<string, [first: number, width: number]> {
  const parts = properties.toLowerCase().split(":");
  const layout = new Map<string, [number, number]>();
  for (let index = 0, first = 0; index < parts.length; first += Number(parts[index + 2]), index += 3) {
    if (!/^\d+$/.test(parts[index + 2] ?? ""))
      refuse(line, "its Properties are damaged. They go as species:S:1:pos:R:3.");
    layout.set(parts[index], [first, Number(parts[index + 2])]);
  }
  if (layout.get("pos")?.[1] !== 3) refuse(line, "its Properties lack the positions. They go as species:S:1:pos:R:3.");
  return layout;
}

function frameAt(lines: readonly string[], start: number): Frame {
  const entries = entriesIn(lines[start + 1]);
  const lattice = numbersIn(entries.get("lattice") ?? [], start + 1);
  if (lattice.length !== 9)
    refuse(start + 1, 'it gives no box. Add its three vectors in Å, as Lattice="12 0 0 0 12 0 0 0 12".');
  const layout = layoutOf(entries.get("properties")?.[0] ?? "species:S:1:pos:R:3", start + 1);
  const width = Math.max(...[...layout.values()].map(([first, count]) => first + count));
  const spinColumn = SPIN_COLUMNS.find((name) => layout.get(name)?.[1] === 1) ?? "";
  const atoms = range(Number(lines[start]), (atom) => {
    const line = start + 2 + atom;
    const words = lines[line].trim().split(/\s+/);
    if (words.length < width) refuse(line, `it has ${words.length} of an atom's ${width} entries. Complete it.`);
    const property = (name: string): string[] => {
      const [first, count] = layout.get(name) ?? [0, 0];
      return words.slice(first, first + count);
    };
    const [position, spin] = ["pos", spinColumn].map((name) => numbersIn(property(name), line));
    return { species: property("species").at(0), position, spin: spin.at(0) };
  });
  return {
    lattice: range(3, (row) => lattice.slice(3 * row, 3 * row + 3)),
    periodic: range(3, (axis) => !/^(f|false|0)$/i.test(entries.get("pbc")?.at(axis) ?? "T")),
    atoms,
  };
}

export function lastFrameOf(text: string): Frame {
  const lines = text.trimEnd().split("\n");
  let last: number | undefined;
  for (let start = 0; start < lines.length; start++) {
    if (lines[start].trim() === "") continue;
    if (!/^\s*0*[1-9]\d*\s*$/.test(lines[start]))
      refuse(start, "a frame of extended XYZ starts with its number of atoms, alone on a line. Check that number.");
    last = start;
    start += Number(lines[start]) + 1;
    if (start >= lines.length)
      refuse(
        last,
        `the file ends before this frame's ${lines[last].trim()} atoms do. Complete the frame, or remove it.`,
      );
  }
  if (last === undefined) throw new InputError("it is empty. Name a file in extended XYZ.");
  const frame = frameAt(lines, last);
  const [before, final] = lines.slice(-2).map((line) => line.trim().split(/\s+/).at(-1) ?? "");
  // Only a last line without its line end can be cut inside a number.
  if (!/\n\s*$/.test(text) && /\.\d{6}/.test(before) && !/\.\d{3}/.test(final))
    refuse(lines.length - 1, "it seems to be cut short in its last number. Complete it, and end the line.");
  return frame;
}
