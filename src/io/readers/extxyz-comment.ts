// Reads the second line of a frame in extended XYZ: its box, its columns and their units.
import { readNumber } from "../../settings/spelling.js";
import { range } from "../../support/arrays.js";
import { quoted, refuseLine } from "../../table/cells.js";
import { ANGSTROM, BOHR, unitIn, unitWordsIn, type Unit } from "../../table/units.js";

export interface CommentLine {
  /** Three vectors in Å, and whether the cell repeats along each. */
  lattice: number[][];
  periodic: boolean[];
  /** The words of an atom's line that each property takes, by its name in lower case. */
  columns: Map<string, { start: number; end: number }>;
  positions: { column: string; unit: Unit };
  /** The values of all keys, by their names in lower case. */
  keys: Map<string, string>;
}

const ENTRY = /(?<![\w-])([\w-]+)\s*=\s*("(?:[^"\\]|\\.)*"|'[^']*'|\{[^{}]*\}|\[(?:[^[\]]|\[[^[\]]*\])*\]|\S+)/g;
/** Keys are case-sensitive, so lattice=fcc may stand beside these. It takes their place only where they are missing. */
const STANDARD_KEYS = ["Lattice", "Properties", "pbc"];
const UNIT_KEYS = ["length_units", "length_unit", "units", "unit"];

/** i-PI gives the box as three sides and three angles, and each unit as in positions{angstrom} and cell{atomic_unit}. */
const IPI_CELL = /CELL[([{]abcABC[)\]}]:((?:\s+\S+){6})/;
const IPI_UNIT = /\b(\w+)\{(\w*)\}/g;
const IPI_POSITIONS = ["positions", "x_centroid"];

export function finiteNumbers(words: readonly string[], line: number): number[] {
  return words.map((word) => {
    const value = readNumber(word);
    if (typeof value === "number" && Number.isFinite(value)) return value;
    throw refuseLine(line, `"${word.slice(0, 30)}" stands where a finite number belongs. Correct it.`);
  });
}

function wordsOf(value: string = ""): string[] {
  return value.match(/[^\s,"'{}[\]]+/g) ?? [];
}

function keysIn(text: string): CommentLine["keys"] {
  const entries = [...text.matchAll(ENTRY)];
  const standard = entries.filter(([, key]) => STANDARD_KEYS.includes(key));
  return new Map([...entries, ...standard].map(([, key, value]) => [key.toLowerCase(), value.replace(/^"|"$/g, "")]));
}

function columnsIn(properties: string, line: number): CommentLine["columns"] {
  const parts = properties.toLowerCase().split(":");
  const columns: CommentLine["columns"] = new Map();
  for (let index = 0, start = 0; index < parts.length; index += 3) {
    if (!/^\d+$/.test(parts[index + 2] ?? ""))
      throw refuseLine(line, "its Properties are damaged. They go as species:S:1:pos:R:3.");
    const end = start + Number(parts[index + 2]);
    columns.set(parts[index], { start, end });
    start = end;
  }
  return columns;
}

function latticeIn(text: string, keys: CommentLine["keys"], line: number): number[][] {
  const entries = wordsOf(keys.get("lattice"));
  if (entries.length === 9) return range(3, (row) => finiteNumbers(entries.slice(3 * row, 3 * row + 3), line));
  const cell = finiteNumbers(wordsOf(IPI_CELL.exec(text)?.[1]), line);
  if (cell.length === 0)
    throw refuseLine(line, 'it gives no box. Add its three vectors in Å, as Lattice="12 0 0 0 12 0 0 0 12".');
  if (cell.slice(3).some((angle) => Math.abs(angle - 90) > 1e-3))
    throw refuseLine(line, "its box is not rectangular. Save a cell whose angles are all 90°.");
  return range(3, (row) => range(3, (axis) => (axis === row ? cell[row] : 0)));
}

function periodicIn(pbc: string, line: number): boolean[] {
  const flags = wordsOf(pbc);
  if (![1, 3].includes(flags.length) || !flags.every((flag) => /^(t|true|1|f|false|0)$/i.test(flag)))
    throw refuseLine(line, `its pbc is ${quoted(pbc)}. Give a T or an F for each side, as pbc="T T T".`);
  return range(3, (axis) => /^[t1]/i.test(flags[axis % flags.length]));
}

function lengthUnit(name: string, line: number): Unit {
  const unit = name === "ase" ? ANGSTROM : (unitIn(name, "length") ?? unitIn(`units ${name}`, "length"));
  if (unit) return unit;
  throw refuseLine(line, `${quoted(name)} is no unit of length that this program knows. Save the file in Å.`);
}

/** The unit of every length that has none of its own. A remark that only mentions a unit leaves it in doubt. */
function defaultUnit(text: string, keys: CommentLine["keys"], line: number): Unit {
  const declared = UNIT_KEYS.map((key) => keys.get(key)).find(Boolean);
  if (declared) return lengthUnit(declared, line);
  if (IPI_CELL.test(text)) return BOHR;
  const remarks = `${text.replace(ENTRY, "")} ${keys.get("comment") ?? ""}`.replace(IPI_UNIT, "");
  const foreign = unitWordsIn(remarks).find(
    ({ word, units }) => word.length > 1 && units.some((unit) => unit.dimension === "length" && unit !== ANGSTROM),
  );
  if (!foreign) return ANGSTROM;
  throw refuseLine(
    line,
    `it mentions ${quoted(foreign.word)}. Say which unit its lengths are in, by adding units=angstrom, units=bohr or units=nm.`,
  );
}

export function parseCommentLine(text: string, line: number): CommentLine {
  const keys = keysIn(text);
  const columns = columnsIn(keys.get("properties") ?? "species:S:1:pos:R:3", line);
  const ipiUnits = new Map([...text.matchAll(IPI_UNIT)].map(([, quantity, unit]) => [quantity, unit]));
  const unitOf = (quantity: string): Unit => {
    const name = ipiUnits.get(quantity);
    return name ? lengthUnit(name, line) : defaultUnit(text, keys, line);
  };
  const isFromIpi = ipiUnits.has("cell");
  const quantity = (isFromIpi ? [...ipiUnits.keys()].find((name) => name !== "cell") : undefined) ?? "positions";
  if (!IPI_POSITIONS.includes(quantity))
    throw refuseLine(line, `it holds i-PI's ${quantity}, and no positions. Name the trajectory of the positions.`);
  // In extended XYZ, i-PI gives the centroids a column of their own and leaves zeros in pos.
  const column = columns.has(quantity) ? quantity : "pos";
  const { start = 0, end = 0 } = columns.get(column) ?? {};
  if (end - start !== 3) throw refuseLine(line, "its Properties lack the positions. They go as species:S:1:pos:R:3.");
  const cellUnit = unitOf(isFromIpi || !ipiUnits.has(quantity) ? "cell" : quantity);
  return {
    lattice: latticeIn(text, keys, line).map((vector) => vector.map((entry) => entry * cellUnit.size)),
    periodic: periodicIn(keys.get("pbc") ?? "T", line),
    columns,
    positions: { column, unit: unitOf(quantity) },
    keys,
  };
}
