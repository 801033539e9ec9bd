// Stores a walker's samples as a series of blocks, in memory that stays bounded however long the walker runs.
//
// A block is a row of sums over successive samples. When the series is full, each pair of neighbouring blocks is
// added into one, and the block length doubles. No sample is lost, and the error analysis needs long blocks anyway.
import { offsetOf, rowWidth, type Column, type ColumnEntry } from "./columns.js";

/** The largest capacity of a series, in blocks. */
export const MAX_BLOCKS = 256;
const MIN_CAPACITY = 4;
/** All the series of a run together take at most this much memory. */
const MAX_BYTES_PER_RUN = 64e6;
/** One series takes at most this much memory, because it is copied to a thread and back at every turn. */
const MAX_BYTES_PER_SERIES = 2e6;

/**
 * Marks a series that samples a distribution of its own, which was drawn at random. Each twist of a twist average is
 * such a stratum. The answer is then the mean of the strata's ratios, and never the ratio of their pooled sums.
 */
export interface Stratum {
  /** The values that were drawn, such as the components of the twist. */
  label: number[];
  /** A control variate: a function of the label whose mean over all possible strata is zero. */
  control: number;
  /** The standard error to which that mean is known to be zero. */
  controlError: number;
}

/** The blocks of one walker. Each holds `blockLength` samples, except the last, which may still be filling. */
export interface Series {
  columns: readonly Column[];
  /** When this many blocks are full, neighbouring blocks merge in pairs. */
  capacity: number;
  blockLength: number;
  /** The number of samples in all blocks together. */
  samples: number;
  /** The blocks' rows, one after another. The array may have unused room at its end. */
  sums: Float64Array;
  stratum?: Stratum;
}

/** Creates an empty series of blocks. Its capacity shrinks until it fits in 2 MB, and those of all walkers in 64 MB. */
export function createSeries(columns: readonly Column[], walkerCount: number = 1): Series {
  const maxBytes = Math.min(MAX_BYTES_PER_RUN / walkerCount, MAX_BYTES_PER_SERIES);
  const bytesPerBlock = rowWidth(columns) * Float64Array.BYTES_PER_ELEMENT;
  let capacity = MAX_BLOCKS;
  while (capacity > MIN_CAPACITY && capacity * bytesPerBlock > maxBytes) capacity /= 2;
  return { columns, capacity, blockLength: 1, samples: 0, sums: new Float64Array(0) };
}

/** Counts the blocks of a series, including a last one that is only partly filled. */
export function blockCount({ samples, blockLength }: Series): number {
  return Math.ceil(samples / blockLength);
}

/** Returns how many more samples fit in the block that is being filled. */
export function roomInBlock({ samples, blockLength }: Series): number {
  return blockLength - (samples % blockLength);
}

/** Adds a row of sums over `samples` samples to the block that is being filled. The samples must fit in that block. */
export function addSamples(series: Series, sums: ArrayLike<number>, samples: number): void {
  const { capacity } = series;
  const width = rowWidth(series.columns);
  const rowStart = Math.floor(series.samples / series.blockLength) * width;
  if (rowStart >= series.sums.length) {
    const grown = new Float64Array(Math.min(2 * rowStart + width, capacity * width));
    grown.set(series.sums);
    series.sums = grown;
  }
  for (let column = 0; column < width; column++) series.sums[rowStart + column] += sums[column];
  series.samples += samples;
  if (series.samples === capacity * series.blockLength) doubleBlockLength(series);
}

/** Adds the blocks of a full series in pairs, which frees half of its rows. */
function doubleBlockLength(series: Series): void {
  const { capacity, sums } = series;
  const width = rowWidth(series.columns);
  for (let row = 0; row < capacity / 2; row++) {
    for (let column = 0; column < width; column++) {
      sums[row * width + column] = sums[2 * row * width + column] + sums[(2 * row + 1) * width + column];
    }
  }
  sums.fill(0, (capacity / 2) * width);
  series.blockLength *= 2;
}

/**
 * Keeps only the blocks in which a column was measured. A run that was begun by a release without that column has NaN
 * there, either in its first blocks or in all of them.
 */
export function blocksWithColumn(allSeries: readonly Series[], name: string): Series[] {
  return allSeries.flatMap((series) => {
    if (!series.columns.some((column) => column.name === name)) return [];
    const firstMeasured = columnValues(series, name).findIndex((value) => !Number.isNaN(value));
    if (firstMeasured < 0) return [];
    const samples = series.samples - firstMeasured * series.blockLength;
    return { ...series, samples, sums: series.sums.subarray(firstMeasured * rowWidth(series.columns)) };
  });
}

/** Returns the value of one sum in each block of a series. */
export function columnValues(series: Series, entry: ColumnEntry): Float64Array {
  const offset = offsetOf(series.columns, entry);
  const width = rowWidth(series.columns);
  const values = new Float64Array(blockCount(series));
  for (let row = 0; row < values.length; row++) values[row] = series.sums[row * width + offset];
  return values;
}

/** Adds up one sum over all blocks of all the series. */
export function columnTotal(allSeries: readonly Series[], entry: ColumnEntry): number {
  let total = 0;
  for (const series of allSeries) {
    const offset = offsetOf(series.columns, entry);
    const width = rowWidth(series.columns);
    const rows = blockCount(series);
    for (let row = 0; row < rows; row++) total += series.sums[row * width + offset];
  }
  return total;
}
