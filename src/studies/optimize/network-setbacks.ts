// Judges whether a stretch of steps has made a network worse, and shortens the steps if it has.
//
// A sudden setback shows in the energy. A slow one shows far sooner in the spread of the local energy, which is 0 in an
// eigenstate and which a few hundred samples give to a few percent.
import { clippedEnergies } from "../../optimizer/reconfiguration.js";
import type { Estimate } from "../../statistics/ratio.js";
import { mean, sum } from "../../support/arrays.js";
import { pow, square } from "../../support/portable-math.js";
import { isUsable, type Iteration } from "./iteration.js";

/** A stretch of fewer steps than this is too noisy to be judged, or to judge another by. */
export const MIN_JUDGED_STEPS = 10;
/** An iteration has gone wrong if its energy rose by this many standard errors of the difference. */
const MAX_RISE_IN_ERRORS = 6;
/** It has also gone wrong if its spread is this many times the smallest since the last setback. */
const MAX_SPREAD_RATIO = 1.5;
/** If even shorter steps go wrong, the iteration before may have been good by luck. So each such try widens both limits by this. */
const WIDENING = 1.5;
/** The steps are multiplied by the first factor after a setback, and by the second after any other iteration. */
const STEP_FACTORS = { afterSetback: 0.5, otherwise: 1.1 };
/** Below this many K per atom, a rise or a spread is only rounding. */
const ROUNDING = 1e-4;

/** These sum up the local energies of one step's samples, in K per atom. */
export interface StepEnergies {
  mean: number;
  /** This is their mean distance from the mean. */
  spread: number;
}

export function summarizeStep(localEnergies: readonly number[]): StepEnergies {
  const clipped = clippedEnergies(localEnergies);
  const centre = mean(clipped);
  return { mean: centre, spread: mean(clipped.map((energy) => Math.abs(energy - centre))) };
}

/** Averages over an iteration's steps. The error comes from the differences of neighbours, which a trend hardly affects. */
export function summarizeSteps(steps: readonly StepEnergies[]): { energy: Estimate; spread: number } {
  if (steps.length === 0) return { energy: { mean: 0, error: 0 }, spread: 0 };
  const differences = steps.slice(1).map((step, before) => square(step.mean - steps[before].mean));
  const error = Math.sqrt(sum(differences) / 2 / Math.max(differences.length, 1) / steps.length);
  return {
    energy: { mean: mean(steps.map((step) => step.mean)), error },
    spread: mean(steps.map((step) => step.spread)),
  };
}

/**
 * Returns by how many errors the energy of some steps lies above that of the last iteration that was kept. The error follows
 * from that iteration's noise, since a wild stretch's own large error is no excuse.
 */
function riseInErrors(energy: number, steps: number, earlier: readonly Iteration[]): number {
  const before = earlier.findLast(isUsable);
  if (!before?.steps || before.steps < MIN_JUDGED_STEPS) return 0;
  return (energy - before.energy.mean) / (before.energy.error * Math.sqrt(1 + before.steps / steps) + ROUNDING);
}

/** Returns the smallest spread since the search last went back. Just after that, it is that of the iteration to which it went. */
function smallestSpread(earlier: readonly Iteration[]): number | undefined {
  const lastSetback = earlier.findLastIndex((iteration) => !isUsable(iteration));
  const spreads = earlier.slice(lastSetback + 1).flatMap(({ spread }) => spread ?? []);
  return spreads.length > 0 ? Math.min(...spreads) : earlier.findLast(isUsable)?.spread;
}

/** Returns the share of their usual length that the steps have after some iterations. */
export function stepShareAfter(iterations: readonly Iteration[]): number {
  const { afterSetback, otherwise } = STEP_FACTORS;
  return iterations.reduce((share, { rejected }) => Math.min(share * (rejected ? afterSetback : otherwise), 1), 1);
}

/** Compares some steps with the `earlier` iterations. A search's first iteration is compared with its own first step. */
export function hasGoneWrong(steps: readonly StepEnergies[], earlier: readonly Iteration[]): boolean {
  const setbacksInARow = earlier.length - 1 - earlier.findLastIndex(isUsable);
  const tolerance = pow(WIDENING, Math.max(setbacksInARow - 1, 0));
  const { energy, spread } = summarizeSteps(steps);
  const reference = smallestSpread(earlier) ?? steps[0].spread;
  return (
    riseInErrors(energy.mean, steps.length, earlier) > tolerance * MAX_RISE_IN_ERRORS ||
    spread > tolerance * MAX_SPREAD_RATIO * reference + ROUNDING
  );
}
