// Judges the paper's claims by this program's runs. Each kind of claim has a statistical test of its own.
import type { Quoted } from "../../run/result/paper-values.js";
import { chiSquaredToSigmas } from "../../statistics/diagnostics.js";
import type { Estimate } from "../../statistics/ratio.js";
import { SIGNIFICANT_DEVIATIONS, significantSide } from "../gain.js";
import { describeQuoted } from "../results-table.js";

export type Verdict = "agrees" | "differs" | "cannot tell";

/** A finding is one claim of the paper, with the verdict of the runs and the numbers behind that verdict. */
export interface Finding {
  claim: string;
  verdict: Verdict;
  evidence: string;
  /** If the errors are too large to tell, the runs must be this many times as long, provided their values hold. */
  lengthening?: number;
}

/** A forecast treats a smaller relative distance from a threshold as this one, so that it stays finite. */
const MIN_RELATIVE_DISTANCE = 0.1;
/** A gain must reach this factor to be worth having. */
const WORTHWHILE_GAIN = 2;
/** A round figure in the paper stands for anything within this factor of it. */
const ROUND_FIGURE_FACTOR = 1.5;

/** Forecasts how many times as long the runs must be for a ratio to differ significantly from a threshold. */
function lengtheningToResolve({ mean, error }: Estimate, threshold: number): number {
  const logDistance = Math.max(Math.abs(Math.log(mean / threshold)), MIN_RELATIVE_DISTANCE);
  return ((SIGNIFICANT_DEVIATIONS * error) / mean / logDistance) ** 2;
}

/** Creates a finding, which keeps the forecast only if its verdict is open. */
function createFinding(claim: string, verdict: Verdict, evidence: string, lengthening: number): Finding {
  return { claim, verdict, evidence, ...(verdict === "cannot tell" && { lengthening: Math.max(lengthening, 1) }) };
}

/** Turns the side of a threshold on which a value significantly lies into a verdict on the claim that it is above. */
function verdictForSide(side: number): Verdict {
  if (side === 0) return "cannot tell";
  return side > 0 ? "agrees" : "differs";
}

/** Creates the finding for a claim whose runs gave no value that can be trusted. */
export function cannotTell(claim: string): Finding {
  return { claim, verdict: "cannot tell", evidence: "It needs runs whose sign is resolved and whose error holds." };
}

/**
 * Tests a value that the paper gives. Ours agrees only if its error is within `maxError`, as a wide bar fits anything.
 */
export function equals(claim: string, ours: Estimate | undefined, theirs: Quoted, maxError: number): Finding {
  if (!ours) return cannotTell(claim);
  const errorsApart = Math.abs(ours.mean - theirs.mean) / Math.hypot(ours.error, theirs.error ?? 0);
  const verdict = errorsApart > SIGNIFICANT_DEVIATIONS ? "differs" : ours.error <= maxError ? "agrees" : "cannot tell";
  const evidence = `${describeQuoted(ours)} against the paper's ${describeQuoted(theirs)}: ${errorsApart.toFixed(1)} errors apart.`;
  return createFinding(claim, verdict, evidence, (ours.error / maxError) ** 2);
}

/** Tests the claim that a difference is positive. `label` names the difference in the evidence. */
export function isPositive(claim: string, label: string, ours: Estimate | undefined): Finding {
  if (!ours) return cannotTell(claim);
  const side = Math.abs(ours.mean) > SIGNIFICANT_DEVIATIONS * ours.error ? Math.sign(ours.mean) : 0;
  const distance = Math.max(Math.abs(ours.mean), MIN_RELATIVE_DISTANCE * ours.error);
  const lengthening = ((SIGNIFICANT_DEVIATIONS * ours.error) / distance) ** 2;
  return createFinding(claim, verdictForSide(side), `${label}: ${describeQuoted(ours)}.`, lengthening);
}

/** Tests the claim that a ratio is above 1. `label` names the ratio in the evidence. */
export function exceedsOne(claim: string, label: string, ratio: Estimate | undefined): Finding {
  if (!ratio) return cannotTell(claim);
  const evidence = `${label}: ${describeQuoted(ratio)}.`;
  return createFinding(claim, verdictForSide(significantSide(ratio, 1)), evidence, lengtheningToResolve(ratio, 1));
}

/**
 * Tests the claim that none of several gains is above 1. The runs differ from it if any gain is significantly above 1.
 * They agree with it if every gain is significantly below `WORTHWHILE_GAIN`.
 */
export function gainsNothing(claim: string, label: string, gains: readonly (Estimate | undefined)[]): Finding {
  const known = gains.filter((gain) => gain !== undefined);
  const evidence = `${label}: ${gains.map(describeQuoted).join(", ")}.`;
  if (known.some((gain) => significantSide(gain, 1) > 0)) return { claim, verdict: "differs", evidence };
  if (known.length < gains.length) return cannotTell(claim);
  const verdict = known.every((gain) => significantSide(gain, WORTHWHILE_GAIN) < 0) ? "agrees" : "cannot tell";
  const lengthenings = known.map((gain) =>
    Math.min(lengtheningToResolve(gain, WORTHWHILE_GAIN), gain.mean > 1 ? lengtheningToResolve(gain, 1) : Infinity),
  );
  return createFinding(claim, verdict, evidence, Math.max(...lengthenings));
}

/** Tests the claim that a model fits the data, by the fit's χ². */
export function passesChiSquared(claim: string, chiSquared: number, degreesOfFreedom: number): Finding {
  const verdict = chiSquaredToSigmas(chiSquared, degreesOfFreedom) > SIGNIFICANT_DEVIATIONS ? "differs" : "agrees";
  return { claim, verdict, evidence: `χ² = ${chiSquared.toFixed(1)} for ${degreesOfFreedom} degrees of freedom.` };
}

/** Tests a positive round figure that the paper gives without an error. */
export function isRoughly(claim: string, ours: Estimate | undefined, theirs: number): Finding {
  if (!ours || ours.mean <= 0) return cannotTell(claim);
  const low = theirs / ROUND_FIGURE_FACTOR;
  const high = theirs * ROUND_FIGURE_FACTOR;
  const isOutside = significantSide(ours, low) < 0 || significantSide(ours, high) > 0;
  const isInside = significantSide(ours, low) > 0 && significantSide(ours, high) < 0;
  const verdict = isOutside ? "differs" : isInside ? "agrees" : "cannot tell";
  const evidence = `${describeQuoted(ours)} against the paper's round ${theirs}, which stands for a factor of ${ROUND_FIGURE_FACTOR} either way.`;
  return createFinding(claim, verdict, evidence, lengtheningToResolve(ours, ours.mean > theirs ? high : low));
}
