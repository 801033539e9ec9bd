// The estimators that show how far a projection has converged, and the energy by time step.
import type { Estimator } from "../../estimators/estimator.js";
import { densityWaveSums } from "../../estimators/structure-factor.js";
import type { ColumnEntry } from "../../statistics/columns.js";
import { combinedRatios, linearCombination } from "../../statistics/combination.js";
import { isWeightResolved } from "../../statistics/curves.js";
import { ratioSeriesOf, type Estimate, type RatioSeries } from "../../statistics/ratio.js";
import { estimateRatio } from "../../statistics/reblocking.js";
import { blocksWithColumn, type Series } from "../../statistics/series.js";
import { ENERGY_AXIS, type Chart } from "../../support/chart.js";
import type { System } from "../../system/system.js";
import { longestWaves } from "./relaxation.js";

/** Measures S(k) of the box's longest waves, which tells how slowly the system relaxes. */
export function longestWaveEstimator({ geometry }: System): Estimator {
  return densityWaveSums("longest", geometry, () => [longestWaves(geometry).waves]);
}

/** Returns the blocks of S(k) of the longest waves, from the sums of their |ρ_k|² and of the weights. */
export function longestWaveChains(
  series: readonly Series[],
  { atoms, geometry }: System,
  sums: ColumnEntry = ["longest", 0],
  weights: ColumnEntry = "longest.weight",
): RatioSeries[] {
  return linearCombination([ratioSeriesOf(series, sums, weights)], [1 / (atoms * longestWaves(geometry).waves.length)]);
}

/** A check measures once more under cruder settings: with half the projection, or with twice the time step. */
export const CHECKS = { halfProjection: 0, doubleStep: 1 } as const;
export type Check = (typeof CHECKS)[keyof typeof CHECKS];

/** Declares the sums in which each of some checks keeps its potential energy, its S(k) of the longest waves and its virial. */
export function pureCheckSums(checks: Check[]): Estimator {
  return {
    columns: () =>
      ["pure.weight", "pure.potential", "pure.longest", "pure.virial"].map((name) => ({
        name,
        power: 1,
        labels: checks,
      })),
  };
}

/** Names the sums of a crystal's mean square displacement after half the projection. */
export const HALFWAY_DISPLACEMENT = "pure.displacement";

/** By how much the pure estimates of a check lie above the run's own. */
export interface PureExcess {
  potential: Estimate;
  longestWave: Estimate;
  /** These two are missing if the blocks have not measured them. The virial is in K per atom. */
  virial?: Estimate;
  displacement?: Estimate;
}

/** Returns a check's excess, or nothing until its sum of weights differs from zero. */
export function pureExcessOf(all: readonly Series[], system: System, check: Check): PureExcess | undefined {
  const series = blocksWithColumn(all, "pure.weight");
  const weight = ["pure.weight", check] as const;
  if (series.length === 0 || !isWeightResolved(series, weight)) return undefined;
  const excess = (own: RatioSeries[], cruder: RatioSeries[]): Estimate =>
    estimateRatio(combinedRatios([own, cruder], [-1, 1]));
  const excessIfMeasured = (name: string, sums: ColumnEntry, weights: ColumnEntry): Estimate | undefined => {
    const measured = blocksWithColumn(series, typeof sums === "string" ? sums : sums[0]);
    if (measured.length === 0 || !isWeightResolved(measured, weights)) return undefined;
    return excess(ratioSeriesOf(measured, name, `${name}.weight`), ratioSeriesOf(measured, sums, weights));
  };
  return {
    virial: excessIfMeasured("virial", ["pure.virial", check], weight),
    displacement:
      check === CHECKS.halfProjection
        ? excessIfMeasured("displacement", HALFWAY_DISPLACEMENT, `${HALFWAY_DISPLACEMENT}.weight`)
        : undefined,
    potential: excess(
      ratioSeriesOf(series, "Potential", "Weight"),
      ratioSeriesOf(series, ["pure.potential", check], weight),
    ),
    longestWave: excess(
      longestWaveChains(series, system),
      longestWaveChains(series, system, ["pure.longest", check], weight),
    ),
  };
}

export interface TimeStepEnergy {
  /** The step in imaginary time, in K⁻¹. */
  timeStep: number;
  energy: Estimate;
}

/** Removes the rounding noise from a time, so that a result shows it as the user would write it. */
export function tidyTime(time: number): number {
  return Number(time.toPrecision(10));
}

export function timeStepChart(result?: { timeSteps?: TimeStepEnergy[] }): Chart {
  const points = (result?.timeSteps ?? []).map(({ timeStep, energy }) => ({
    x: timeStep,
    y: energy.mean,
    error: energy.error,
  }));
  return {
    title: "By time step",
    x: { label: "Time step (K⁻¹)" },
    y: ENERGY_AXIS,
    series: [{ name: "each step", style: "points", points }],
  };
}
