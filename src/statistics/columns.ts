// What a row of sums holds. Nothing else knows a sum's position in its row.

/** A sum over samples, or an array of them. */
export interface Column {
  /** Run folders keep it, so it is for good. */
  name: string;
  /** Of the samples' weight in each term. */
  power: 0 | 1 | 2;
  /** For an array: a label for each entry, which run folders keep too. */
  labels?: readonly number[];
}

/** One sum: a column's name, or that and an index into its array. */
export type Entry = string | readonly [name: string, index: number];

export function columnsNamed(power: Column["power"], ...names: string[]): Column[] {
  return names.map((name) => ({ name, power }));
}

export function widthOf(columns: readonly Column[]): number {
  return columns.reduce((width, { labels }) => width + (labels?.length ?? 1), 0);
}

export function offsetOf(columns: readonly Column[], entry: Entry): number {
  const [name, index] = typeof entry === "string" ? [entry, 0] : entry;
  let offset = index;
  for (const column of columns) {
    if (column.name === name) return offset;
    offset += column.labels?.length ?? 1;
  }
  throw new Error(`The blocks have no column ${name}.`);
}
