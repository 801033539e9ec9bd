// A walker's blocks as its file keeps them: rows of sums, whose names run.json lists.
import { columnsOf } from "../../model/model.js";
import type { RunState, WalkerState } from "../../run/state.js";
import { blockCount, type Series } from "../../statistics/series.js";
import { tunedConfig } from "../../tuning/tuning.js";

/** A run, and the names of the sums that its folder was started with. */
type Folder = Pick<RunState, "config" | "plan" | "tuning"> & { columns: string[] };

/** A walker's blocks and the rows of its remainder, with the names of their sums. */
interface Rows {
  columns: string[];
  sums: Float64Array;
  remainder?: Float64Array;
}

/** A walker whose rows have the sums that run.json lists. Those that a later release, or a longer path than was foreseen, measures as well are `added`. */
export interface StoredWalker extends Omit<WalkerState, "series"> {
  series?: Omit<Series, "columns"> & { columns: number };
  added?: Rows;
}

/** A name for every sum of a block, in order. */
export function columnNames(run: Pick<RunState, "config" | "plan" | "tuning">): string[] {
  return columnsOf(tunedConfig(run), run.plan).flatMap(
    ({ name, labels }) => labels?.map((label) => `${name}.${label}`) ?? name,
  );
}

/** Rows with the wanted columns, each taken by its name from whichever part has it. A sum that was not kept is NaN. */
function gather(parts: readonly Rows[], columns: string[]): Rows {
  const table = (kind: "sums" | "remainder"): Float64Array => {
    const rows = (parts[0][kind]?.length ?? 0) / parts[0].columns.length;
    const values = new Float64Array(rows * columns.length).fill(NaN);
    for (const { columns: names, [kind]: source } of parts) {
      names.forEach((name, from) => {
        const to = columns.indexOf(name);
        for (let row = 0; source && to >= 0 && row < rows; row++)
          values[row * columns.length + to] = source[row * names.length + from];
      });
    }
    return values;
  };
  if (columns.join() === parts[0].columns.join()) return parts[0];
  return { columns, sums: table("sums"), ...(parts[0].remainder && { remainder: table("remainder") }) };
}

/** The walker in its folder's columns, without the series' spare room. */
export function storeColumns(walker: WalkerState, folder: Folder): StoredWalker {
  const { series } = walker;
  if (!series) return { ...walker, series };
  const columns = columnNames(folder);
  const rows = {
    columns,
    sums: series.sums.subarray(0, blockCount(series) * columns.length),
    remainder: walker.remainder,
  };
  const { sums, remainder } = gather([rows], folder.columns);
  const added = columns.filter((name) => !folder.columns.includes(name));
  const stored = { ...walker, series: { ...series, columns: folder.columns.length, sums }, remainder };
  return added.length > 0 ? { ...stored, added: gather([rows], added) } : stored;
}

/** The walker in this release's columns. */
export function restoreColumns({ added, series, ...walker }: StoredWalker, folder: Folder): WalkerState {
  if (!series) return walker;
  const rows = { columns: folder.columns, sums: series.sums, remainder: walker.remainder };
  const { sums, remainder } = gather(added ? [rows, added] : [rows], columnNames(folder));
  return {
    ...walker,
    series: { ...series, columns: columnsOf(tunedConfig(folder), folder.plan), sums },
    ...(remainder && { remainder }),
  };
}
