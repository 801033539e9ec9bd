// Compares the efficiencies of runs, and judges whether a ratio is significant.
import type { Quoted } from "../run/result/paper-values.js";
import type { Result } from "../run/result/result.js";
import type { Estimate } from "../statistics/ratio.js";

/** A difference is significant beyond this many standard errors. A table has many rows, so two would be too few. */
export const SIGNIFICANT_DEVIATIONS = 3;
/** An error below this many K is only rounding, so an efficiency computed from it would be noise. */
const ROUNDING_ERROR = 1e-9;

function relativeError({ mean, error = 0 }: Quoted): number {
  return mean === 0 ? 0 : error / Math.abs(mean);
}

/** Divides two independent values and propagates their errors. It returns nothing unless both are known. */
export function quotient(numerator: Quoted | undefined, denominator: Quoted | undefined): Estimate | undefined {
  if (!numerator || !denominator) return undefined;
  const mean = numerator.mean / denominator.mean;
  // A value divided by itself is exactly 1, with no error.
  return {
    mean,
    error: numerator === denominator ? 0 : mean * Math.hypot(relativeError(numerator), relativeError(denominator)),
  };
}

/**
 * Returns 1 if a positive ratio is significantly above a value, −1 if it is significantly below, and 0 otherwise.
 * It compares logarithms, since the logarithm of a ratio is closer to normally distributed.
 */
export function significantSide(ratio: Estimate, value: number): number {
  const logDistance = Math.log(ratio.mean / value);
  return Math.abs(logDistance) > SIGNIFICANT_DEVIATIONS * relativeError(ratio) ? Math.sign(logDistance) : 0;
}

/** Returns 1/(error² × CPU time) in K⁻² s⁻¹, unless the error bar cannot be trusted or is only rounding. */
export function efficiencyOf(result: Result | undefined): Estimate | undefined {
  if (!result?.reliable || result.energy.error < ROUNDING_ERROR) return undefined;
  return { mean: result.efficiency, error: result.efficiencyError };
}

/** Returns how many times less CPU time a run needs than the baseline does, for the same error. */
export function gainOver(result: Result | undefined, baseline: Result | undefined): Estimate | undefined {
  const efficiency = efficiencyOf(result);
  return quotient(efficiency, result === baseline ? efficiency : efficiencyOf(baseline));
}

/** Returns the energy in K per atom, unless the sign is too uncertain for it to mean anything. */
export function resolvedEnergy(result: Result | undefined): Estimate | undefined {
  return result?.diagnostics.signResolved ? result.energy : undefined;
}

/** Says why no conclusion can be drawn from a run. It returns the empty string for a usable run. */
export function whyUnusable(result: Result | undefined): string {
  if (!result) return "no result yet";
  if (!result.diagnostics.signResolved) return "sign not resolved";
  return result.reliable ? "" : "not reliable";
}

/** Writes a combination of techniques with plus signs, since in a table a comma would read as a list. */
export function techniqueLabel(technique: string): string {
  return technique.replaceAll(",", "+");
}
