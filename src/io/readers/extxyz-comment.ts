// Parses the comment line of a frame in extended XYZ, which gives the box, the columns and the units.
// The parameter `line` is always the index of a line in the file, for messages.
import { readNumber } from "../../settings/spelling.js";
import { range } from "../../support/arrays.js";
import { errorAtLine, quoted } from "../../table/messages.js";
import { ANGSTROM, BOHR, unitIn, unitWordsIn, type Unit } from "../../table/units.js";

export interface CommentLine {
  /** The cell's three vectors, in Å. A line that gives no box has none. */
  lattice: number[][];
  /** Whether the cell repeats along each of its vectors. */
  periodic: boolean[];
  /** The range of words that each property takes on an atom's line, by the property's name in lower case. */
  columns: Map<string, { start: number; end: number }>;
  /** The property that holds the positions, and their unit. */
  positions: { column: string; unit: Unit };
  /** The values of all keys, by their names in lower case. */
  keys: Map<string, string>;
}

/** Matches key=value, where the value is one word or stands in quotes, braces or brackets. */
const KEY_AND_VALUE =
  /(?<![\w-])([\w-]+)\s*=\s*("(?:[^"\\]|\\.)*"|'[^']*'|\{[^{}]*\}|\[(?:[^[\]]|\[[^[\]]*\])*\]|\S+)/g;
/** The format's keys are case-sensitive, so a line may have both Lattice="…" and lattice=fcc. These spellings then win. */
const STANDARD_KEYS = ["Lattice", "Properties", "pbc"];
/** Programs declare the unit of length under one of these keys. */
const UNIT_KEYS = ["length_units", "length_unit", "units", "unit"];

/** Matches the box as i-PI writes it, with three sides and three angles. */
const IPI_CELL = /CELL[([{]abcABC[)\]}]:((?:\s+\S+){6})/;
/** Matches a quantity with its unit as i-PI writes them, such as positions{angstrom} or cell{atomic_unit}. */
const IPI_UNIT = /\b(\w+)\{(\w*)\}/g;
const IPI_POSITIONS = ["positions", "x_centroid"];

/** Parses words as numbers, and refuses the line if one of them is not a finite number. */
export function parseFiniteNumbers(words: readonly string[], line: number): number[] {
  return words.map((word) => {
    const value = readNumber(word);
    if (typeof value === "number" && Number.isFinite(value)) return value;
    throw errorAtLine(line, `"${word.slice(0, 30)}" stands where a finite number belongs. Correct it.`);
  });
}

/** Splits a value into its items, without the quotes, commas and brackets around them. */
function splitItems(value: string = ""): string[] {
  return value.match(/[^\s,"'{}[\]]+/g) ?? [];
}

function parseKeys(text: string): CommentLine["keys"] {
  const entries = [...text.matchAll(KEY_AND_VALUE)];
  const standard = entries.filter(([, key]) => STANDARD_KEYS.includes(key));
  return new Map([...entries, ...standard].map(([, key, value]) => [key.toLowerCase(), value.replace(/^"|"$/g, "")]));
}

/** Parses the value of Properties, which gives name:type:count for each property. */
function parseProperties(properties: string, line: number): CommentLine["columns"] {
  const parts = properties.toLowerCase().split(":");
  const columns: CommentLine["columns"] = new Map();
  for (let index = 0, start = 0; index < parts.length; index += 3) {
    if (!/^\d+$/.test(parts[index + 2] ?? ""))
      throw errorAtLine(line, "its Properties are damaged. They go as species:S:1:pos:R:3.");
    const end = start + Number(parts[index + 2]);
    columns.set(parts[index], { start, end });
    start = end;
  }
  return columns;
}

/** Returns the cell's three vectors in the file's own unit, from the key Lattice or from i-PI's CELL. */
function parseLattice(text: string, keys: CommentLine["keys"], line: number): number[][] {
  const entries = splitItems(keys.get("lattice"));
  if (entries.length === 9) return range(3, (row) => parseFiniteNumbers(entries.slice(3 * row, 3 * row + 3), line));
  const cell = parseFiniteNumbers(splitItems(IPI_CELL.exec(text)?.[1]), line);
  if (cell.length === 0) return [];
  if (cell.slice(3).some((angle) => Math.abs(angle - 90) > 1e-3))
    throw errorAtLine(line, "its box is not rectangular. Save a cell whose angles are all 90°.");
  return range(3, (row) => range(3, (axis) => (axis === row ? cell[row] : 0)));
}

/** Parses the value of pbc, which has one flag for each side or one for all three. */
function parsePeriodicity(pbc: string, line: number): boolean[] {
  const flags = splitItems(pbc);
  if (![1, 3].includes(flags.length) || !flags.every((flag) => /^(t|true|1|f|false|0)$/i.test(flag)))
    throw errorAtLine(line, `its pbc is ${quoted(pbc)}. Give a T or an F for each side, as pbc="T T T".`);
  return range(3, (axis) => /^[t1]/i.test(flags[axis % flags.length]));
}

function parseLengthUnit(name: string, line: number): Unit {
  const unit = name === "ase" ? ANGSTROM : (unitIn(name, "length") ?? unitIn(`units ${name}`, "length"));
  if (unit) return unit;
  throw errorAtLine(line, `${quoted(name)} is no unit of length that this program knows. Save the file in Å.`);
}

/** Returns the unit of the lengths that carry no unit of their own. A line that merely mentions a unit other than Å is refused. */
function defaultUnit(text: string, keys: CommentLine["keys"], line: number): Unit {
  const declared = UNIT_KEYS.map((key) => keys.get(key)).find(Boolean);
  if (declared) return parseLengthUnit(declared, line);
  if (IPI_CELL.test(text)) return BOHR;
  const remarks = `${text.replace(KEY_AND_VALUE, "")} ${keys.get("comment") ?? ""}`.replace(IPI_UNIT, "");
  const otherUnit = unitWordsIn(remarks).find(
    ({ word, units }) => word.length > 1 && units.some((unit) => unit.dimension === "length" && unit !== ANGSTROM),
  );
  if (!otherUnit) return ANGSTROM;
  throw errorAtLine(
    line,
    `it mentions ${quoted(otherUnit.word)}. Say which unit its lengths are in, by adding units=angstrom, units=bohr or units=nm.`,
  );
}

/** Parses the second line of a frame, as ASE, i-PI and this program write it. */
export function parseCommentLine(text: string, line: number): CommentLine {
  const keys = parseKeys(text);
  const columns = parseProperties(keys.get("properties") ?? "species:S:1:pos:R:3", line);
  const ipiUnits = new Map([...text.matchAll(IPI_UNIT)].map(([, quantity, unit]) => [quantity, unit]));
  const unitOf = (quantity: string): Unit => {
    const name = ipiUnits.get(quantity);
    return name ? parseLengthUnit(name, line) : defaultUnit(text, keys, line);
  };
  const isFromIpi = ipiUnits.has("cell");
  const quantity = (isFromIpi ? [...ipiUnits.keys()].find((name) => name !== "cell") : undefined) ?? "positions";
  if (!IPI_POSITIONS.includes(quantity))
    throw errorAtLine(line, `it holds i-PI's ${quantity}, and no positions. Name the trajectory of the positions.`);
  // In extended XYZ, i-PI gives the centroids a column of their own and leaves zeros in pos.
  const column = columns.has(quantity) ? quantity : "pos";
  const { start = 0, end = 0 } = columns.get(column) ?? {};
  if (end - start !== 3) throw errorAtLine(line, "its Properties lack the positions. They go as species:S:1:pos:R:3.");
  const cellUnit = unitOf(isFromIpi || !ipiUnits.has(quantity) ? "cell" : quantity);
  return {
    lattice: parseLattice(text, keys, line).map((vector) => vector.map((entry) => entry * cellUnit.size)),
    periodic: parsePeriodicity(keys.get("pbc") ?? "T", line),
    columns,
    /** The property that holds the positions, and their unit. */
    positions: { column, unit: unitOf(quantity) },
    keys,
  };
}
