import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import { suggestion } from "../../support/nearest.js";
import { isBlank, isComment, isNumber, numberIn, quoted, splitLine, type Dialect } from "./cells.js";
import { findLayout, LONGEST_LINE, refuseLine, type Layout } from "./layout.js";

/** Sums of squares of products stay finite. */
const LARGEST_VALUE = 1e75;

export interface TableColumn {
  name: string;
  values: Float64Array;
}

/** Columns of numbers, all of one length. */
export interface NumberTable {
  columns: TableColumn[];
  /** The weights, if a column was named for them. It is among `columns` too. */
  weight?: TableColumn;
  warnings: string[];
}

export interface TableOptions {
  decimal?: Dialect["decimal"];
  /** The columns to read, by name or by number from 1; otherwise all that hold numbers. */
  columns?: readonly string[];
  weight?: string;
}

/** A column while it is read. `gap` is its first cell without a number: from there on it may have none. */
interface Collector extends TableColumn {
  place: number;
  isRequired: boolean;
  gap?: { line: number; row: number; cell: string };
}

/** The place of a column that the user names: exactly, in any letter case, or by number. */
function placeOf(wanted: string, names: readonly string[]): number {
  const alike = names.filter((name) => name.toLowerCase() === wanted.toLowerCase());
  const place = names.indexOf(alike.length === 1 ? alike[0] : wanted);
  if (place >= 0) return place;
  if (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= names.length) return Number(wanted) - 1;
  throw new InputError(`it has no column ${quoted(wanted)}.${suggestion(wanted, names, quoted)}`);
}

function notANumber({ name }: Collector, line: number, cell: string, { decimal }: Layout): InputError {
  const cause = isNumber(cell)
    ? `but other numbers have a decimal ${decimal === "." ? "point" : "comma"}. Use one mark throughout, and none for thousands`
    : "which is not a number. Correct or remove that row, or pick other --columns";
  return refuseLine(line, `column ${quoted(name)} holds ${quoted(cell)}, ${cause}.`);
}

function collect(lines: readonly string[], layout: Layout, collectors: readonly Collector[]): number {
  const { start, delimiter, decimal, names } = layout;
  let row = 0;
  for (let line = start; line < lines.length; line++) {
    if (isBlank(lines[line]) || isComment(lines[line])) continue;
    const cells = splitLine(lines[line], delimiter);
    if (cells.length !== names.length && cells.findLastIndex((cell) => cell !== "") >= names.length)
      throw refuseLine(line, `it has ${cells.length} cells, and the rows above ${names.length}. Correct or remove it.`);
    for (const collector of collectors) {
      const cell = cells.at(collector.place);
      const value = numberIn(cell ?? "", decimal);
      if (value !== undefined) {
        if (collector.gap) throw notANumber(collector, collector.gap.line, collector.gap.cell, layout);
        if (Math.abs(value) > LARGEST_VALUE)
          throw refuseLine(line, `${quoted(cell ?? "")} is beyond ±1e75, the limit. Remove that row, or rescale.`);
        collector.values[row] = value;
      } else if (cell === undefined && !collector.gap) {
        throw refuseLine(line, `it has ${cells.length} of the ${names.length} cells. Correct or remove it.`);
      } else if (cell && (collector.gap ? collector.gap.row > 0 || isNumber(cell) : row > 0 || isNumber(cell))) {
        throw notANumber(collector, line, cell, layout);
      } else collector.gap ??= { line, row, cell: cell ?? "" };
    }
    row++;
  }
  return row;
}

/** Reads a table of numbers as any program or spreadsheet saves it. What is in doubt is refused, with its line. */
export function parseTable(text: string, options: TableOptions = {}): NumberTable {
  const lines = text.split("\n");
  const overlong = lines.findIndex(({ length }) => length > LONGEST_LINE);
  if (overlong >= 0)
    throw refuseLine(overlong, "it is longer than a million characters. Put each row on its own line.");
  const layout = findLayout(lines, options.decimal);
  const names = layout.names.map((name, place) => name || `column${place + 1}`);
  const weightPlace = options.weight === undefined ? undefined : placeOf(options.weight, names);
  const picked = options.columns?.map((name) => placeOf(name, names));
  const mostRows = Math.min(lines.length, Math.ceil(text.length / names.length) + 1);
  const collectors = names.flatMap((name, place): Collector[] => {
    const isRequired = place === weightPlace || picked?.includes(place) === true;
    return picked && !isRequired ? [] : [{ name, place, isRequired, values: new Float64Array(mostRows) }];
  });
  const rows = collect(lines, layout, collectors);

  const leftOut: string[] = [];
  const whole = new Map<string, Collector>();
  for (const collector of collectors) {
    const { name, place, gap, isRequired } = collector;
    // One missing cell at the end is a row that was cut off; more are a shorter column.
    if (gap && (isRequired || (gap.row > 0 && gap.row === rows - 1)))
      throw notANumber(collector, gap.line, gap.cell, layout);
    if (gap) {
      if (gap.row > 0 || gap.cell || layout.names[place])
        leftOut.push(`${quoted(name)}${gap.cell ? ` (line ${gap.line + 1} holds ${quoted(gap.cell)})` : ""}`);
    } else if (whole.has(name)) {
      throw refuseLine(layout.start - 1, `two columns are called ${quoted(name)}. Give each a name of its own.`);
    } else whole.set(name, { ...collector, values: collector.values.subarray(0, rows) });
  }
  const columns = [...whole.values()];
  if (columns.length === 0) throw refuseLine(layout.start, "no column has numbers from here to the end. Fill one.");
  const omission = `Left out, for not having a plain number in every row: ${formatList(leftOut, "and")}.`;
  return {
    columns,
    weight: columns.find(({ place }) => place === weightPlace),
    warnings: [...layout.warnings, ...(leftOut.length > 0 ? [omission] : [])],
  };
}
