// The mixed energy at each time step, and its extrapolation to a step of zero.
import { withCrystalTail } from "../../estimators/crystal-tail.js";
import { arrayColumn, type Estimator } from "../../estimators/estimator.js";
import { scalarColumns } from "../../statistics/columns.js";
import { combinedRatios, covariance } from "../../statistics/combination.js";
import { ratioSeriesOf, type Estimate, type RatioSeries } from "../../statistics/ratio.js";
import { estimateRatio } from "../../statistics/reblocking.js";
import { columnTotal, type Series } from "../../statistics/series.js";
import { poolsOf } from "../../statistics/strata.js";
import { range, sum } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import { tidyTime, type TimeStepEnergy } from "../projection/estimators.js";
import type { DiffusionSettings } from "./setup.js";
import { STEP_RATIOS } from "./tuning.js";

/** Multiplying the energies at the three steps by these factors and adding them gives the least-squares line's value at zero. */
const INTERCEPT_FACTORS = [-0.5, 0.5, 1];
/** These factors give a sum that vanishes if the three energies lie on a straight line. */
const CURVATURE_FACTORS = [1, -3, 2];

export interface DiffusionResults {
  timeSteps: TimeStepEnergy[];
}

/**
 * Declares the sums that the walker writes for each interval, which is one sample. The weight w includes the population's
 * carried weight. Each array has an entry for each time step.
 */
export function mixedEnergySums({ timeStep }: DiffusionSettings): Estimator<DiffusionResults> {
  const steps = timeStep === undefined ? STEP_RATIOS.length : 1;
  return {
    columns: () => [
      // These are Σ w, Σ w E and Σ w E² for the local energy E, then the time step itself, and then Σ w².
      ...["dmc.weight", "dmc.energy", "dmc.squared"].map((name) => arrayColumn(name, steps)),
      arrayColumn("dmc.timeStep", steps, 0),
      arrayColumn("dmc.weightSquared", steps, 2),
      // These are the extrapolated energy of the single interval and its square, which give the autocorrelation time.
      ...scalarColumns(0, "dmc.single", "dmc.singleSquared"),
      // These are the share of the population that branching loses, the steps whose local energy lay below the weights'
      // limit, the steps of configurations that have long stood still, and the imaginary time.
      ...scalarColumns(0, "dmc.lost", "dmc.sunk", "dmc.stuck", "dmc.time"),
    ],
    results: (series) => ({
      timeSteps: chainsByStep(series).map((chains, step) => ({
        timeStep: tidyTime(columnTotal(series, ["dmc.timeStep", step]) / columnTotal(series, "Samples")),
        energy: estimateRatio(withCrystalTail(chains, series)),
      })),
    }),
  };
}

/** Returns, for each time step, the blocks of a column's weighted mean. */
function chainsByStep(series: readonly Series[], column: string = "dmc.energy"): RatioSeries[][] {
  const steps = series[0].columns.find(({ name }) => name === "dmc.weight")?.labels?.length ?? 0;
  return range(steps, (step) => ratioSeriesOf(series, [column, step], ["dmc.weight", step]));
}

/** Extrapolates one interval's energies to a step of zero. With only one time step it returns that one's energy. */
export function extrapolate(energies: readonly number[]): number {
  return energies.length === 1 ? energies[0] : sum(energies.map((energy, step) => INTERCEPT_FACTORS[step] * energy));
}

/** Returns the blocks of the energy, extrapolated to a step of zero if the run has several. */
export function extrapolatedChains(series: readonly Series[]): RatioSeries[] {
  const byStep = chainsByStep(series);
  return byStep.length === 1 ? byStep[0] : combinedRatios(byStep.toReversed(), INTERCEPT_FACTORS.toReversed());
}

/** Returns the blocks of the energy's departure from a straight line in the time step, if the run has several. */
export function curvatureChains(series: readonly Series[]): RatioSeries[] | undefined {
  const byStep = chainsByStep(series);
  return byStep.length > 1 ? combinedRatios(byStep, CURVATURE_FACTORS) : undefined;
}

/** Returns the error that the energy would have if all intervals were independent. */
export function errorOfIndependentIntervals(series: readonly Series[]): number {
  const squaredDeviations = (pool: Series[]): number =>
    columnTotal(pool, "dmc.singleSquared") - square(columnTotal(pool, "dmc.single")) / columnTotal(pool, "Samples");
  return Math.sqrt(Math.max(sum(poolsOf(series).map(squaredDeviations)), 0)) / columnTotal(series, "Samples");
}

/** Returns the variance of the guide's total local energy over the number of atoms, in K², at the shortest time step. */
export function mixedVariance(series: readonly Series[], atoms: number): Estimate {
  const [squares, energies] = ["dmc.squared", "dmc.energy"].map((column) => chainsByStep(series, column).reverse()[0]);
  return estimateRatio(covariance(squares, energies, energies, atoms));
}
