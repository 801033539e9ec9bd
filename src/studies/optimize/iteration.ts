// The record of a search's iterations.
import { orderOf } from "../../model/estimators/structure-factor.js";
import type { Estimate } from "../../statistics/ratio.js";
import { sum } from "../../support/arrays.js";
import { SIGNIFICANT } from "../gain.js";
import type { Derivatives } from "./derivatives.js";
import type { ParameterName, Parameters } from "../../model/factors/list.js";
import { flattened, parametersOf, shapedLike, type ByParameter } from "./parameters.js";
import type { Trial } from "./trials.js";

/** A crystal has melted, in some walkers at least, when its order has fallen to this share. */
const MELTED = 0.6;
const RECENT = 5;

/** One short run, and the slope that it found. */
export interface Iteration {
  parameters: Parameters;
  energy: Estimate;
  sign: Estimate;
  /** ∂E/∂p for each free parameter. */
  gradient: ByParameter<Estimate>;
  sweeps: number;
  /** From a lattice start: the crystal's order. */
  order?: number;
  /** The particles were jammed, so its numbers mean nothing. */
  frozen?: true;
  /** A crystal of lower energy had melted, so its slope is that of the wrong phase. */
  melted?: true;
  /** The search had stalled, and went on from here: the default parameters. */
  restarted?: true;
}

export function counts({ frozen, melted }: Iteration): boolean {
  return !frozen && !melted;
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

/** What a trial has found, after the iterations before it. */
export function recordOf(
  { run, assessment, sweeps }: Trial,
  { gradient }: Derivatives,
  free: readonly ParameterName[],
  before: readonly Iteration[],
): Iteration {
  const slopes = flattened<number>(run.config, free).map((value, p) => ({
    mean: gradient[p].mean / value,
    error: gradient[p].error / Math.abs(value),
  }));
  const { mean, error } = assessment.energy.reblocking;
  const order = orderOf(assessment.series, run.config)?.mean;
  const iteration: Iteration = {
    parameters: parametersOf(run.config),
    energy: { mean, error },
    sign: assessment.sign,
    gradient: shapedLike(run.config, free, slopes),
    sweeps,
    ...(order !== undefined && { order }),
  };
  if (assessment.frozen) return { ...iteration, frozen: true };
  const lowest = lowestOf(before);
  const hasMelted =
    lowest && (order ?? 0) < MELTED * (lowest.order ?? 0) && isSurelyBelow(lowest.energy, iteration.energy);
  return hasMelted ? { ...iteration, melted: true } : iteration;
}
