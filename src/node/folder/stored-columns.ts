import { columnNames } from "../../run/column-names.js";
import type { WalkerState } from "../../run/state.js";
import { blockCount } from "../../statistics/series.js";
import type { Manifest } from "./manifest.js";

/** A walker's blocks and the rows of its remainder, with the names of their columns. */
interface Rows {
  columns: string[];
  sums: Float64Array;
  remainder?: Float64Array;
}

/** A walker whose rows have the columns that run.json lists. Those that a later release measures as well are `added`. */
export interface StoredWalker extends WalkerState {
  added?: Rows;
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

function withRows(walker: WalkerState, { columns, sums, remainder }: Rows): WalkerState {
  const series = walker.series && { ...walker.series, columns: columns.length, sums };
  return { ...walker, series, ...(remainder && { remainder }) };
}

/** The walker in its folder's columns, without the series' spare room. */
export function storeColumns(walker: WalkerState, manifest: Manifest): StoredWalker {
  const { series, remainder } = walker;
  if (!series) return walker;
  const columns = columnNames(manifest);
  const rows = { columns, sums: series.sums.subarray(0, blockCount(series) * series.columns), remainder };
  const added = columns.filter((name) => !manifest.columns.includes(name));
  return {
    ...withRows(walker, gather([rows], manifest.columns)),
    ...(added.length > 0 && { added: gather([rows], added) }),
  };
}

/** The walker in this release's columns. */
export function restoreColumns({ added, ...walker }: StoredWalker, manifest: Manifest): WalkerState {
  const { series, remainder } = walker;
  if (!series) return walker;
  const rows = { columns: manifest.columns, sums: series.sums, remainder };
  return withRows(walker, gather(added ? [rows, added] : [rows], columnNames(manifest)));
}
