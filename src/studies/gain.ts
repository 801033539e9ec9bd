// Ratios of efficiencies, and whether they are significant.
import type { Quoted } from "../run/result/paper-values.js";
import type { Result } from "../run/result/result.js";
import type { Estimate } from "../statistics/ratio.js";

/** A difference counts from this many standard errors on. A table has many rows, so two would be too few. */
export const SIGNIFICANT = 3;
/** In K. A smaller error is rounding, and an efficiency from it is noise. */
const EXACT = 1e-9;

function relativeError({ mean, error = 0 }: Quoted): number {
  return mean === 0 ? 0 : error / Math.abs(mean);
}

/** The quotient of two independent values, if both are known. */
export function quotient(top: Quoted | undefined, bottom: Quoted | undefined): Estimate | undefined {
  if (!top || !bottom) return undefined;
  const mean = top.mean / bottom.mean;
  // A value over itself is exactly 1.
  return { mean, error: top === bottom ? 0 : mean * Math.hypot(relativeError(top), relativeError(bottom)) };
}

/** On which side of a value a positive quotient surely lies, or 0. Its logarithm is what is near to normal. */
export function sideOf(ratio: Estimate, value: number): number {
  const distance = Math.log(ratio.mean / value);
  return Math.abs(distance) > SIGNIFICANT * relativeError(ratio) ? Math.sign(distance) : 0;
}

/** In K⁻² s⁻¹. An error bar that cannot be trusted gives none. */
export function efficiencyOf(result: Result | undefined): Estimate | undefined {
  if (!result?.reliable || result.energy.error < EXACT) return undefined;
  return { mean: result.efficiency, error: result.efficiencyError };
}

/** How many times less CPU time one run needs than another, for the same error. */
export function gainOver(result: Result | undefined, baseline: Result | undefined): Estimate | undefined {
  const efficiency = efficiencyOf(result);
  return quotient(efficiency, result === baseline ? efficiency : efficiencyOf(baseline));
}

/** The energy, unless the sign is too uncertain for it to mean anything. */
export function energyOf(result: Result | undefined): Estimate | undefined {
  return result?.diagnostics.signResolved ? result.energy : undefined;
}

/** Why a run supports no conclusion; empty if it does. */
export function objectionTo(result: Result | undefined): string {
  if (!result) return "no result yet";
  if (!result.diagnostics.signResolved) return "sign not resolved";
  return result.reliable ? "" : "not reliable";
}

/** A combination as tables name it, where a comma would read as a list. */
export function techniqueLabel(technique: string): string {
  return technique.replaceAll(",", "+");
}
