// Derives from a run the quantities that the paper's tables show: energies, errors, gains and shares of moves.
// A quantity is undefined if a run that it depends on cannot be trusted.
import { seriesOf } from "../../methods/state.js";
import { ratioSeriesOf, type Estimate } from "../../statistics/ratio.js";
import { estimateRatio } from "../../statistics/reblocking.js";
import type { Axis } from "../../support/chart.js";
import { formatNumber } from "../../support/format.js";
import { quotient, whyUnusable } from "../gain.js";
import type { ResultsColumn } from "../results-table.js";
import type { FamilySign, InferredError, RunOutcome } from "./item.js";

/** Returns the axis for errors that have been scaled to a number of sweeps, which the paper calls M. */
export function errorAxis(sweeps: number): Axis {
  return { label: `Error at M = ${formatNumber(sweeps)} (K per atom)` };
}

/** Returns a run's energy, in K per atom, if its result is reliable. */
export function trustedEnergy({ result }: RunOutcome): Estimate | undefined {
  return result?.reliable ? result.energy : undefined;
}

/** A result's own error has been divided by the sign already, so it is treated as a noise whose sign is exactly 1. */
const UNIT_SIGN: FamilySign = { sign: { mean: 1, error: 0 } };

function scaled(value: Estimate | undefined, factor: number): Estimate | undefined {
  return value && { mean: factor * value.mean, error: factor * value.error };
}

export function squared(value: Estimate | undefined): Estimate | undefined {
  return value && { mean: value.mean ** 2, error: 2 * value.mean * value.error };
}

/** Subtracts the second of two independent estimates from the first. */
export function difference(first: Estimate | undefined, second: Estimate | undefined): Estimate | undefined {
  return first && second && { mean: first.mean - second.mean, error: Math.hypot(first.error, second.error) };
}

/** Returns the noise that a run would have after one sweep, given that it falls as 1/√M, and the run's family. */
export function precisionPerSweep({ result, inferred }: RunOutcome): InferredError | undefined {
  if (!result || !(inferred || result.reliable)) return undefined;
  const { noise, family } = inferred ?? {
    noise: { mean: result.energy.error, error: result.diagnostics.errorOfError },
    family: UNIT_SIGN,
  };
  const scale = Math.sqrt(result.sweeps);
  return { noise: { mean: scale * noise.mean, error: scale * noise.error }, family };
}

/** Estimates the energy's error after a number of sweeps, in K per atom. By default these are the run's own sweeps. */
export function errorAt(outcome: RunOutcome, sweeps: number = outcome.result?.sweeps ?? 1): Estimate | undefined {
  const precision = precisionPerSweep(outcome);
  return scaled(quotient(precision?.noise, precision?.family.sign), 1 / Math.sqrt(sweeps));
}

/**
 * Divides a run's error by the baseline's, at equal sweeps. Within a family the sign cancels, and need not be known.
 */
export function errorRatio(outcome: RunOutcome, baseline: RunOutcome): Estimate | undefined {
  const numerator = precisionPerSweep(outcome);
  // `quotient` gives exactly 1, with no error, only if it is passed the same object twice.
  const denominator = outcome === baseline ? numerator : precisionPerSweep(baseline);
  if (numerator?.family !== denominator?.family) return quotient(errorAt(outcome, 1), errorAt(baseline, 1));
  return quotient(numerator?.noise, denominator?.noise);
}

/**
 * Returns how many times fewer sweeps a run needs than the baseline. This gain does not depend on the program's speed.
 */
export function gainPerSweep(outcome: RunOutcome, baseline: RunOutcome): Estimate | undefined {
  return squared(errorRatio(baseline, outcome));
}

function sweepsPerSecond({ result }: RunOutcome): number {
  return result ? result.sweeps / result.cpuSeconds : 1;
}

/** Returns how many times less CPU time a run needs than the baseline, for the same error. */
export function gainInTime(outcome: RunOutcome, baseline: RunOutcome): Estimate | undefined {
  return scaled(gainPerSweep(outcome, baseline), sweepsPerSecond(outcome) / sweepsPerSecond(baseline));
}

/** Returns a run's efficiency, 1/(error² × CPU time), in K⁻² s⁻¹. It uses the inferred error if there is one. */
export function outcomeEfficiency(outcome: RunOutcome): Estimate | undefined {
  return scaled(squared(quotient({ mean: 1 }, errorAt(outcome, 1))), sweepsPerSecond(outcome));
}

/** Builds the column that says, for each run, whether its error was inferred or why it cannot be trusted. */
export function remarkColumn(outcomes: readonly RunOutcome[]): ResultsColumn {
  const remarkOn = ({ result, inferred }: RunOutcome): string => {
    if (!inferred) return whyUnusable(result);
    return inferred.family.sign ? "error inferred" : "noise inferred, sign not resolved";
  };
  return { name: "remark", cells: outcomes.map(remarkOn) };
}

/**
 * Returns one column's count of moves as a percentage of another's. Counts have no sign problem, so any run gives it.
 */
export function percentOfMoves(
  { run, result }: RunOutcome,
  countedColumn: string,
  triedColumn: string,
): Estimate | undefined {
  return scaled(result && estimateRatio(ratioSeriesOf(seriesOf(run), countedColumn, triedColumn)), 100);
}
