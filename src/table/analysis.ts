// Computes the mean of each column of a table, with its reblocked error and any reason to doubt it.
import { MIN_WEIGHT_SIGMAS, type Estimate, type RatioSeries } from "../statistics/ratio.js";
import { reblock } from "../statistics/reblocking.js";
import { transientLength } from "../statistics/transient.js";
import { sum } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { formatEstimate, formatList } from "../support/format.js";
import { formatTable } from "../support/text-table.js";
import { tableFromArrays, type NumberTable } from "./columns.js";
import type { TableOptions } from "./options.js";
import { parseTable } from "./parse.js";

/** The version of the JSON that an analysis is written as. */
const TABLE_FORMAT_VERSION = 1;

export interface ColumnEstimate extends Estimate {
  errorOfError: number;
  /** The number of rows in each of the blocks that give the error. */
  blockLength: number;
  /** Whether the error has a plateau against block length, the start has settled, and the weights do not cancel. */
  reliable: boolean;
}

export interface TableAnalysis {
  formatVersion: number;
  /** The number of rows that were averaged, which excludes the discarded ones. */
  rows: number;
  columns: Record<string, ColumnEstimate>;
  warnings: string[];
}

/** Builds the series for the weighted mean Σ w x / Σ w, in which each row is one block. */
function weightedSeries(values: Float64Array, weights: Float64Array): RatioSeries {
  const numerator = values.map((value, row) => value * weights[row]);
  return { numerator, denominator: weights, blockLength: 1, samples: values.length };
}

/**
 * Tells whether a column counts steps or time: it holds integers that never fall, or it rises in nine rows out of ten,
 * which allows for restarts. Such a column never settles, so a warning about it would only be noise.
 */
function isCounter(values: Float64Array): boolean {
  const steps = values.subarray(1).map((value, row) => value - values[row]);
  if (steps.every((step) => step >= 0) && values.every(Number.isInteger)) return true;
  const rises = steps.reduce((count, step) => count + Number(step > 0), 0);
  return rises >= 0.9 * steps.length && steps.length >= 10;
}

/**
 * Returns how many rows to discard for a transient. The noise hides a transient's tail, so this is twice its length,
 * rounded up to one significant digit. It is never more than half of the rows.
 */
function rowsToDiscard(transientRows: number, rows: number): number {
  const roundingUnit = 10 ** Math.floor(Math.log10(2 * transientRows));
  return Math.min(Math.ceil((2 * transientRows) / roundingUnit) * roundingUnit, Math.floor(rows / 2));
}

/** Estimates the weighted mean of every column. The column of weights itself gets its plain mean. */
export function analyzeTable({ columns, weight, discarded, warnings }: NumberTable): TableAnalysis {
  const rows = columns[0].values.length;
  const ones = new Float64Array(rows).fill(1);
  const weights = weight?.values ?? ones;
  if (!(Math.abs(sum(weights)) > 1e-15 * sum(weights.map(Math.abs))))
    throw new InputError(`the weights in ${weight?.name ?? ""} add up to zero, so there is no mean. Check --weight.`);
  const meanWeight = weights.some((value) => value < 0) ? reblock([weightedSeries(weights, ones)]) : undefined;
  const weightsCancel = meanWeight !== undefined && !(Math.abs(meanWeight.mean) > MIN_WEIGHT_SIGMAS * meanWeight.error);

  const estimates = new Map<string, ColumnEstimate>();
  const transientRowsByName = new Map<string, number>();
  const namesWithoutPlateau: string[] = [];
  for (const column of columns) {
    const { name, values } = column;
    const series = weightedSeries(values, column === weight ? ones : weights);
    const { mean, error, chosen, plateau } = reblock([series]);
    const countsSteps = isCounter(values);
    const transientRows = countsSteps || weightsCancel ? 0 : transientLength(series);
    if (transientRows > 0) transientRowsByName.set(name, transientRows);
    else if (!plateau && !countsSteps) namesWithoutPlateau.push(name);
    const reliable = plateau && !weightsCancel && transientRows === 0;
    estimates.set(name, { mean, error, errorOfError: chosen.errorOfError, blockLength: chosen.blockLength, reliable });
  }

  const doubts: string[] = [];
  if (transientRowsByName.size > 0) {
    const discard = discarded + rowsToDiscard(Math.max(...transientRowsByName.values()), rows);
    doubts.push(
      `The start of ${formatList([...transientRowsByName.keys()], "and")} has not settled, and biases the mean. Leave out the first ${discard} rows: --discard ${discard}.`,
    );
  }
  if (namesWithoutPlateau.length > 0) {
    doubts.push(
      `The error of ${formatList(namesWithoutPlateau, "and")} has no plateau against block length, and may be too small. It needs more rows; or, if the start drifts, --discard.`,
    );
  }
  if (weightsCancel)
    doubts.push("The weights nearly cancel: their mean is not resolved from zero, so the averages mean nothing yet.");
  return {
    formatVersion: TABLE_FORMAT_VERSION,
    rows,
    columns: Object.fromEntries(estimates),
    warnings: [...warnings, ...doubts],
  };
}

/** Reads and analyses a table, and puts its name in front of any refusal. */
function analyzeNamed(name: string, read: () => NumberTable): TableAnalysis {
  try {
    return analyzeTable(read());
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`, error.setting) : error;
  }
}

/** Analyses a table that is given as text. A refusal starts with `name`, which is usually the file's path. */
export function analyzeText(name: string, text: string, options: TableOptions): TableAnalysis {
  return analyzeNamed(name, () => parseTable(text, options));
}

/** Analyses a table that is given as one or more named arrays of the same length. A refusal starts with `name`. */
export function analyzeArrays(
  name: string,
  arrays: Record<string, ArrayLike<number>>,
  options: TableOptions,
): TableAnalysis {
  return analyzeNamed(name, () => tableFromArrays(arrays, options));
}

/** Formats an analysis for the terminal, with one line for each column. */
export function describeTable({ rows, columns }: TableAnalysis): string {
  const lines = Object.entries(columns).map(([name, estimate]) => [
    name,
    // A space in place of a minus sign keeps the digits aligned.
    formatEstimate(estimate).replace(/^(?!−)/, " "),
    String(estimate.blockLength),
    estimate.reliable ? "" : "not reliable",
  ]);
  return `${formatTable([["column", " mean(error)", "rows per block"], ...lines])}\n\n${rows.toLocaleString("en-US")} rows`;
}
