// Holds a study's results column by column, and turns them into text, a CSV table or a chart's series.
import type { Quoted } from "../run/result/paper-values.js";
import type { ChartPoint, ChartSeries } from "../support/chart.js";
import type { Cell, DataTable } from "../support/csv.js";
import { formatEstimate, formatNumber, formatTable } from "../support/format.js";

/** A column has plain cells or estimates. Estimates take one column in print, and two in a file: mean and error. */
export type ResultsColumn = { name: string } & ({ cells: Cell[] } | { estimates: (Quoted | undefined)[] });

/** A table as a list of columns. Both the printed and the stored form are made from it. */
export type ResultsTable = ResultsColumn[];

function transposed<T>(columns: readonly T[][]): T[][] {
  return columns[0].map((_, row) => columns.map((column) => column[row]));
}

/** Converts a table to the rows of a file, with a separate column for each estimate's error. */
export function toDataTable(table: ResultsTable): DataTable {
  const columns = table.flatMap((column): Cell[][] =>
    "cells" in column
      ? [[column.name, ...column.cells]]
      : [
          [column.name, ...column.estimates.map((value) => value?.mean)],
          [`error of ${column.name}`, ...column.estimates.map((value) => value?.error)],
        ],
  );
  const [header, ...rows] = transposed(columns);
  return { header: header.map(String), rows };
}

/** Formats a value with its error if it has one, and a missing value as a dash. */
export function describeQuoted(value: Quoted | undefined): string {
  if (!value) return "–";
  const { mean, error } = value;
  return error ? formatEstimate({ mean, error }) : formatNumber(mean);
}

function describeCell(cell: Cell): string {
  return typeof cell === "number" ? formatNumber(cell) : String(cell ?? "–");
}

/** Formats a table as indented lines of text. A column whose cells are all empty is left out. */
export function formatResultsTable(table: ResultsTable): string {
  const columns = table
    .map((column) => [
      column.name,
      ...("cells" in column ? column.cells.map(describeCell) : column.estimates.map(describeQuoted)),
    ])
    .filter(([, ...cells]) => cells.length === 0 || cells.some((cell) => cell !== ""));
  return formatTable(transposed(columns)).replace(/^(?=.)/gm, "  ");
}

/** Makes a chart's series from values at the given x. It skips the values that are missing. */
export function seriesFrom(
  name: string,
  xs: readonly ChartPoint["x"][],
  values: readonly (Quoted | undefined)[],
  style: ChartSeries["style"] = "points",
): ChartSeries {
  const points = values.flatMap((value, index) =>
    value ? [{ x: xs[index], y: value.mean, ...(value.error ? { error: value.error } : {}) }] : [],
  );
  return { name, style, points };
}
