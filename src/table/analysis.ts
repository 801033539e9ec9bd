// The means of a table's columns, with reblocked errors.
import type { Chain, Estimate } from "../statistics/ratio.js";
import { reblock } from "../statistics/reblocking.js";
import { RESOLVED } from "../statistics/thresholds.js";
import { transientLength } from "../statistics/transient.js";
import { sum } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { formatEstimate, formatList, formatTable } from "../support/format.js";
import { parseTable, type NumberTable, type TableOptions } from "./parse.js";

const TABLE_FORMAT_VERSION = 1;

export interface ColumnEstimate extends Estimate {
  errorOfError: number;
  /** In rows. */
  blockLength: number;
  /** The error has a plateau against block length, the start has settled, and the weights do not cancel. */
  reliable: boolean;
}

export interface TableAnalysis {
  formatVersion: number;
  /** Those that were kept. */
  rows: number;
  columns: Record<string, ColumnEstimate>;
  warnings: string[];
}

/** The rows of Σ w x / Σ w. */
function chainOf(values: Float64Array, weights: Float64Array): Chain {
  const numerator = values.map((value, row) => value * weights[row]);
  return { numerator, denominator: weights, blockLength: 1, samples: values.length };
}

/** A column that numbers or times the rows, even if a restart sets it back, never settles and needs no warning. */
function countsRows(values: Float64Array): boolean {
  const steps = values.subarray(1).map((value, row) => value - values[row]);
  if (steps.every((step) => step >= 0) && values.every(Number.isInteger)) return true;
  const rises = steps.reduce((count, step) => count + Number(step > 0), 0);
  return rises >= 0.9 * steps.length && steps.length >= 10;
}

/** Twice a transient's length, for the tail that the noise hides, rounded up; but no more than half of the rows. */
function rowsToDiscard(transient: number, rows: number): number {
  const unit = 10 ** Math.floor(Math.log10(2 * transient));
  return Math.min(Math.ceil((2 * transient) / unit) * unit, Math.floor(rows / 2));
}

export function analyzeTable({ columns, weight, discarded, warnings }: NumberTable): TableAnalysis {
  const rows = columns[0].values.length;
  const ones = new Float64Array(rows).fill(1);
  const weights = weight?.values ?? ones;
  if (!(Math.abs(sum(weights)) > 1e-15 * sum(weights.map(Math.abs))))
    throw new InputError(`the weights in ${weight?.name ?? ""} add up to zero, so there is no mean. Check --weight.`);
  const meanWeight = weights.some((value) => value < 0) ? reblock([chainOf(weights, ones)]) : undefined;
  const isResolved = !meanWeight || Math.abs(meanWeight.mean) > RESOLVED * meanWeight.error;

  const rising: string[] = [];
  const transients = new Map<string, number>();
  const estimates = columns.map((column): [string, ColumnEstimate] => {
    const { name, values } = column;
    const chain = chainOf(values, column === weight ? ones : weights);
    const { mean, error, chosen, plateau } = reblock([chain]);
    const isCounter = countsRows(values);
    const transient = isCounter || !isResolved ? 0 : transientLength(chain);
    if (transient > 0) transients.set(name, transient);
    else if (!plateau && !isCounter) rising.push(name);
    const { errorOfError, blockLength } = chosen;
    return [name, { mean, error, errorOfError, blockLength, reliable: plateau && isResolved && transient === 0 }];
  });
  const doubts: string[] = [];
  if (transients.size > 0) {
    const discard = discarded + rowsToDiscard(Math.max(...transients.values()), rows);
    doubts.push(
      `The start of ${formatList([...transients.keys()], "and")} has not settled, and biases the mean. Leave out the first ${discard} rows: --discard ${discard}.`,
    );
  }
  if (rising.length > 0) {
    doubts.push(
      `The error of ${formatList(rising, "and")} has no plateau against block length, and may be too small. It needs more rows; or, if the start drifts, --discard.`,
    );
  }
  if (!isResolved)
    doubts.push("The weights nearly cancel: their mean is not resolved from zero, so the averages mean nothing yet.");
  return {
    formatVersion: TABLE_FORMAT_VERSION,
    rows,
    columns: Object.fromEntries(estimates),
    warnings: [...warnings, ...doubts],
  };
}

/** Its errors start with the table's name. */
export function analyzeText(name: string, text: string, options: TableOptions): TableAnalysis {
  try {
    return analyzeTable(parseTable(text, options));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`, error.setting) : error;
  }
}

export function describeTable({ rows, columns }: TableAnalysis): string {
  const lines = Object.entries(columns).map(([name, estimate]) => [
    name,
    formatEstimate(estimate).replace(/^(?!−)/, " "),
    String(estimate.blockLength),
    estimate.reliable ? "" : "not reliable",
  ]);
  return `${formatTable([["column", " mean(error)", "rows per block"], ...lines])}\n\n${rows.toLocaleString("en-US")} rows`;
}
