// A study's table, for print and for a file.
import type { Quoted } from "../run/result/paper-values.js";
import type { ChartPoint, ChartSeries } from "../support/chart.js";
import type { Cell, DataTable } from "../support/csv.js";
import { formatEstimate, formatNumber, formatTable } from "../support/format.js";

/** A column of estimates is one column in print, and two in a file. */
export type SheetColumn = { name: string } & ({ cells: Cell[] } | { estimates: (Quoted | undefined)[] });

/** A table, column by column, from which both the printed and the stored form are made. */
export type Sheet = SheetColumn[];

function transposed<T>(columns: readonly T[][]): T[][] {
  return columns[0].map((_, row) => columns.map((column) => column[row]));
}

export function sheetTable(sheet: Sheet): DataTable {
  const columns = sheet.flatMap((column): Cell[][] =>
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

export function describeQuoted(value: Quoted | undefined): string {
  if (!value) return "–";
  const { mean, error } = value;
  return error ? formatEstimate({ mean, error }) : formatNumber(mean);
}

function describeCell(cell: Cell): string {
  return typeof cell === "number" ? formatNumber(cell) : String(cell ?? "–");
}

/** Indented lines of text. A column of empty remarks is left out. */
export function describeSheet(sheet: Sheet): string {
  const columns = sheet
    .map((column) => [
      column.name,
      ...("cells" in column ? column.cells.map(describeCell) : column.estimates.map(describeQuoted)),
    ])
    .filter(([, ...cells]) => cells.length === 0 || cells.some((cell) => cell !== ""));
  return formatTable(transposed(columns)).replace(/^(?=.)/gm, "  ");
}

/** The values that are known, as a series of a chart. */
export function seriesFrom(
  name: string,
  places: readonly ChartPoint["x"][],
  values: readonly (Quoted | undefined)[],
  style: ChartSeries["style"] = "points",
): ChartSeries {
  const points = values.flatMap((value, index) =>
    value ? [{ x: places[index], y: value.mean, ...(value.error ? { error: value.error } : {}) }] : [],
  );
  return { name, style, points };
}
