// Parses the text of a table into named columns of numbers.
//
// It takes three steps. layout.ts works out how the table is written, rows.ts separates the rows from everything else
// in the file, and this file sorts their cells into columns. Whatever is in doubt is refused, with its line.
import stripAnsi from "strip-ansi";
import { filledLength, isNumber, isPlaceholder, parseCell, type DecimalMark } from "./cells.js";
import {
  describeGapContent,
  isUsableNumber,
  keepCompleteColumns,
  selectColumns,
  withDefaultNames,
  type NumberTable,
  type RawColumn,
  type SelectedColumn,
  type TableColumn,
} from "./columns.js";
import { findLayout } from "./layout.js";
import { errorAtLine, quoted } from "./messages.js";
import type { TableOptions } from "./options.js";
import { RowReader, type NamedRow } from "./rows.js";

const MAX_LINE_LENGTH = 1_000_000;

/** A table whose columns hold NaN wherever the file has no finite number. */
export interface TableWithGaps {
  columns: TableColumn[];
  /** The index of each row's line in the file, counted from 0. */
  rowLines: number[];
  warnings: string[];
}

/** A column while it is being read. Its position is that under the latest header, or −1 if that header lacks it. */
interface GrowingColumn extends RawColumn, SelectedColumn {
  /** The first cell that holds text. Text is allowed only in a column that has no numbers at all. */
  firstText?: { line: number; cell: string };
}

/** Refuses a column that has both numbers and text, or a number with the wrong decimal mark. */
function checkText({ name, firstText, numberCount }: GrowingColumn, decimal: DecimalMark): void {
  if (!firstText) return;
  const hasOtherMark = isNumber(firstText.cell);
  if (numberCount === 0 && !hasOtherMark) return;
  const cause = hasOtherMark
    ? `but other numbers have a decimal ${decimal === "." ? "point" : "comma"}. Use one mark throughout, and none for thousands`
    : "which is not a number. Correct or remove that row, or pick other --columns";
  throw errorAtLine(firstText.line, `column ${quoted(name)} holds ${quoted(firstText.cell)}, ${cause}.`);
}

/** Records that a column has no usable number in a row. `cell` is undefined if the latest header lacks the column. */
function recordGap(column: GrowingColumn, rowIndex: number, line: number, cell: string | undefined): void {
  column.values[rowIndex] = NaN;
  column.gaps ??= {
    firstDescription:
      cell === undefined
        ? `the header above line ${line + 1} lacks it`
        : `line ${line + 1} holds ${describeGapContent(cell)}`,
    isFirstEmpty: !cell,
    lastRow: rowIndex,
  };
  column.gaps.lastRow = rowIndex;
}

/** Stores the cells of one row in the columns, at `rowIndex`. */
function storeRow(columns: readonly GrowingColumn[], row: NamedRow, rowIndex: number, decimal: DecimalMark): void {
  const { line, cells, names } = row;
  if (cells.length > names.length && filledLength(cells) > names.length)
    throw errorAtLine(line, `it has ${cells.length} cells, and the rows above ${names.length}. Correct or remove it.`);
  for (const column of columns) {
    // A row may leave off a last cell only if that column was already empty in the row before.
    if (column.position >= cells.length && column.gaps?.lastRow !== rowIndex - 1)
      throw errorAtLine(line, `it has ${cells.length} of the ${names.length} cells. Correct or remove it.`);
    const cell = column.position < 0 ? undefined : (cells.at(column.position) ?? "");
    const value = parseCell(cell ?? "", decimal);
    if (value !== undefined && isUsableNumber(value)) {
      column.values[rowIndex] = value;
      column.numberCount++;
    } else {
      recordGap(column, rowIndex, line, cell);
      if (cell && value === undefined && !isPlaceholder(cell)) column.firstText ??= { line, cell };
    }
    checkText(column, decimal);
  }
}

/** Finds each column's position under a new header, by its name. */
function matchColumnsByName(columns: readonly GrowingColumn[], names: readonly string[]): void {
  const positions = new Map(withDefaultNames(names).map((name, position) => [name, position]));
  for (const column of columns) column.position = positions.get(column.name) ?? -1;
}

/** Everything that one pass over a table finds. */
interface RawTable extends TableWithGaps {
  columns: RawColumn[];
  /** The number of rows, including the discarded ones. */
  totalRows: number;
  headerWarnings: string[];
}

function readColumns(lines: readonly string[], options: TableOptions): RawTable {
  const overlong = lines.findIndex(({ length }) => length > MAX_LINE_LENGTH);
  if (overlong >= 0)
    throw errorAtLine(overlong, "it is longer than a million characters. Put each row on its own line.");
  const characters = lines.reduce((total, { length }) => total + length + 1, 0);
  const { discard = 0 } = options;
  const layout = findLayout(lines, options);
  const reader = new RowReader(lines, layout, discard);

  let columns: GrowingColumn[] = [];
  let names: readonly string[] | undefined;
  let totalRows = 0;
  const rowLines: number[] = [];
  const headerChanges: string[] = [];
  for (const row of reader.rows()) {
    totalRows++;
    if (totalRows <= discard) continue;
    if (names === undefined) {
      // Each cell takes at least one character, which bounds the memory for a wide table with many blank lines.
      const maxRows = Math.min(lines.length, Math.ceil(characters / row.names.length) + 1);
      const selected = selectColumns(row.names, options);
      columns = selected.map((column) => ({ ...column, numberCount: 0, values: new Float64Array(maxRows) }));
    } else if (row.names !== names) {
      matchColumnsByName(columns, row.names);
      headerChanges.push(
        `From line ${row.line + 1} on, a new header has other columns or another order. They are matched by name with the first.`,
      );
    }
    names = row.names;
    storeRow(columns, row, rowLines.length, layout.decimal);
    rowLines.push(row.line);
  }
  return {
    columns: columns.map((column) => ({ ...column, values: column.values.subarray(0, rowLines.length) })),
    totalRows,
    rowLines,
    headerWarnings: layout.headerWarnings,
    warnings: [...layout.warnings, ...headerChanges.slice(0, 1), ...reader.warnings],
  };
}

/** Splits a text into lines, without the colour codes that a log has if it was captured from a terminal. */
export function plainLines(text: string): string[] {
  return stripAnsi(text).split("\n");
}

/** Parses a table as a program or a spreadsheet saves it. Columns with gaps are left out, with a warning. */
export function parseTable(text: string, options: TableOptions = {}): NumberTable {
  const { columns, totalRows, headerWarnings, warnings } = readColumns(plainLines(text), options);
  const table = keepCompleteColumns(columns, totalRows, options.discard ?? 0);
  return { ...table, warnings: [...headerWarnings, ...warnings, ...table.warnings] };
}

/** Parses a table and keeps the columns that have gaps, for a caller that identifies columns by their position. */
export function parseTableWithGaps(lines: readonly string[]): TableWithGaps {
  const { columns, rowLines, warnings } = readColumns(lines, {});
  return { columns, rowLines, warnings };
}
