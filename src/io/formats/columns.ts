// Converts a walker's blocks between the columns that this release measures and those that its run.json lists. A block
// is a row of sums over consecutive samples, and a column is one of those sums, such as the energy's. The two lists
// differ if an older release started the run. They also differ in a path integral whose tuning has added time slices,
// since some columns have an entry for each slice and run.json is written before the tuning.
import { columnsOf } from "../../methods/sampler.js";
import type { WalkerState } from "../../methods/state.js";
import { tunedCalculation, type RunState } from "../../run/state.js";
import { blockCount, type Series } from "../../statistics/series.js";

/** Describes a run together with the column names in its run.json. */
type RunWithStoredColumns = Pick<RunState, "config" | "plan" | "tuning"> & { columns: string[] };

/**
 * Holds a walker's rows, one after another, and names their columns. `sums` has a row for each block. `remainder` has
 * one for each sample that the walker made after its last whole round, to reach its exact share of the sweeps.
 */
interface NamedRows {
  columns: string[];
  sums: Float64Array;
  remainder?: Float64Array;
}

/** Describes a walker as its file has it, with the rows of `series` and `remainder` in the columns of run.json. */
export interface StoredWalker extends Omit<WalkerState, "series"> {
  /** The field `columns` is only a count here, because run.json has the names. */
  series?: Omit<Series, "columns"> & { columns: number };
  /** Holds the columns that were measured but that run.json does not list. */
  added?: NamedRows;
}

/** Names every sum of a block, in order. A column with several entries gives a name such as "gr.like.7" to each. */
export function columnNames(run: Pick<RunState, "config" | "plan" | "tuning">): string[] {
  return columnsOf(tunedCalculation(run), run.plan).flatMap(
    ({ name, labels }) => labels?.map((label) => `${name}.${label}`) ?? name,
  );
}

/** Builds one of the two arrays of `selectColumns`. */
function copyColumns(sources: readonly NamedRows[], field: "sums" | "remainder", wanted: string[]): Float64Array {
  const rowCount = (sources[0][field]?.length ?? 0) / sources[0].columns.length;
  const target = new Float64Array(rowCount * wanted.length).fill(NaN);
  for (const source of sources) {
    const values = source[field];
    if (!values) continue;
    for (const [from, name] of source.columns.entries()) {
      const to = wanted.indexOf(name);
      if (to < 0) continue;
      for (let row = 0; row < rowCount; row++)
        target[row * wanted.length + to] = values[row * source.columns.length + from];
    }
  }
  return target;
}

/** Returns rows with the wanted columns, each taken by name from the source that has it. A column that none has is NaN. */
function selectColumns(sources: readonly NamedRows[], wanted: string[]): NamedRows {
  const [first] = sources;
  if (wanted.join() === first.columns.join()) return first;
  return {
    columns: wanted,
    sums: copyColumns(sources, "sums", wanted),
    ...(first.remainder && { remainder: copyColumns(sources, "remainder", wanted) }),
  };
}

/** Converts a walker to the columns of its run.json, and drops the unused capacity of its series. */
export function storeColumns(walker: WalkerState, run: RunWithStoredColumns): StoredWalker {
  const { series } = walker;
  if (!series) return { ...walker, series };
  const columns = columnNames(run);
  const measured = {
    columns,
    sums: series.sums.subarray(0, blockCount(series) * columns.length),
    remainder: walker.remainder,
  };
  const { sums, remainder } = selectColumns([measured], run.columns);
  const stored = { ...walker, series: { ...series, columns: run.columns.length, sums }, remainder };
  const unlisted = columns.filter((name) => !run.columns.includes(name));
  return unlisted.length > 0 ? { ...stored, added: selectColumns([measured], unlisted) } : stored;
}

/** Converts a stored walker to the columns that this release measures. */
export function restoreColumns({ added, series, ...walker }: StoredWalker, run: RunWithStoredColumns): WalkerState {
  if (!series) return walker;
  const listed = { columns: run.columns, sums: series.sums, remainder: walker.remainder };
  const { sums, remainder } = selectColumns(added ? [listed, added] : [listed], columnNames(run));
  return {
    ...walker,
    series: { ...series, columns: columnsOf(tunedCalculation(run), run.plan), sums },
    ...(remainder && { remainder }),
  };
}
