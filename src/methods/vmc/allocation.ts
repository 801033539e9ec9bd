// Shares the work of `auto` among the configurations R. With t sweeps for each independent sign, a group of M sweeps adds
// a variance of about (Ω² + 2t/M)² at a cost of M. So the best group has M ≈ 2t/Ω², and the best probability of getting
// one goes as √(variance/cost). Both depend on R alone, so weighting a group by 1/probability keeps the sums exact.
import { clamp } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import { jsdGuideWeight, type JsdGuide } from "./jsd-guide.js";
import type { Candidate } from "./sign-forecast.js";

export interface Allocation {
  /** Ω(R) is expected to be this factor times the kernel's forecast. */
  forecastScale: number;
  /** The uncertainty of that expectation. */
  forecastError: number;
  /** The time t above: the shadows' sweeps for each independent sign. */
  signTime: number;
  /** Every group's size M is chosen to make M Ω² equal to this. */
  sizeTimesSignSquared: number;
  longestGroup: number;
  /** The sweeps from one candidate R to the next. */
  candidateSpacing: number;
  /** This factor turns a candidate's √(variance/cost) into its probability of getting a group. */
  selectionScale: number;
}

/** Returns the expected Ω² of a candidate. */
export function expectedSignSquared(
  { forecastScale, forecastError }: Pick<Allocation, "forecastScale" | "forecastError">,
  { forecast }: Candidate,
): number {
  return Math.min(square(forecastScale * forecast) + square(forecastError), 1);
}

/** Returns a candidate's group size, and the probability that it gets the group. */
export function allocate(
  allocation: Allocation,
  guide: JsdGuide,
  candidate: Candidate,
): { size: number; probability: number } {
  const { signTime, sizeTimesSignSquared, longestGroup, selectionScale } = allocation;
  const signSquared = expectedSignSquared(allocation, candidate);
  const size = clamp(sizeTimesSignSquared / signSquared, 1, longestGroup);
  const deserved =
    (selectionScale * jsdGuideWeight(guide, candidate.logDeterminant) * (signSquared + (2 * signTime) / size)) /
    Math.sqrt(size);
  // A candidate that deserves more than one group gets a longer one.
  return {
    size: Math.round(Math.min(size * Math.sqrt(Math.max(deserved, 1)), longestGroup)),
    probability: Math.min(deserved, 1),
  };
}
