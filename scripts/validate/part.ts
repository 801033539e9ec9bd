// Defines a part of the validation, and the comparisons that all parts share.
import { usualWaveFunction } from "../../src/config/defaults.js";
import { parseSettings } from "../../src/config/parse.js";
import type { Settings } from "../../src/config/schema.js";
import type { Pool } from "../../src/run/pool.js";
import type { Result } from "../../src/run/result/result.js";
import { runIn } from "../../src/run/run.js";
import { MIN_ERROR, type Estimate } from "../../src/statistics/ratio.js";
import { formatEstimate } from "../../src/support/format.js";

/** A row is the outcome of one check. */
export interface Row {
  /** The cells stand between the check's name and its verdict. */
  cells: string[];
  passed: boolean;
}

export interface Check {
  /** The name is the row's first cell. A later run of a check replaces the row that has its name. */
  name: string;
  run(pool: Pool): Row | Promise<Row>;
}

/** The command line passes these options to the calibration. The other parts take none. */
export interface CalibrationOptions {
  /** This calculation is calibrated in place of the usual ones. */
  settings?: Settings;
  seeds: number;
}

/** A part is a list of checks that fill one table in docs/validation/. */
export interface Part {
  header: string[];
  checks(options: CalibrationOptions): Check[];
}

/** Two estimates agree if they lie within this many combined standard errors. */
export const MAX_DEVIATION = 4;

/** Names a row after its settings, as in "fswf, 14 atoms, naive". */
export function rowName(settings: Settings): string {
  const { wavefunction = usualWaveFunction(parseSettings(settings)), atoms = 14, ...rest } = settings;
  const others = Object.entries(rest).map(([name, value]) =>
    name === "technique" ? String(value) : `${name} ${String(value)}`,
  );
  return [wavefunction, `${atoms} atoms`, ...others].join(", ");
}

/** Formats an estimate for a table. A missing estimate gives an empty cell. */
export function estimateCell(estimate: Estimate | undefined): string {
  return estimate ? formatEstimate(estimate) : "";
}

/** Runs a calculation with a fixed seed and number of walkers, so that its row is the same on any machine. */
export function runSeeded(pool: Pool, settings: Settings): Promise<Result> {
  return runIn(pool, { seed: 1, walkers: 4, ...settings });
}

/** A comparison sets one of our estimates against its reference, if there is one. */
export interface Comparison {
  ours: Estimate;
  reference: Estimate | undefined;
}

/**
 * Returns a row whose one cell is the largest deviation among the comparisons. It passes if all of them agree, no error
 * of ours exceeds `maxError`, and all of `results` are reliable.
 */
export function checkAgreement(results: readonly Result[], comparisons: readonly Comparison[], maxError: number): Row {
  const deviations = comparisons.flatMap(({ ours, reference }) =>
    reference ? Math.abs(ours.mean - reference.mean) / (Math.hypot(ours.error, reference.error) || MIN_ERROR) : [],
  );
  const largest = Math.max(...deviations);
  return {
    cells: deviations.length > 0 ? [`${largest.toFixed(1)} σ`] : [],
    passed:
      largest <= MAX_DEVIATION &&
      comparisons.every(({ ours }) => ours.error <= maxError) &&
      results.every(({ reliable }) => reliable),
  };
}

/** Returns a row of `cells`, followed by one cell with the deviations of all `agreements`. It passes if they all do. */
export function joinAgreements(cells: string[], agreements: Row[]): Row {
  return {
    cells: [...cells, agreements.flatMap((agreement) => agreement.cells).join(", ")],
    passed: agreements.every(({ passed }) => passed),
  };
}
