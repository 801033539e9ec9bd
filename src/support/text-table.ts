// Lays out a table for the terminal.
import { range, sum } from "./arrays.js";
import { PAGE_WIDTH, wrapLine } from "./wrap.js";

type Rows = readonly (readonly string[])[];

const GAP = "  ";
/** A table leaves room to be indented. */
const TABLE_WIDTH = PAGE_WIDTH - 2;
/** Below its heading, a column of sentences is not wrapped to less than this. */
const NARROWEST_TEXT = 30;

function fits(columns: readonly number[], widths: readonly number[]): boolean {
  return sum(columns.map((column) => widths[column])) + GAP.length * (columns.length - 1) <= TABLE_WIDTH;
}

/** The width of each column's longest line, with its heading and its other cells wrapped to these limits. */
function widthsOf(rows: Rows, headingLimit: number, cellLimit: number): number[] {
  const widths: number[] = [];
  rows.forEach((cells, row) => {
    cells.forEach((cell, column) => {
      const lines = wrapLine(cell, row === 0 ? headingLimit : cellLimit);
      widths[column] = Math.max(widths.at(column) ?? 0, ...lines.map(({ length }) => length));
    });
  });
  return widths;
}

/** The columns of each panel. The first column, which names the rows, is in all. */
function panelsOf(widths: readonly number[]): number[][] {
  const panels = [[0]];
  for (let column = 1; column < widths.length; column++) {
    const panel = panels[panels.length - 1];
    if (fits([...panel, column], widths) || panel.length === 1) panel.push(column);
    else panels.push([0, column]);
  }
  return panels;
}

/** The widest columns that take the fewest panels: headings give way first, and then sentences. */
function fittedWidths(rows: Rows): number[] {
  const unwrapped = widthsOf(rows, TABLE_WIDTH, TABLE_WIDTH);
  if (fits([...unwrapped.keys()], unwrapped)) return unwrapped;
  const options = [
    ...range(TABLE_WIDTH, (step) => widthsOf(rows, TABLE_WIDTH - step, TABLE_WIDTH)),
    ...range(TABLE_WIDTH - NARROWEST_TEXT + 1, (step) => widthsOf(rows, 1, TABLE_WIDTH - step)),
  ];
  const cost = (widths: readonly number[]): number => {
    const panels = panelsOf(widths);
    return panels.some((columns) => !fits(columns, widths)) ? Infinity : panels.length;
  };
  return options.reduce((best, widths) => (cost(widths) < cost(best) ? widths : best));
}

/** Rows as lines of text, with their columns aligned on the left. What no wrapping makes fit goes on in a panel below. */
export function formatTable(rows: Rows): string {
  const widths = fittedWidths(rows);
  const linesOf = (row: readonly string[], columns: readonly number[]): string[] => {
    const cells = columns.map((column) => wrapLine(row.at(column) ?? "", widths[column]));
    return range(Math.max(...cells.map(({ length }) => length)), (line) =>
      cells
        .map((lines, place) => (lines.at(line) ?? "").padEnd(widths[columns[place]]))
        .join(GAP)
        .trimEnd(),
    );
  };
  return panelsOf(widths)
    .map((columns) => rows.flatMap((row) => linesOf(row, columns)).join("\n"))
    .join("\n\n");
}
