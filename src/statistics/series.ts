// A walker's blocks: rows of sums in named columns, in bounded memory.
import { offsetOf, widthOf, type Column, type Entry } from "./columns.js";

export const MOST_BLOCKS = 256;
const FEWEST_BLOCKS = 4;
/** For all series of a run together; and for one, which is copied to a thread and back at every turn. */
const MOST_BYTES = 64e6;
const MOST_BYTES_OF_ONE = 2e6;

/**
 * A series that has a distribution of its own, drawn at random, as each twist of a twist average has. What is wanted is
 * then the mean of the series' ratios, and never the ratio of their pooled sums.
 */
export interface Stratum {
  /** What was drawn. */
  label: number[];
  /** A function of that whose mean over all strata is zero, within `controlError`. */
  control: number;
  controlError: number;
}

/** One walker's blocks, each a row of sums. All hold `blockLength` samples, but for the last, which is open. */
export interface Series {
  columns: readonly Column[];
  /** When it has this many blocks, neighbours merge. So its memory is bounded. */
  capacity: number;
  blockLength: number;
  samples: number;
  /** Row after row. */
  sums: Float64Array;
  stratum?: Stratum;
}

/** One of so many series. Where they are many and wide, each keeps fewer blocks. */
export function createSeries(columns: readonly Column[], chains: number = 1): Series {
  let capacity = MOST_BLOCKS;
  const mostBytes = Math.min(MOST_BYTES / chains, MOST_BYTES_OF_ONE);
  while (capacity > FEWEST_BLOCKS && capacity * widthOf(columns) * Float64Array.BYTES_PER_ELEMENT > mostBytes)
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
  const { capacity } = series;
  const width = widthOf(series.columns);
  const start = Math.floor(series.samples / series.blockLength) * width;
  if (start >= series.sums.length) {
    const grown = new Float64Array(Math.min(2 * start + width, capacity * width));
    grown.set(series.sums);
    series.sums = grown;
  }
  for (let column = 0; column < width; column++) series.sums[start + column] += sums[column];
  series.samples += samples;
  if (series.samples === capacity * series.blockLength) mergeNeighbours(series);
}

function mergeNeighbours(series: Series): void {
  const { capacity, sums } = series;
  const width = widthOf(series.columns);
  for (let row = 0; row < capacity / 2; row++) {
    for (let column = 0; column < width; column++) {
      sums[row * width + column] = sums[2 * row * width + column] + sums[(2 * row + 1) * width + column];
    }
  }
  sums.fill(0, (capacity / 2) * width);
  series.blockLength *= 2;
}

/** The blocks that have a column. A run that an earlier release began may have NaN there, in its first blocks or all. */
export function withColumn(all: readonly Series[], name: string): Series[] {
  return all.flatMap((series) => {
    if (!series.columns.some((column) => column.name === name)) return [];
    const first = columnOf(series, name).findIndex((value) => !Number.isNaN(value));
    if (first < 0) return [];
    const samples = series.samples - first * series.blockLength;
    return { ...series, samples, sums: series.sums.subarray(first * widthOf(series.columns)) };
  });
}

/** One sum of every block. */
export function columnOf(series: Series, entry: Entry): Float64Array {
  const [offset, width] = [offsetOf(series.columns, entry), widthOf(series.columns)];
  const values = new Float64Array(blockCount(series));
  for (let row = 0; row < values.length; row++) values[row] = series.sums[row * width + offset];
  return values;
}

/** A column's sum over all blocks of all series. */
export function totalOf(all: readonly Series[], entry: Entry): number {
  let total = 0;
  for (const series of all) {
    const [offset, width] = [offsetOf(series.columns, entry), widthOf(series.columns)];
    for (let row = 0, rows = blockCount(series); row < rows; row++) total += series.sums[row * width + offset];
  }
  return total;
}
