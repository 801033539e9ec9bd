// Turns a diffusion run's blocks into its energy, and estimates the biases that remain in its results.
import { withCrystalTail } from "../../estimators/crystal-tail.js";
import { energyAnalysis } from "../../estimators/energy.js";
import { curveOf, type Curve } from "../../statistics/curves.js";
import type { Estimate } from "../../statistics/ratio.js";
import { estimateRatio, reblock } from "../../statistics/reblocking.js";
import { mean, range, variance } from "../../support/arrays.js";
import { formatNumber } from "../../support/format.js";
import { isIdealGas } from "../../system/system.js";
import type { Biases } from "../biases.js";
import type { Evidence, MethodAnalysis } from "../method.js";
import { CHECKS, pureExcessOf } from "../projection/estimators.js";
import { expectedUnlessMeasured, kineticOf, pureRemainders } from "../projection/remainders.js";
import { variationalAnalysis } from "../vmc/analysis.js";
import { curvatureChains, errorOfIndependentIntervals, extrapolatedChains, mixedVariance } from "./energy.js";
import type { DiffusionSettings } from "./setup.js";
import {
  ENERGY_CORRELATION_TIME,
  excessVarianceRatio,
  MAX_STEP,
  type DiffusionSchedule,
  type DiffusionTuning,
} from "./tuning.js";
import type { DiffusionWalkerState } from "./walker.js";

export type DiffusionEvidence = Evidence<DiffusionSettings, DiffusionTuning, DiffusionWalkerState>;

/** The curvature is noisier than other measured biases, so it counts only beyond this many of its errors. */
const CURVATURE_NOISE_IN_ERRORS = 3;
/** In liquid helium-4 the straight line misses by this factor times the guide's variance and the longest step, if that is `MAX_STEP`. */
const EXPECTED_CURVATURE = 0.04;
/** There the potential energy is off by this factor times the kinetic energy and the shortest step over the time scale. */
const EXPECTED_POTENTIAL_SLOPE = 4;

/** Estimates the extrapolation's miss. It is about the energies' curvature, whether they bend as τ^(3/2) or as τ². */
function extrapolationBias(curvature: Estimate, schedule: DiffusionSchedule): number {
  const [longest] = schedule.timeSteps;
  const relativeToMaxStep = Math.sqrt(longest / (MAX_STEP * schedule.timeScale));
  const expected = EXPECTED_CURVATURE * excessVarianceRatio(schedule) * schedule.variance * longest * relativeToMaxStep;
  return expectedUnlessMeasured(expected, curvature, CURVATURE_NOISE_IN_ERRORS);
}

/** A run at one time step of the user's choice gives the results of that step, and so counts no bias from it. */
function biases(evidence: DiffusionEvidence): Biases | undefined {
  const { system, series, tuning } = evidence;
  if (!tuning) return undefined;
  const schedule = tuning.diffusion;
  const curvature = curvatureChains(series);
  const halfway = pureExcessOf(series, system, CHECKS.halfProjection);
  const pure = pureRemainders(evidence, schedule.memory * schedule.interval, halfway);
  const share = curvature ? (EXPECTED_POTENTIAL_SLOPE * Math.min(...schedule.timeSteps)) / schedule.timeScale : 0;
  return {
    energy: { timeStep: curvature ? extrapolationBias(estimateRatio(curvature), schedule) : 0, projection: 0 },
    potential: { timeStep: isIdealGas(system) ? 0 : share * Math.abs(kineticOf(evidence)), projection: pure.potential },
    sk: { timeStep: 0, projection: pure.sk },
  };
}

/** The energy's slope by the time step is at most this share of the guide's variance, which a poor guide reaches. */
const MAX_SLOPE = 0.3;

/** Warns of a time step or a population that the user has chosen, if its bias may exceed the energy's error. */
function warnOfGivenSettings(settings: DiffusionSettings, schedule: DiffusionSchedule, energyError: number): string[] {
  const { variance, safePopulation, timeScale } = schedule;
  const { timeStep = 0, population = Infinity } = settings;
  const warning = (cause: string, bias: number, remedy: string): string[] =>
    bias > Math.max(energyError, 1e-6)
      ? [
          `${cause} may bias the energy by up to ${formatNumber(Number(bias.toPrecision(1)))} K, more than its error. ${remedy}.`,
        ]
      : [];
  // A population of one stays at the variational energy, which lies this far above the exact one, and the bias falls as
  // 1/population. The carried weights undo it once the population is large enough for them to be sampled.
  const variationalExcess = variance * ENERGY_CORRELATION_TIME * timeScale;
  return [
    ...warning(
      `--time-step ${timeStep}`,
      MAX_SLOPE * variance * timeStep,
      "Leave it out, and the run extrapolates to zero",
    ),
    ...warning(
      `--population ${population}`,
      variationalExcess * Math.max(1 / population - 1 / safePopulation, 0),
      `Leave it out, or give ${safePopulation}`,
    ),
  ];
}

/** The mixed energy at the longest step in K per atom, against the imaginary `time` in K⁻¹. Errors are from the walkers' scatter. */
export interface Relaxation extends Curve {
  time: number[];
}

export interface DiffusionDiagnostics {
  /** Under diffusion: how the energy fell from the guide's while the run equilibrated. */
  relaxation: Relaxation;
}

/** Each point of the relaxation covers this many times the intervals of the one before, since most of the fall comes early. */
const POINT_WIDTH_RATIO = 1.3;

function relaxationOf(walkers: readonly DiffusionWalkerState[], interval: number): Partial<DiffusionDiagnostics> {
  const traces = walkers.flatMap(({ series, diffusion }) => (series && diffusion ? [diffusion.relaxation] : []));
  if (traces.length === 0) return {};
  const length = Math.min(...traces.map((trace) => trace.length));
  const edges = [0];
  for (let width = 1; edges[edges.length - 1] + width <= length; width *= POINT_WIDTH_RATIO)
    edges.push(edges[edges.length - 1] + Math.floor(width));
  const points = range(edges.length - 1, (point) => {
    const means = traces.map((trace) => mean(trace.slice(edges[point], edges[point + 1])));
    return { mean: mean(means), error: means.length > 1 ? Math.sqrt(variance(means) / means.length) : 0 };
  });
  const time = points.map((_, point) => (interval * (edges[point] + edges[point + 1])) / 2);
  return { relaxation: { time, ...curveOf(points) } };
}

export const diffusionAnalysis: MethodAnalysis<DiffusionSettings, DiffusionTuning, DiffusionWalkerState> = {
  energy(series) {
    const chains = withCrystalTail(extrapolatedChains(series), series);
    const errorIfIndependent = errorOfIndependentIntervals(series);
    return energyAnalysis(chains, reblock(chains, errorIfIndependent), errorIfIndependent);
  },
  energyIsRatioOfSums: false,
  averageSign: () => ({ mean: 1, error: 0 }),
  variance: mixedVariance,
  expectedWeightVariance: () => 0,
  biases,
  conclude: ({ settings, tuning, walkers }, energyError) => ({
    warnings: tuning ? warnOfGivenSettings(settings, tuning.diffusion, energyError) : [],
    diagnostics: tuning && relaxationOf(walkers, tuning.diffusion.interval),
  }),
  poolingKey: ({ diffusion }) => diffusion.timeSteps,
  weightScaleKey: (tuning) => variationalAnalysis.weightScaleKey(tuning),
};
