// Records what each iteration of a search measured, and decides whether the search can use it.
import { systemOf } from "../../config/calculation.js";
import { orderOf } from "../../estimators/structure-factor.js";
import type { Estimate } from "../../statistics/ratio.js";
import { sum } from "../../support/arrays.js";
import { parametersOf, type ParameterValues } from "../../wavefunctions/factors/list.js";
import { shapedLike, unitsOf, type ByParameter } from "../../wavefunctions/parameter-vector.js";
import { SIGNIFICANT_DEVIATIONS } from "../gain.js";
import { objectiveOf, type Goal } from "./objective.js";
import type { ShortRun } from "./short-runs.js";

/** A crystal has melted, in some walkers at least, when its order parameter has fallen below this fraction. */
const MELTED_ORDER_FRACTION = 0.6;
/** The energy that a search has reached is averaged over this many iterations. */
const RECENT_ITERATIONS = 5;
/** After this many rejections in a row, the energy before them was probably low by luck, so the next step is kept. */
const MAX_REJECTIONS_IN_A_ROW = 2;

/** An iteration is one short run at fixed parameters, with the energy and the gradient that it measured. */
export interface Iteration {
  parameters: ParameterValues;
  /** The energy is in K per atom. */
  energy: Estimate;
  sign: Estimate;
  /** This is μ, in K per atom, if the search lowers E − μ ln sign instead of E. */
  signCost?: number;
  /** This is the derivative of the objective, E − μ ln sign, with respect to each free parameter. */
  gradient: ByParameter<Estimate>;
  sweeps: number;
  /** A network's iteration is a stretch of this many small steps. It records neither the weights nor their gradient. */
  steps?: number;
  /** A network's iteration also records the local energy's mean distance from its mean, in K per atom. */
  spread?: number;
  /** This is the crystal's order parameter, if the run started from a lattice. */
  order?: number;
  /**
   * The particles were jammed and hardly moved, so this iteration's numbers mean nothing. It does not mean a crystal.
   */
  frozen?: true;
  /** A crystal of lower energy had melted, so this iteration's gradient is that of the wrong phase. */
  melted?: true;
  /** The step that led here made the objective significantly worse, or overflow. Half of it was taken back, or all of a network's. */
  rejected?: true;
  /** The search restarted here, at the default parameters, since it had no usable energy below theirs. */
  restarted?: true;
}

/** This is what a search has found so far. */
export interface Search {
  /** These are the best parameters so far. */
  parameters: ParameterValues;
  iterations: Iteration[];
}

export interface SearchOptions {
  signal?: AbortSignal;
  /** Continues a search that was stopped. `done` is the fraction of the budget that it had used. */
  earlier?: Search & { done: number };
  /** This is called after each iteration, with the fraction of the budget that has been used. */
  onIteration?: (search: Search, done: number) => Promise<void>;
  /** This multiplies the length of a network's steps, so that a test can make them too long. */
  stepFactor?: number;
}

/** Tells whether a search may follow an iteration's gradient and include it in its averages. */
export function isUsable({ frozen, melted, rejected }: Iteration): boolean {
  return !frozen && !melted && !rejected;
}

/** Finds the usable iteration whose energy plus one error is lowest. */
export function lowestIteration(iterations: readonly Iteration[]): Iteration | undefined {
  const upperBound = ({ energy }: Iteration): number => energy.mean + energy.error;
  return iterations
    .filter(isUsable)
    .toSorted((first, second) => upperBound(first) - upperBound(second))
    .at(0);
}

/** Averages the energies of some iterations. */
export function meanEnergy(iterations: readonly Iteration[]): Estimate {
  const terms = (part: keyof Estimate): number[] => iterations.map(({ energy }) => energy[part] / iterations.length);
  return { mean: sum(terms("mean")), error: Math.hypot(...terms("error")) };
}

/** Averages the energy of the last few usable iterations. Unlike the lowest energy, this is not biased by luck. */
export function recentEnergy(iterations: readonly Iteration[]): Estimate | undefined {
  const recent = iterations.filter(isUsable).slice(-RECENT_ITERATIONS);
  return recent.length === 0 ? undefined : meanEnergy(recent);
}

/** Tells whether the first of two independent estimates lies below the second by more than noise explains. */
export function isSignificantlyBelow(first: Estimate, second: Estimate): boolean {
  return second.mean - first.mean > SIGNIFICANT_DEVIATIONS * Math.hypot(first.error, second.error);
}

/** Returns the later half of a search's iterations. A search that has restarted begins at its restart. */
export function laterHalf(iterations: readonly Iteration[]): Iteration[] {
  const restartIndex = iterations.findIndex(({ restarted }) => restarted);
  const sinceRestart = iterations.slice(Math.max(restartIndex, 0));
  return sinceRestart.slice(Math.floor(sinceRestart.length / 2));
}

export function usableLaterHalf(iterations: readonly Iteration[]): Iteration[] {
  return laterHalf(iterations).filter(isUsable);
}

/** Tells whether an iteration has lost the crystalline order of an earlier one whose energy was lower. */
function hasMelted(iteration: Iteration, earlier: readonly Iteration[]): boolean {
  const lowest = lowestIteration(earlier);
  if (!lowest) return false;
  const hasLostOrder = (iteration.order ?? 0) < MELTED_ORDER_FRACTION * (lowest.order ?? 0);
  return hasLostOrder && isSignificantlyBelow(lowest.energy, iteration.energy);
}

/** Tells whether an iteration's objective is significantly higher than at the point from which the search stepped. */
function isWorseThanBefore(iteration: Iteration, earlier: readonly Iteration[]): boolean {
  const origin = earlier.slice(-MAX_REJECTIONS_IN_A_ROW).findLast(isUsable);
  const { signCost } = iteration;
  return origin !== undefined && isSignificantlyBelow(objectiveOf(origin, signCost), objectiveOf(iteration, signCost));
}

/**
 * Records a short run as an iteration, and marks it as frozen, melted or rejected by comparing it with the `earlier`
 * ones. `gradient` is taken with respect to the search's variables, and is stored with respect to the parameters.
 */
export function recordIteration(
  { run, assessment, sweeps }: ShortRun,
  gradient: readonly Estimate[],
  { free, signCost }: Goal,
  earlier: readonly Iteration[],
): Iteration {
  const gradientByParameter = unitsOf(run.config, free).map((unit, variable) => ({
    mean: gradient[variable].mean / unit,
    error: gradient[variable].error / Math.abs(unit),
  }));
  const { mean, error } = assessment.energy.reblocking;
  const order = orderOf(assessment.series, systemOf(run.config))?.mean;
  const iteration: Iteration = {
    parameters: parametersOf(run.config),
    energy: { mean, error },
    sign: assessment.sign,
    ...(signCost && { signCost }),
    gradient: shapedLike(run.config, free, gradientByParameter),
    sweeps,
    ...(order !== undefined && { order }),
  };
  if (assessment.frozen) return { ...iteration, frozen: true };
  if (hasMelted(iteration, earlier)) return { ...iteration, melted: true };
  const hasOverflowed = ![iteration.energy, ...gradient].every((estimate) => Number.isFinite(estimate.mean));
  if (hasOverflowed || isWorseThanBefore(iteration, earlier)) return { ...iteration, rejected: true };
  return iteration;
}
