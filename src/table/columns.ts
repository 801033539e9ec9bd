// Selects the columns that the user asks for, and keeps those that have a number in every row.
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";
import { didYouMean } from "../support/nearest.js";
import { isNumber } from "./cells.js";
import { listNames, quoted } from "./messages.js";
import type { TableOptions } from "./options.js";

/** A larger value counts as a gap, so that the sums of squared products in the error analysis stay finite. */
const MAX_VALUE = 1e75;

export interface TableColumn {
  name: string;
  values: Float64Array;
}

/** Columns of finite numbers, all of the same length. */
export interface NumberTable {
  columns: TableColumn[];
  /** The column of weights, if the user named one. It is also among `columns`. */
  weight?: TableColumn;
  /** The number of rows that were left out at the start. */
  discarded: number;
  warnings: string[];
}

/** The rows in which a column has no usable number. Those rows hold NaN. */
interface Gaps {
  /** Says where the first gap is and what it holds, for a message. */
  firstDescription: string;
  /** Whether the first gap is an empty or missing cell. */
  isFirstEmpty: boolean;
  /** The index of the last row with a gap, counted from the first row that is kept. */
  lastRow: number;
}

/** A column as it was read, which may have gaps. */
export interface RawColumn extends TableColumn {
  isWeight: boolean;
  /** Whether the header names the column or the user asked for it. If so, it is never dropped without a warning. */
  isExpected: boolean;
  /** The count of usable numbers. */
  numberCount: number;
  gaps?: Gaps;
}

/** A column that is to be read, with its position among the cells of a row. */
export interface SelectedColumn extends Pick<RawColumn, "name" | "isWeight" | "isExpected"> {
  position: number;
}

export function isUsableNumber(value: number): boolean {
  return Math.abs(value) <= MAX_VALUE;
}

/** Says what a gap holds, for a message. A number can only be a gap by being too large. */
export function describeGapContent(cell: string): string {
  return `${quoted(cell)}${isNumber(cell) ? ", beyond ±1e75" : ""}`;
}

/** Names the columns that have no name by their number: column1, column2, and so on. */
export function withDefaultNames(names: readonly string[]): string[] {
  return names.map((name, position) => name || `column${position + 1}`);
}

/** Removes the unit from a name, so that E (K), E[K], E{kelvin} and E / K all become E. */
function withoutUnitSuffix(name: string): string {
  return name.replace(/ ?(\([^(]*\)|\[[^[]*\]|\{[^{]*\}|\/[^/]+)$/, "").trim();
}

/** Finds the position of a column that the user names. The ways of matching are tried from the strictest on. */
function findColumn(wanted: string, names: readonly string[]): number {
  const matchers: ((name: string, position: number) => boolean)[] = [
    (name) => name === wanted,
    (name) => name.toLowerCase() === wanted.toLowerCase(),
    (_, position) => String(position + 1) === wanted,
    (name) => withoutUnitSuffix(name) === wanted,
    (name) => withoutUnitSuffix(name).toLowerCase() === wanted.toLowerCase(),
  ];
  for (const matches of matchers) {
    const found = [...new Set(names.filter(matches))];
    if (found.length === 1) return names.findIndex(matches);
    if (found.length > 1)
      throw new InputError(`${quoted(wanted)} could be ${listNames(found, "or")}. Name one in full.`);
  }
  const remedy = didYouMean(wanted, names, quoted) || ` It has ${listNames(names, "and")}.`;
  throw new InputError(`it has no column ${quoted(wanted)}.${remedy}`);
}

/** Selects the weights and the columns that the options ask for. If they ask for none, it selects all. */
export function selectColumns(headerNames: readonly string[], options: TableOptions): SelectedColumn[] {
  const names = withDefaultNames(headerNames);
  const weightPosition = options.weight === undefined ? undefined : findColumn(options.weight, names);
  const wanted = options.columns?.map((name) => findColumn(name, names));
  return names.flatMap((name, position) => {
    const isWeight = position === weightPosition;
    if (wanted && !isWeight && !wanted.includes(position)) return [];
    return [{ name, position, isWeight, isExpected: wanted !== undefined || headerNames[position] !== "" }];
  });
}

function checkEnoughRows(totalRows: number, discarded: number): void {
  if (totalRows - discarded >= 2) return;
  const remedy =
    discarded > 0 ? `and --discard ${discarded} leaves fewer than two. Discard less` : "and an error needs two";
  throw new InputError(`it has ${totalRows} whole row${totalRows === 1 ? "" : "s"} of numbers, ${remedy}.`);
}

function checkDistinctNames(columns: readonly TableColumn[]): void {
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (seen.has(name))
      throw new InputError(`its header calls two columns ${quoted(name)}. Give each a name of its own.`);
    seen.add(name);
  }
}

function hasGaps(column: RawColumn): column is RawColumn & { gaps: Gaps } {
  return column.gaps !== undefined;
}

/**
 * Builds a table from the columns that have no gaps, and warns of the others. It refuses if the weights have a gap, or
 * if nothing is left to average. `totalRows` includes the discarded rows, which the columns no longer hold.
 */
export function keepCompleteColumns(all: readonly RawColumn[], totalRows: number, discarded: number): NumberTable {
  checkEnoughRows(totalRows, discarded);
  const complete = all.filter((column) => !hasGaps(column));
  const incomplete = all.filter(hasGaps);

  // Gaps that end within the first half of the rows can be discarded.
  const earlyGapEnds = incomplete
    .map(({ gaps }) => gaps.lastRow + 1)
    .filter((end) => end <= (totalRows - discarded) / 2);
  const advice =
    earlyGapEnds.length > 0
      ? ` --discard ${discarded + Math.max(...earlyGapEnds)} gets past the gaps at the start.`
      : "";

  let indispensable = incomplete.find(({ isWeight }) => isWeight);
  if (complete.every(({ isWeight }) => isWeight))
    indispensable ??= incomplete.find(({ numberCount }) => numberCount > 0);
  if (complete.length === 0) indispensable ??= incomplete[0];
  if (indispensable) {
    throw new InputError(
      `column ${quoted(indispensable.name)} has no mean: ${indispensable.gaps.firstDescription}.${advice || " Correct or remove that row, or pick another column."}`,
    );
  }
  checkDistinctNames(complete);

  // A column with neither a name nor any content comes from a delimiter at the end of each row, and needs no warning.
  const leftOut = incomplete
    .filter(({ isExpected, numberCount, gaps }) => isExpected || numberCount > 0 || !gaps.isFirstEmpty)
    .map(({ name, gaps }) => `${quoted(name)} (${gaps.firstDescription})`);
  const warning = `Left out, for not having a plain number in every row: ${formatList(leftOut, "and")}.${advice}`;
  const columns = complete.map(({ name, values }) => ({ name, values }));
  return {
    columns,
    weight: columns.find((_, index) => complete[index].isWeight),
    discarded,
    warnings: leftOut.length > 0 ? [warning] : [],
  };
}

/** Builds a table from named arrays of the same length, under the same rules for gaps as a table that is read from text. */
export function tableFromArrays(arrays: Record<string, ArrayLike<number>>, options: TableOptions): NumberTable {
  const { discard = 0 } = options;
  const allValues = Object.values(arrays);
  const columns = selectColumns(Object.keys(arrays), options).map((selected): RawColumn => {
    const values = Float64Array.from(allValues[selected.position]).subarray(discard);
    const column = { ...selected, values, numberCount: values.filter(isUsableNumber).length };
    const firstRow = values.findIndex((value) => !isUsableNumber(value));
    if (firstRow < 0) return column;
    const firstDescription = `index ${discard + firstRow} holds ${describeGapContent(String(values[firstRow]))}`;
    const lastRow = values.findLastIndex((value) => !isUsableNumber(value));
    return { ...column, gaps: { firstDescription, isFirstEmpty: false, lastRow } };
  });
  return keepCompleteColumns(columns, allValues[0].length, discard);
}
