// Finds how a table is delimited, and where its numbers start.
import { InputError } from "../support/errors.js";
import {
  isBlank,
  isComment,
  isNumber,
  isUndefined,
  isValue,
  numberIn,
  quoted,
  refuseLine,
  resemblesNumber,
  splitLine,
  type Dialect,
} from "./cells.js";
import {
  declaredAbove,
  findHeader,
  headerAt,
  namingsAbove,
  nearestLineAbove,
  type Header,
  type Row,
} from "./header.js";

/** The layout is told from so many lines with something in them. */
const LINES_SEEN = 1000;
export const MOST_COLUMNS = 10_000;
export const LONGEST_LINE = 1_000_000;

/** Each is tried before the next, which can also occur inside its cells. */
const DELIMITERS = [";", "\t", ",", " "] as const;

/** What the user can settle, where a file leaves it in doubt. */
export interface LayoutOptions {
  decimal?: Dialect["decimal"];
  /** The number of the line that names the columns, from 1. */
  header?: number;
}

/** What the top of a table tells about the rest. */
export interface Layout extends Dialect {
  /** The index of the first line of numbers. */
  start: number;
  /** A name for each cell of a row; empty where the header has none. */
  names: string[];
  /** Doubts about which line has the names. */
  headerWarnings: string[];
  /** Numbers above the table that are left out. */
  warnings: string[];
}

/** The first row of numbers under one delimiter, and how well that delimiter fits. */
interface Reading extends Row {
  score: number;
}

/** Rows are known by their usual pattern of numbers and text. Under the right delimiter, most cells are numbers. */
function tryDelimiter(lines: readonly string[], seen: readonly number[], delimiter: Dialect["delimiter"]): Reading[] {
  const rows = seen.map((index) => {
    const cells = splitLine(lines[index], delimiter);
    return { index, cells, pattern: cells.map((cell) => (isNumber(cell) ? "n" : cell === "" ? "-" : "t")).join("") };
  });
  const counts = new Map<string, number>();
  for (const { pattern } of rows) if (pattern.includes("n")) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  const rank = ([pattern, count]: [string, number]): number => count + 1 / (2 + pattern.replace(/[^t]/g, "").length);
  const usual = [...counts].sort((a, b) => rank(b) - rank(a)).at(0)?.[0];
  if (usual === undefined) return [];
  const fits = ({ cells, pattern }: (typeof rows)[number]): boolean =>
    pattern.length === usual.length &&
    (pattern.includes("n") || cells.every(isUndefined)) &&
    cells.every((cell, column) => usual[column] !== "n" || cell === "" || resemblesNumber(cell));
  const fitting = rows.filter(fits);
  const numbers = usual.replace(/[^n]/g, "").length;
  const texts = usual.replace(/[^t]/g, "").length;
  // Under a delimiter that the table does not have, a whole row is one cell.
  if (usual.length === 1 && delimiter !== " ") return [];
  const splitsNumbers = fitting[0].cells.some((cell) => !isNumber(cell) && /^[\d.e+-]+[\s;]+[\d.e+\s;-]+$/i.test(cell));
  const score = (fitting.length * numbers) / (numbers + texts) / (splitsNumbers ? 1000 : 1);
  return [{ delimiter, line: fitting[0].index, cells: fitting[0].cells, score }];
}

/**
 * The row that the table starts with, and its header. That is the reading's, unless rows of another length
 * lie above it: under some of the same names they are a part of the table, and otherwise they are left out.
 */
function findStart(lines: readonly string[], reading: Row): [Row, Header, omissions?: string[]] {
  const { delimiter } = reading;
  const earlier = lines
    .slice(0, reading.line)
    .map((text, line) => ({ line, delimiter, cells: isComment(text) ? [] : splitLine(text, delimiter) }))
    .filter(({ cells }) => cells.some(isNumber) && cells.every(isValue));
  const below = (row?: Row): number => (row ? row.line + 1 : 0);
  const nearest = nearestLineAbove(lines, reading.line) ?? 0;
  const header = findHeader(lines, below(earlier.findLast(({ line }) => line < nearest)), reading);
  const known = new Set(header.names);
  for (const [index, row] of earlier.entries()) {
    const from = below(index > 0 ? earlier[index - 1] : undefined);
    const candidates = [declaredAbove(lines, from, row), ...namingsAbove(lines, from, row).map(({ names }) => names)];
    const names = candidates.find((some) => some?.some((name) => name !== "" && known.has(name)));
    if (names) return [row, { names, warnings: [] }];
  }
  const omission = ({ line }: Row): string =>
    `The table starts at line ${reading.line + 1}. The numbers above it, from line ${line + 1} on, have another layout and are left out.`;
  return [reading, header, earlier.slice(0, 1).map(omission)];
}

/** 1,5 is one number or two. A header tells which; without one, the user has to. */
function settleCommas(lines: readonly string[], split: Reading, whole: Reading): Reading {
  const header = nearestLineAbove(lines, Math.min(split.line, whole.line));
  const names = header === undefined || isComment(lines[header]) ? 0 : splitLine(lines[header], ",").length;
  if (names === 1 || names === 2) return names === 1 ? whole : split;
  throw refuseLine(
    split.line,
    `${quoted(lines[split.line].trim())} is either two columns or one number with a decimal comma. Say which: --decimal point, or --decimal comma.`,
  );
}

function findDecimal(lines: readonly string[], seen: readonly number[], reading: Reading): Dialect["decimal"] {
  const cells = seen
    .filter((index) => index >= reading.line)
    .flatMap((index) => splitLine(lines[index], reading.delimiter).map((cell) => ({ index, cell })))
    .filter(({ cell }) => /[.,]/.test(cell) && isNumber(cell));
  const first = cells.at(0);
  if (!first || numberIn(first.cell, ".") !== undefined) return ".";
  if (reading.delimiter !== ";" && cells.every(({ cell }) => /^[+−-]?[1-9]\d{0,2},\d{3}$/.test(cell))) {
    throw refuseLine(
      first.index,
      `the comma in ${quoted(first.cell)} marks either decimals or thousands. For decimals add --decimal comma; for thousands, save the table without them.`,
    );
  }
  return ",";
}

export function findLayout(lines: readonly string[], { decimal, header }: LayoutOptions): Layout {
  const seen: number[] = [];
  for (let index = 0, size = 0; index < lines.length && seen.length < LINES_SEEN && size < 2 * LONGEST_LINE; index++) {
    if (isBlank(lines[index]) || isComment(lines[index])) continue;
    seen.push(index);
    size += lines[index].length;
  }
  const readings = DELIMITERS.flatMap((delimiter) => tryDelimiter(lines, seen, delimiter));
  let reading = readings.toSorted((a, b) => b.score - a.score).at(0);
  if (!reading) {
    const last = seen.at(-1);
    const remedy = "A table has rows of numbers, parted by spaces, tabs, commas or semicolons.";
    if (last === undefined) throw new InputError(`it has no rows. ${remedy}`);
    throw refuseLine(last, `no row of numbers has come by here, where it has ${quoted(lines[last].trim())}. ${remedy}`);
  }
  const [split, whole] = [",", " "].map((wanted) => readings.find(({ delimiter }) => delimiter === wanted));
  if (split && whole?.cells.length === 1 && [split, whole].includes(reading) && !lines[split.line].includes('"')) {
    const couldBeOne = seen.every((index) => index < split.line || isNumber(lines[index].trim()));
    if (couldBeOne) reading = decimal ? (decimal === "," ? whole : split) : settleCommas(lines, split, whole);
  }
  if (reading.cells.length > MOST_COLUMNS)
    throw refuseLine(
      reading.line,
      `a table may have ${MOST_COLUMNS} columns at most. Is each row on a line of its own?`,
    );
  const [first, { names, warnings: headerWarnings }, warnings = []]: ReturnType<typeof findStart> =
    header === undefined ? findStart(lines, reading) : [reading, headerAt(lines, header - 1, reading)];
  const { delimiter, line: start } = first;
  const mark = decimal ?? findDecimal(lines, seen, reading);
  return { delimiter, decimal: mark, start, names: names ?? first.cells.map(() => ""), headerWarnings, warnings };
}
