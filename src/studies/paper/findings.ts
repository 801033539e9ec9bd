// The paper's statements, judged by our runs.
import type { Quoted } from "../../run/result/paper-values.js";
import { chiSquaredDeviates } from "../../statistics/diagnostics.js";
import type { Estimate } from "../../statistics/ratio.js";
import { sideOf, SIGNIFICANT } from "../gain.js";
import { describeQuoted } from "../sheet.js";

export type Verdict = "agrees" | "differs" | "cannot tell";

/** A statement of the paper, and what our runs say to it. */
export interface Finding {
  claim: string;
  verdict: Verdict;
  evidence: string;
  /** If the errors are too large to tell: how many times as long the runs must be, should their values hold. */
  lengthening?: number;
}

/** A quotient that lies nearer than this share to a threshold is as good as on it. */
const NEGLIGIBLE = 0.1;

/** Until a quotient is surely on its side of a threshold. */
function lengtheningFor({ mean, error }: Estimate, threshold: number): number {
  return ((SIGNIFICANT * error) / mean / Math.max(Math.abs(Math.log(mean / threshold)), NEGLIGIBLE)) ** 2;
}

function judged(claim: string, verdict: Verdict, evidence: string, lengthening: number): Finding {
  return { claim, verdict, evidence, ...(verdict === "cannot tell" && { lengthening: Math.max(lengthening, 1) }) };
}

export function cannotTell(claim: string): Finding {
  return { claim, verdict: "cannot tell", evidence: "It needs runs whose sign is resolved and whose error holds." };
}

/** The paper gives a value. Ours agrees only if its error is below `resolution`: a wide bar agrees with anything. */
export function equals(claim: string, ours: Estimate | undefined, theirs: Quoted, resolution: number): Finding {
  if (!ours) return cannotTell(claim);
  const deviates = Math.abs(ours.mean - theirs.mean) / Math.hypot(ours.error, theirs.error ?? 0);
  const verdict = deviates > SIGNIFICANT ? "differs" : ours.error <= resolution ? "agrees" : "cannot tell";
  const evidence = `${describeQuoted(ours)} against the paper's ${describeQuoted(theirs)}: ${deviates.toFixed(1)} errors apart.`;
  return judged(claim, verdict, evidence, (ours.error / resolution) ** 2);
}

/** The paper says that a difference is positive. */
export function isPositive(claim: string, what: string, ours: Estimate | undefined): Finding {
  if (!ours) return cannotTell(claim);
  const isClear = Math.abs(ours.mean) > SIGNIFICANT * ours.error;
  const verdict = isClear ? (ours.mean > 0 ? "agrees" : "differs") : "cannot tell";
  const gap = Math.max(Math.abs(ours.mean), NEGLIGIBLE * ours.error);
  return judged(claim, verdict, `${what}: ${describeQuoted(ours)}.`, ((SIGNIFICANT * ours.error) / gap) ** 2);
}

/** The paper says that a quotient is above 1. */
export function exceedsOne(claim: string, what: string, ratio: Estimate | undefined): Finding {
  if (!ratio) return cannotTell(claim);
  const verdict = (["differs", "cannot tell", "agrees"] as const)[sideOf(ratio, 1) + 1];
  return judged(claim, verdict, `${what}: ${describeQuoted(ratio)}.`, lengtheningFor(ratio, 1));
}

/** A gain below this is not worth the name. */
const SIZEABLE = 2;

/** The paper says that none of some quotients is above 1. It takes all of them to agree, and one to differ. */
export function gainsNothing(claim: string, what: string, ratios: readonly (Estimate | undefined)[]): Finding {
  const known = ratios.filter((ratio) => ratio !== undefined);
  const evidence = `${what}: ${ratios.map(describeQuoted).join(", ")}.`;
  if (known.some((ratio) => sideOf(ratio, 1) > 0)) return { claim, verdict: "differs", evidence };
  if (known.length < ratios.length) return cannotTell(claim);
  const verdict = known.every((ratio) => sideOf(ratio, SIZEABLE) < 0) ? "agrees" : "cannot tell";
  const needs = known.map((ratio) =>
    Math.min(lengtheningFor(ratio, SIZEABLE), ratio.mean > 1 ? lengtheningFor(ratio, 1) : Infinity),
  );
  return judged(claim, verdict, evidence, Math.max(...needs));
}

/** The paper says that a model holds. */
export function passesChiSquared(claim: string, chiSquared: number, freedom: number): Finding {
  const verdict = chiSquaredDeviates(chiSquared, freedom) > SIGNIFICANT ? "differs" : "agrees";
  return { claim, verdict, evidence: `χ² = ${chiSquared.toFixed(1)} for ${freedom} degrees of freedom.` };
}

/** A round figure stands for anything within this factor of it. */
const ROUGHLY = 1.5;

/** The paper gives a round figure with no error. */
export function isRoughly(claim: string, ours: Estimate | undefined, theirs: number): Finding {
  if (!ours || ours.mean <= 0) return cannotTell(claim);
  const [toLowest, toHighest] = [sideOf(ours, theirs / ROUGHLY), sideOf(ours, theirs * ROUGHLY)];
  const verdict = toLowest < 0 || toHighest > 0 ? "differs" : toLowest > 0 && toHighest < 0 ? "agrees" : "cannot tell";
  const evidence = `${describeQuoted(ours)} against the paper's round ${theirs}, which stands for a factor of ${ROUGHLY} either way.`;
  return judged(
    claim,
    verdict,
    evidence,
    lengtheningFor(ours, ours.mean > theirs ? theirs * ROUGHLY : theirs / ROUGHLY),
  );
}
