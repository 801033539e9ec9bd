export const MOST_BLOCKS = 256;
const FEWEST_BLOCKS = 4;
/** For all series of a run together. */
const MOST_BYTES = 64e6;

/** One walker's blocks, each a row of sums. All hold `blockLength` samples, but for the last, which is open. */
export interface Series {
  columns: number;
  /** When it has this many blocks, neighbours merge. So its memory is bounded. */
  capacity: number;
  blockLength: number;
  samples: number;
  /** Row after row. */
  sums: Float64Array;
}

/** One of so many series. Where they are many and wide, each keeps fewer blocks. */
export function createSeries(columns: number, chains: number = 1): Series {
  let capacity = MOST_BLOCKS;
  while (capacity > FEWEST_BLOCKS && chains * capacity * columns * Float64Array.BYTES_PER_ELEMENT > MOST_BYTES)
    capacity /= 2;
  return { columns, capacity, blockLength: 1, samples: 0, sums: new Float64Array(0) };
}

export function blockCount({ samples, blockLength }: Series): number {
  return Math.ceil(samples / blockLength);
}

/** How many more samples fit in the block that the next one goes to. */
export function roomInBlock({ samples, blockLength }: Series): number {
  return blockLength - (samples % blockLength);
}

/** Adds the sums of some samples, no more than there is room for in the block. */
export function addSamples(series: Series, sums: ArrayLike<number>, samples: number): void {
  const { columns, capacity } = series;
  const start = Math.floor(series.samples / series.blockLength) * columns;
  if (start >= series.sums.length) {
    const grown = new Float64Array(Math.min(2 * start + columns, capacity * columns));
    grown.set(series.sums);
    series.sums = grown;
  }
  for (let column = 0; column < columns; column++) series.sums[start + column] += sums[column];
  series.samples += samples;
  if (series.samples === capacity * series.blockLength) mergeNeighbours(series);
}

function mergeNeighbours(series: Series): void {
  const { columns, capacity, sums } = series;
  for (let row = 0; row < capacity / 2; row++) {
    for (let column = 0; column < columns; column++) {
      sums[row * columns + column] = sums[2 * row * columns + column] + sums[(2 * row + 1) * columns + column];
    }
  }
  sums.fill(0, (capacity / 2) * columns);
  series.blockLength *= 2;
}

/** The blocks that have a column. A run that an earlier release began may have NaN there, in its first blocks or all. */
export function withColumn(all: readonly Series[], column: number): Series[] {
  return all.flatMap((series) => {
    const first = columnOf(series, column).findIndex((value) => !Number.isNaN(value));
    if (first < 0) return [];
    const samples = series.samples - first * series.blockLength;
    return { ...series, samples, sums: series.sums.subarray(first * series.columns) };
  });
}

/** One sum of every block. */
export function columnOf(series: Series, column: number): Float64Array {
  const values = new Float64Array(blockCount(series));
  for (let row = 0; row < values.length; row++) values[row] = series.sums[row * series.columns + column];
  return values;
}

/** A column's sum over all blocks of all series. */
export function totalOf(all: readonly Series[], column: number): number {
  let total = 0;
  for (const series of all) {
    for (let row = 0, rows = blockCount(series); row < rows; row++) total += series.sums[row * series.columns + column];
  }
  return total;
}
