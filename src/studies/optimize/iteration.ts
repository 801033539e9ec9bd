// The record of a search's iterations.
import { orderOf } from "../../model/estimators/structure-factor.js";
import type { Estimate } from "../../statistics/ratio.js";
import { sum } from "../../support/arrays.js";
import { SIGNIFICANT } from "../gain.js";
import { parametersOf, type Parameters } from "../../model/factors/list.js";
import { objectiveOf, type Goal } from "./objective.js";
import { shapedLike, unitsOf, type ByParameter } from "../../optimizer/parameters.js";
import type { Trial } from "./trials.js";

/** A crystal has melted, in some walkers at least, when its order has fallen to this share. */
const MELTED = 0.6;
const RECENT = 5;
/** After so many steps in a row have been rejected, it is the point before them that was lucky. */
const MOST_REJECTIONS = 2;

/** One short run, and the slope that it found. */
export interface Iteration {
  parameters: Parameters;
  energy: Estimate;
  sign: Estimate;
  /** μ, if the search lowers E − μ ln sign and not E. */
  signCost?: number;
  /** The slope of that by each free parameter. */
  gradient: ByParameter<Estimate>;
  sweeps: number;
  /** From a lattice start: the crystal's order. */
  order?: number;
  /** The particles were jammed, so its numbers mean nothing. */
  frozen?: true;
  /** A crystal of lower energy had melted, so its slope is that of the wrong phase. */
  melted?: true;
  /** The step that led here made things surely worse, and was taken back by half. */
  rejected?: true;
  /** The search had stalled, and went on from here: the default parameters. */
  restarted?: true;
}

export function counts({ frozen, melted, rejected }: Iteration): boolean {
  return !frozen && !melted && !rejected;
}

/** Of those that count, the one whose energy is most surely low. */
export function lowestOf(iterations: readonly Iteration[]): Iteration | undefined {
  const bound = ({ energy }: Iteration): number => energy.mean + energy.error;
  return iterations
    .filter(counts)
    .toSorted((a, b) => bound(a) - bound(b))
    .at(0);
}

/** The mean energy of the last few that count. Unlike the lowest, it owes nothing to luck. */
export function recentEnergy(iterations: readonly Iteration[]): Estimate | undefined {
  const recent = iterations.filter(counts).slice(-RECENT);
  if (recent.length === 0) return undefined;
  const shares = (part: keyof Estimate): number[] => recent.map(({ energy }) => energy[part] / recent.length);
  return { mean: sum(shares("mean")), error: Math.hypot(...shares("error")) };
}

export function isSurelyBelow(first: Estimate, second: Estimate): boolean {
  return second.mean - first.mean > SIGNIFICANT * Math.hypot(first.error, second.error);
}

/** Of the iterations since any restart, those that count. */
export function laterHalf(iterations: readonly Iteration[]): Iteration[] {
  const since = iterations.slice(
    Math.max(
      iterations.findIndex(({ restarted }) => restarted),
      0,
    ),
  );
  return since.slice(Math.floor(since.length / 2)).filter(counts);
}

/** What a trial has found, with its slopes by the search's variables, after the iterations before it. */
export function recordOf(
  { run, assessment, sweeps }: Trial,
  gradient: readonly Estimate[],
  { free, signCost }: Goal,
  before: readonly Iteration[],
): Iteration {
  const slopes = unitsOf(run.config, free).map((unit, p) => ({
    mean: gradient[p].mean / unit,
    error: gradient[p].error / Math.abs(unit),
  }));
  const { mean, error } = assessment.energy.reblocking;
  const order = orderOf(assessment.series, run.config)?.mean;
  const iteration: Iteration = {
    parameters: parametersOf(run.config),
    energy: { mean, error },
    sign: assessment.sign,
    ...(signCost && { signCost }),
    gradient: shapedLike(run.config, free, slopes),
    sweeps,
    ...(order !== undefined && { order }),
  };
  if (assessment.frozen) return { ...iteration, frozen: true };
  const lowest = lowestOf(before);
  const hasMelted =
    lowest && (order ?? 0) < MELTED * (lowest.order ?? 0) && isSurelyBelow(lowest.energy, iteration.energy);
  if (hasMelted) return { ...iteration, melted: true };
  const origin = before.slice(-MOST_REJECTIONS).findLast(counts);
  const isWorse = origin && isSurelyBelow(objectiveOf(origin, signCost), objectiveOf(iteration, signCost));
  return isWorse ? { ...iteration, rejected: true } : iteration;
}
