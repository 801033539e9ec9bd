// Names the sums in a block, and finds the position of each in the block's row.

/** A named sum over samples, or a named array of such sums, such as the bins of a histogram. */
export interface Column {
  /** The name is stored in run folders, so it must never change. */
  name: string;
  /** The power of the sample's weight w in each term: 0 for a count, 1 for Σ w x, and 2 for Σ w² x. */
  power: 0 | 1 | 2;
  /** An array has one label for each of its entries. Run folders store the labels too. */
  labels?: readonly number[];
}

/** The address of one sum: the name of a column, or the name of an array together with an index into it. */
export type ColumnEntry = string | readonly [name: string, index: number];

/** Creates one column for each name. All of them hold a single sum, with the given power of the weight. */
export function scalarColumns(power: Column["power"], ...names: string[]): Column[] {
  return names.map((name) => ({ name, power }));
}

/** Counts the sums in a row that has these columns. */
export function rowWidth(columns: readonly Column[]): number {
  return columns.reduce((width, { labels }) => width + (labels?.length ?? 1), 0);
}

/** Returns the position of a sum within its row, counted from 0. */
export function offsetOf(columns: readonly Column[], entry: ColumnEntry): number {
  const name = typeof entry === "string" ? entry : entry[0];
  let offset = typeof entry === "string" ? 0 : entry[1];
  for (const column of columns) {
    if (column.name === name) return offset;
    offset += column.labels?.length ?? 1;
  }
  throw new Error(`The blocks have no column ${name}.`);
}
