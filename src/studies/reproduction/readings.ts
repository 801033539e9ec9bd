// What items read from their runs. Each is missing where the run cannot be trusted, and so is all that follows from it.
import { seriesOf } from "../../run/state.js";
import { chainsOf, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { mean, variance } from "../../support/arrays.js";
import type { Axis } from "../../support/chart.js";
import { formatNumber } from "../../support/format.js";
import { gainOver, objectionTo, quotient } from "../gain.js";
import type { SheetColumn } from "../sheet.js";
import type { Outcome } from "./item.js";

export const ENERGY_AXIS: Axis = { label: "Energy (K per atom)" };

export function errorAxis(sweeps: number): Axis {
  return { label: `Error at M = ${formatNumber(sweeps)} (K per atom)` };
}

export function trustedEnergy({ result }: Outcome): Estimate | undefined {
  return result?.reliable ? result.energy : undefined;
}

/** The energy's error, with its own; or what it would be after so many sweeps, since it falls as 1/√M. */
export function errorAt({ result }: Outcome, sweeps?: number): Estimate | undefined {
  if (!result?.reliable) return undefined;
  const scale = Math.sqrt(result.sweeps / (sweeps ?? result.sweeps));
  return { mean: scale * result.energy.error, error: scale * result.diagnostics.errorOfError };
}

export function squared(ratio: Estimate | undefined): Estimate | undefined {
  return ratio && { mean: ratio.mean ** 2, error: 2 * ratio.mean * ratio.error };
}

/** How many times fewer sweeps a run needs than another. Unlike the gain in time, it does not depend on the program. */
export function gainPerSweep(outcome: Outcome, baseline: Outcome): Estimate | undefined {
  const error = errorAt(baseline, 1);
  return squared(quotient(error, outcome === baseline ? error : errorAt(outcome, 1)));
}

export function gainInTime(outcome: Outcome, baseline: Outcome): Estimate | undefined {
  return gainOver(outcome.result, baseline.result);
}

export function difference(first: Estimate | undefined, second: Estimate | undefined): Estimate | undefined {
  return first && second && { mean: first.mean - second.mean, error: Math.hypot(first.error, second.error) };
}

/** The mean of two or more independent values. */
export function averageOf(values: readonly number[]): Estimate {
  return { mean: mean(values), error: Math.sqrt(variance(values) / values.length) };
}

export function remarks(outcomes: readonly Outcome[]): SheetColumn {
  return { name: "remark", cells: outcomes.map(({ result }) => objectionTo(result)) };
}

/** One count of moves in percent of another. It has no sign problem. */
export function percentage({ run, result }: Outcome, counted: string, tried: string): Estimate | undefined {
  const share = result && estimate(chainsOf(seriesOf(run), counted, tried));
  return share && { mean: 100 * share.mean, error: 100 * share.error };
}
