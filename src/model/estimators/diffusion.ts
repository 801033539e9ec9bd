// The mixed energy of diffusion Monte Carlo at each time step, and its limit at none.
import { columnsNamed, type Column } from "../../statistics/columns.js";
import { combinedRatios, covariance } from "../../statistics/combination.js";
import { chainsOf, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { totalOf, type Series } from "../../statistics/series.js";
import { poolsOf } from "../../statistics/strata.js";
import { range, sum } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import { withCrystalTail } from "./crystal-tail.js";
import type { EstimatorDefinition } from "./estimator.js";

/** The time steps of a run that extrapolates, over the longest. Each runs for the same imaginary time. */
export const STEP_RATIOS = [1, 1 / 2, 1 / 4];
/** The factors on their energies that give the least-squares line at zero, and its curvature. */
const AT_ZERO = [-0.5, 0.5, 1];
const CURVATURE = [1, -3, 2];

export interface TimeStepEnergy {
  /** In K⁻¹. */
  timeStep: number;
  energy: Estimate;
}

export function isDiffusion(series: readonly Series[]): boolean {
  return series.at(0)?.columns.some(({ name }) => name === "dmc.weight") === true;
}

function stepCount(series: readonly Series[]): number {
  return series[0].columns.find(({ name }) => name === "dmc.weight")?.labels?.length ?? 0;
}

/** For each time step. */
function mixedChains(series: readonly Series[], column: string = "dmc.energy"): Chain[][] {
  return range(stepCount(series), (step) => chainsOf(series, [column, step], ["dmc.weight", step]));
}

/** The blocks of the energy: at the one time step, or extrapolated from several. */
export function diffusionChains(series: readonly Series[]): Chain[] {
  const each = mixedChains(series);
  return each.length === 1 ? each[0] : combinedRatios(each.toReversed(), AT_ZERO.toReversed());
}

/** The same from one sample's energy at each step. */
export function singleEnergy(energies: readonly number[]): number {
  return energies.length === 1 ? energies[0] : sum(energies.map((energy, step) => AT_ZERO[step] * energy));
}

/** The error that the energy would have if samples were independent. */
export function independentDiffusionError(series: readonly Series[]): number {
  const scatter = (pool: Series[]): number =>
    totalOf(pool, "dmc.singleSquared") - square(totalOf(pool, "dmc.single")) / totalOf(pool, "Samples");
  return Math.sqrt(Math.max(sum(poolsOf(series).map(scatter)), 0)) / totalOf(series, "Samples");
}

/** Zero, if the energy is linear in the time step. */
export function curvatureChains(series: readonly Series[]): Chain[] | undefined {
  return stepCount(series) > 1 ? combinedRatios(mixedChains(series), CURVATURE) : undefined;
}

/** Of the guide's total local energy over the number of atoms, at the shortest step. */
export function mixedVariance(series: readonly Series[], atoms: number): Estimate {
  const [squares, energies] = ["dmc.squared", "dmc.energy"].map((column) => mixedChains(series, column).reverse()[0]);
  return estimate(covariance(squares, energies, energies, atoms));
}

/**
 * For each time step Σ w, Σ w E, Σ w E² and the step itself, where w has the population's carried weight. The rest is for
 * the checks: Σ w² at each step; a single sample's energy, and its square; the share of the
 * population that branching loses, and the steps that were sunk or stuck; and the imaginary time.
 */
export const diffusion: EstimatorDefinition<{ timeSteps: TimeStepEnergy[] }> = {
  when: ({ method }) => method === "dmc",
  columns(system) {
    const labels = range(system.timeStep === undefined ? STEP_RATIOS.length : 1, (step) => step);
    return [
      ...["dmc.weight", "dmc.energy", "dmc.squared"].map((name): Column => ({ name, power: 1, labels })),
      { name: "dmc.timeStep", power: 0, labels },
      { name: "dmc.weightSquared", power: 2, labels },
      ...columnsNamed(0, "dmc.single", "dmc.singleSquared", "dmc.lost", "dmc.sunk", "dmc.stuck", "dmc.time"),
    ];
  },
  results: (series) => ({
    timeSteps: mixedChains(series).map((chains, step) => ({
      timeStep: Number((totalOf(series, ["dmc.timeStep", step]) / totalOf(series, "Samples")).toPrecision(10)),
      energy: estimate(withCrystalTail(chains, series)),
    })),
  }),
};
