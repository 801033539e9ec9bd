// Fits a table to the terminal's page. It chooses the columns' widths, and cliui aligns the cells.
import cliui from "cliui";
import { sum } from "./arrays.js";
import { PAGE_WIDTH, wrapLine } from "./wrap.js";

/** The first row holds the headings. */
type Rows = readonly (readonly string[])[];

/** The spaces between two columns. */
const GAP = 2;
/** A table is narrower than the page, so that it can be indented. */
const TABLE_WIDTH = PAGE_WIDTH - 2;
/** The cells below the headings are never wrapped to fewer characters than this. */
const MIN_CELL_WIDTH = 30;
/** At this much shrinking, both the headings and the other cells are as narrow as they may be. */
const MAX_SHRINKING = 2 * TABLE_WIDTH - MIN_CELL_WIDTH;

/** Says whether these columns fit side by side. */
function fits(columns: readonly number[], widths: readonly number[]): boolean {
  return sum(columns.map((column) => widths[column])) + GAP * (columns.length - 1) <= TABLE_WIDTH;
}

/**
 * Returns the width of each column once its text is wrapped. `shrinking` is the number of characters by which the
 * wrapping limits are lowered: first the limit of the headings, down to single words, and then that of the other cells.
 */
function columnWidths(rows: Rows, shrinking: number): number[] {
  const headingLimit = Math.max(TABLE_WIDTH - shrinking, 1);
  const cellLimit = Math.min(2 * TABLE_WIDTH - shrinking, TABLE_WIDTH);
  const widths: number[] = [];
  rows.forEach((cells, row) => {
    cells.forEach((cell, column) => {
      const lines = wrapLine(cell, row === 0 ? headingLimit : cellLimit);
      widths[column] = Math.max(widths.at(column) ?? 0, ...lines.map(({ length }) => length));
    });
  });
  return widths;
}

/** Splits the columns into panels that are printed below each other. Each repeats the column that names the rows. */
function splitIntoPanels(widths: readonly number[]): number[][] {
  const panels = [[0]];
  for (let column = 1; column < widths.length; column++) {
    const panel = panels[panels.length - 1];
    if (fits([...panel, column], widths) || panel.length === 1) panel.push(column);
    else panels.push([0, column]);
  }
  return panels;
}

/** Counts the panels that these widths need. The count is infinite if one of the panels is too wide for the page. */
function countPanels(widths: readonly number[]): number {
  const panels = splitIntoPanels(widths);
  return panels.every((columns) => fits(columns, widths)) ? panels.length : Infinity;
}

/** Finds, by bisection, the widest columns that need no more panels than the narrowest ones do. */
function fitWidths(rows: Rows): number[] {
  const naturalWidths = columnWidths(rows, 0);
  if (countPanels(naturalWidths) === 1) return naturalWidths;
  const fewestPanels = countPanels(columnWidths(rows, MAX_SHRINKING));
  let low = 0;
  let high = MAX_SHRINKING;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (countPanels(columnWidths(rows, middle)) <= fewestPanels) high = middle;
    else low = middle + 1;
  }
  return columnWidths(rows, low);
}

function formatPanel(rows: Rows, columns: readonly number[], widths: readonly number[]): string {
  // The wrapping of cliui would drop the leading space that aligns a positive number with a negative one.
  const layout = cliui({ width: TABLE_WIDTH, wrap: false });
  for (const row of rows) {
    layout.div(
      ...columns.map((column) => ({
        text: wrapLine(row.at(column) ?? "", widths[column]).join("\n"),
        width: widths[column] + GAP,
      })),
    );
  }
  return layout.toString();
}

/** Formats rows as left-aligned columns. Columns that no wrapping makes fit continue in a panel below. */
export function formatTable(rows: Rows): string {
  const widths = fitWidths(rows);
  return splitIntoPanels(widths)
    .map((columns) => formatPanel(rows, columns, widths))
    .join("\n\n");
}
