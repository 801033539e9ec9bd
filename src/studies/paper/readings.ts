// What items read from their runs. Each is missing where the run cannot be trusted, and so is all that follows from it.
import { seriesOf } from "../../methods/state.js";
import { chainsOf, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import type { Axis } from "../../support/chart.js";
import { formatNumber } from "../../support/format.js";
import { objectionTo, quotient } from "../gain.js";
import type { SheetColumn } from "../sheet.js";
import type { Family, Outcome, Precision } from "./item.js";

export function errorAxis(sweeps: number): Axis {
  return { label: `Error at M = ${formatNumber(sweeps)} (K per atom)` };
}

export function trustedEnergy({ result }: Outcome): Estimate | undefined {
  return result?.reliable ? result.energy : undefined;
}

/** A result's own error has the sign in it already. */
const OWN: Family = { sign: { mean: 1, error: 0 } };

function scaled(value: Estimate | undefined, factor: number): Estimate | undefined {
  return value && { mean: factor * value.mean, error: factor * value.error };
}

export function squared(ratio: Estimate | undefined): Estimate | undefined {
  return ratio && { mean: ratio.mean ** 2, error: 2 * ratio.mean * ratio.error };
}

/** What it would be after one sweep, since the noise falls as 1/√M. */
export function precisionOf({ result, inferred }: Outcome): Precision | undefined {
  if (!result || !(inferred || result.reliable)) return undefined;
  const { noise, family } = inferred ?? {
    noise: { mean: result.energy.error, error: result.diagnostics.errorOfError },
    family: OWN,
  };
  const scale = Math.sqrt(result.sweeps);
  return { noise: { mean: scale * noise.mean, error: scale * noise.error }, family };
}

/** The energy's error, with its own; or what it would be after so many sweeps. */
export function errorAt(outcome: Outcome, sweeps: number = outcome.result?.sweeps ?? 1): Estimate | undefined {
  const precision = precisionOf(outcome);
  return scaled(quotient(precision?.noise, precision?.family.sign), 1 / Math.sqrt(sweeps));
}

/** One run's error over another's, at equal sweeps. Within a family the sign drops out. */
export function errorRatio(outcome: Outcome, baseline: Outcome): Estimate | undefined {
  const [top, bottom] = [outcome, baseline].map(precisionOf);
  if (top?.family !== bottom?.family) return quotient(errorAt(outcome, 1), errorAt(baseline, 1));
  return quotient(top?.noise, outcome === baseline ? top?.noise : bottom?.noise);
}

/** How many times fewer sweeps a run needs than another. Unlike the gain in time, it does not depend on the program. */
export function gainPerSweep(outcome: Outcome, baseline: Outcome): Estimate | undefined {
  return squared(errorRatio(baseline, outcome));
}

function sweepsPerSecond({ result }: Outcome): number {
  return result ? result.sweeps / result.cpuSeconds : 1;
}

export function gainInTime(outcome: Outcome, baseline: Outcome): Estimate | undefined {
  return scaled(gainPerSweep(outcome, baseline), sweepsPerSecond(outcome) / sweepsPerSecond(baseline));
}

/** 1/(error² × CPU time), in K⁻² s⁻¹. */
export function efficiencyIn(outcome: Outcome): Estimate | undefined {
  return scaled(squared(quotient({ mean: 1 }, errorAt(outcome, 1))), sweepsPerSecond(outcome));
}

export function difference(first: Estimate | undefined, second: Estimate | undefined): Estimate | undefined {
  return first && second && { mean: first.mean - second.mean, error: Math.hypot(first.error, second.error) };
}

export function remarks(outcomes: readonly Outcome[]): SheetColumn {
  const remarkOn = ({ result, inferred }: Outcome): string =>
    inferred ? (inferred.family.sign ? "error inferred" : "noise inferred, sign not resolved") : objectionTo(result);
  return { name: "remark", cells: outcomes.map(remarkOn) };
}

/** One count of moves in percent of another. It has no sign problem. */
export function percentage({ run, result }: Outcome, counted: string, tried: string): Estimate | undefined {
  const share = result && estimate(chainsOf(seriesOf(run), counted, tried));
  return share && { mean: 100 * share.mean, error: 100 * share.error };
}
