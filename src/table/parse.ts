// A table's text as named columns of numbers.
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";
import { isNumber, isUndefined, numberIn, quoted, refuseLine, type Dialect } from "./cells.js";
import { findLayout, LONGEST_LINE, type Layout, type LayoutOptions } from "./layout.js";
import { placeOf } from "./pick.js";
import { RowReader, type NamedRow } from "./rows.js";

/** Sums of squares of products stay finite. */
const LARGEST_VALUE = 1e75;

/** What a terminal takes for a colour, or for another command. */
// eslint-disable-next-line no-control-regex -- It starts with the escape character.
const COLOUR = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\([A-Z])/g;

export interface TableColumn {
  name: string;
  values: Float64Array;
}

/** Columns of numbers, all of one length. */
export interface NumberTable {
  columns: TableColumn[];
  /** The weights, if a column was named for them. It is among `columns` too. */
  weight?: TableColumn;
  /** The rows above them that were left out. */
  discarded: number;
  warnings: string[];
}

export interface TableWithGaps {
  /** They have NaN where the file has no finite number. */
  columns: TableColumn[];
  /** The index of each row's line. */
  rowLines: number[];
  warnings: string[];
}

export interface TableOptions extends LayoutOptions {
  /** The columns to read, by name or by number from 1; otherwise all that hold numbers. */
  columns?: readonly string[];
  weight?: string;
  /** So many rows at the start are not read, whatever they hold. */
  discard?: number;
}

/** A cell without a number. `cell` is missing where the header above it has no such column. */
interface Gap {
  line: number;
  row: number;
  cell?: string;
}

/** A column while it is read. */
interface Collector extends TableColumn {
  /** In the rows under the present header; −1 if they lack it. */
  place: number;
  isWeight: boolean;
  /** The header has a name for it, or the user has asked for it. */
  isExpected: boolean;
  numbers: number;
  firstGap?: Gap;
  lastGap?: Gap;
  /** The first gap that holds text, which only a column without numbers may. */
  text?: Gap;
}

function fullNames(names: readonly string[]): string[] {
  return names.map((name, place) => name || `column${place + 1}`);
}

function createCollectors(given: readonly string[], options: TableOptions, mostRows: number): Collector[] {
  const names = fullNames(given);
  const weightPlace = options.weight === undefined ? undefined : placeOf(options.weight, names);
  const picked = options.columns?.map((name) => placeOf(name, names));
  return names.flatMap((name, place): Collector[] => {
    const isWeight = place === weightPlace;
    if (picked && !isWeight && !picked.includes(place)) return [];
    const isExpected = picked !== undefined || given[place] !== "";
    return [{ name, place, isWeight, isExpected, numbers: 0, values: new Float64Array(mostRows) }];
  });
}

function notANumber({ name }: Collector, { line, cell = "" }: Gap, decimal: Dialect["decimal"]): InputError {
  const cause = isNumber(cell)
    ? `but other numbers have a decimal ${decimal === "." ? "point" : "comma"}. Use one mark throughout, and none for thousands`
    : "which is not a number. Correct or remove that row, or pick other --columns";
  return refuseLine(line, `column ${quoted(name)} holds ${quoted(cell)}, ${cause}.`);
}

function collect(
  collectors: readonly Collector[],
  { line, cells, names }: NamedRow,
  row: number,
  { decimal }: Layout,
): void {
  if (cells.length > names.length && cells.findLastIndex((cell) => cell !== "") >= names.length)
    throw refuseLine(line, `it has ${cells.length} cells, and the rows above ${names.length}. Correct or remove it.`);
  for (const collector of collectors) {
    const { place } = collector;
    if (place >= cells.length && collector.lastGap?.row !== row - 1)
      throw refuseLine(line, `it has ${cells.length} of the ${names.length} cells. Correct or remove it.`);
    const cell = place < 0 ? undefined : (cells.at(place) ?? "");
    const value = numberIn(cell ?? "", decimal);
    if (value !== undefined && Math.abs(value) <= LARGEST_VALUE) {
      collector.values[row] = value;
      collector.numbers++;
    } else {
      const gap = { line, row, cell };
      collector.values[row] = NaN;
      collector.firstGap ??= gap;
      collector.lastGap = gap;
      if (cell && value === undefined && !isUndefined(cell)) collector.text ??= gap;
    }
    const { text, numbers } = collector;
    if (text && (numbers > 0 || isNumber(text.cell ?? ""))) throw notANumber(collector, text, decimal);
  }
}

function describeGap({ line, cell }: Gap): string {
  if (cell === undefined) return `the header above line ${line + 1} lacks it`;
  return `line ${line + 1} holds ${quoted(cell)}${isNumber(cell) ? ", beyond ±1e75" : ""}`;
}

/** A gap spoils its own column and no other; but the weights are needed for all. */
function wholeColumns(
  collectors: readonly Collector[],
  rows: number,
  discarded: number,
): Omit<NumberTable, "discarded"> {
  const whole = collectors.filter(({ firstGap }) => !firstGap);
  const spoilt = collectors.flatMap(({ firstGap, lastGap, ...rest }) =>
    firstGap && lastGap ? [{ ...rest, firstGap, lastGap }] : [],
  );
  const early = spoilt.map(({ lastGap }) => lastGap.row + 1).filter((count) => count <= rows / 2);
  const remedy =
    early.length > 0 ? ` --discard ${discarded + Math.max(...early)} gets past the gaps at the start.` : "";
  const needed = whole.some(({ isWeight }) => !isWeight) ? undefined : spoilt.find(({ numbers }) => numbers > 0);
  const fatal = spoilt.find(({ isWeight }) => isWeight) ?? needed ?? (whole.length === 0 ? spoilt[0] : undefined);
  if (fatal) {
    throw new InputError(
      `column ${quoted(fatal.name)} has no mean: ${describeGap(fatal.firstGap)}.${remedy || " Correct or remove that row, or pick another column."}`,
    );
  }
  const names = new Set<string>();
  for (const { name } of whole) {
    if (names.has(name))
      throw new InputError(`its header calls two columns ${quoted(name)}. Give each a name of its own.`);
    names.add(name);
  }
  const columns = whole.map(({ name, values }) => ({ name, values: values.subarray(0, rows) }));
  const leftOut = spoilt
    .filter(({ isExpected, numbers, firstGap }) => isExpected || numbers > 0 || firstGap.cell)
    .map(({ name, firstGap }) => `${quoted(name)} (${describeGap(firstGap)})`);
  const omission = `Left out, for not having a plain number in every row: ${formatList(leftOut, "and")}.${remedy}`;
  return {
    columns,
    weight: columns.find((_, index) => whole[index].isWeight),
    warnings: leftOut.length > 0 ? [omission] : [],
  };
}

/** All that a pass over a table's rows finds. */
interface Collection extends Pick<TableWithGaps, "rowLines" | "warnings">, Pick<Layout, "headerWarnings"> {
  collectors: Collector[];
  /** The number of rows, with those that are discarded. */
  count: number;
}

function collectRows(given: readonly string[], options: TableOptions): Collection {
  const lines = given.map((line) => (line.includes("\x1b") ? line.replace(COLOUR, "") : line));
  const characters = lines.reduce((total, { length }) => total + length + 1, 0);
  const overlong = lines.findIndex(({ length }) => length > LONGEST_LINE);
  if (overlong >= 0)
    throw refuseLine(overlong, "it is longer than a million characters. Put each row on its own line.");
  const { discard = 0 } = options;
  const layout = findLayout(lines, options);
  const reader = new RowReader(lines, layout, discard);
  const changes: string[] = [];
  const rowLines: number[] = [];
  let collectors: Collector[] | undefined;
  let names: readonly string[] = [];
  let count = 0;
  for (const row of reader.rows()) {
    if (count++ < discard) continue;
    if (collectors && row.names !== names) {
      const places = new Map(fullNames(row.names).map((name, place) => [name, place]));
      for (const collector of collectors) collector.place = places.get(collector.name) ?? -1;
      changes.push(
        `From line ${row.line + 1} on, a new header has other columns or another order. They are matched by name with the first.`,
      );
    }
    names = row.names;
    collectors ??= createCollectors(names, options, Math.min(lines.length, Math.ceil(characters / names.length) + 1));
    collect(collectors, row, rowLines.length, layout);
    rowLines.push(row.line);
  }
  const warnings = [...layout.warnings, ...changes.slice(0, 1), ...reader.warnings];
  return { collectors: collectors ?? [], count, rowLines, headerWarnings: layout.headerWarnings, warnings };
}

/** Reads a table of numbers as any program or spreadsheet saves it. What is in doubt is refused, with its line. */
export function parseTable(text: string, options: TableOptions = {}): NumberTable {
  const { discard = 0 } = options;
  const { collectors, count, headerWarnings, warnings } = collectRows(text.split("\n"), options);
  if (count - discard < 2) {
    const remedy =
      discard > 0 ? `and --discard ${discard} leaves fewer than two. Discard less` : "and an error needs two";
    throw new InputError(`it has ${count} whole row${count === 1 ? "" : "s"} of numbers, ${remedy}.`);
  }
  const whole = wholeColumns(collectors, count - discard, discard);
  return { ...whole, discarded: discard, warnings: [...headerWarnings, ...warnings, ...whole.warnings] };
}

/** Reads a table in the same way, but keeps the columns that have gaps, so that none takes another's place. */
export function parseTableWithGaps(lines: readonly string[]): TableWithGaps {
  const { collectors, count, rowLines, warnings } = collectRows(lines, {});
  const columns = collectors.map(({ name, values }) => ({ name, values: values.subarray(0, count) }));
  return { columns, rowLines, warnings };
}
