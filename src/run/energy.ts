import type { Plan } from "../kernel/plan.js";
import { Column } from "../kernel/protocol.js";
import { covariance } from "../statistics/combination.js";
import { withControls } from "../statistics/control-variates.js";
import { chainsOf, ratioOf, type Chain, type Estimate } from "../statistics/ratio.js";
import { estimate, reblock, type Reblocking } from "../statistics/reblocking.js";
import { columnOf, totalOf, withColumn, type Series } from "../statistics/series.js";
import { square } from "../support/portable-math.js";

export interface EnergyAnalysis {
  /** The blocks of the estimator, with its zero-mean terms if the plan has them. */
  chains: Chain[];
  reblocking: Reblocking;
  /** Integrated, in samples. */
  autocorrelation: number;
}

/** The error that the energy would have if samples were independent. */
function independentError(series: readonly Series[], energy: number): number {
  const total = (column: Column): number => totalOf(series, column);
  const squares =
    total(Column.EnergySquared) -
    2 * energy * total(Column.WeightTimesEnergy) +
    square(energy) * total(Column.WeightSquared);
  return Math.sqrt(Math.max(squares, 0)) / (Math.abs(total(Column.Weight)) || 1);
}

/** The blocks of a weighted mean, less the zero-mean terms if the plan has them. */
export function estimatorOf(
  series: readonly Series[],
  column: Column,
  { controlled }: Pick<Plan, "controlled">,
): Chain[] {
  const plain = chainsOf(series, column, Column.Weight);
  const sums = (control: Column): Float64Array[] => series.map((one) => columnOf(one, control));
  return controlled ? withControls(plain, sums(Column.ShadowControl), sums(Column.AtomControl)) : plain;
}

export function analyzeEnergy(series: readonly Series[], plan: Pick<Plan, "controlled">): EnergyAnalysis {
  const plain = chainsOf(series, Column.Energy, Column.Weight);
  const singleError = independentError(series, ratioOf(plain));
  const reblocking = reblock(plain, singleError);
  const inflation = singleError > 0 && !reblocking.exact ? square(reblocking.error / singleError) : 1;
  const autocorrelation = inflation / 2;
  if (!plan.controlled || reblocking.exact) return { chains: plain, reblocking, autocorrelation };

  const chains = estimatorOf(series, Column.Energy, plan);
  // Single samples' variance is known only without the controls. Scale it as the shortest blocks' is.
  const shrinkage = reblock(chains).levels[0].error / (reblocking.levels[0].error || 1);
  return { chains, reblocking: reblock(chains, singleError * shrinkage), autocorrelation };
}

/** (⟨H²⟩ − ⟨H⟩²)/N, in K², if the blocks have it. With shadows it is that of ψ itself, whatever their own noise. */
export function varianceOf(series: readonly Series[], atoms: number): Estimate | undefined {
  const measured = withColumn(series, Column.EnergyProduct);
  if (measured.length === 0) return undefined;
  const energy = chainsOf(measured, Column.Energy, Column.Weight);
  return estimate(covariance(chainsOf(measured, Column.EnergyProduct, Column.Weight), energy, energy, atoms));
}
