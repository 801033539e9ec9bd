// What the time step and the finite projection leave in the results of the exact methods. Each error bar takes that in.
import { curvatureChains } from "../model/estimators/diffusion.js";
import { controlledChains } from "../model/estimators/energy.js";
import { checkingChains } from "../model/estimators/path-checks.js";
import { CHECKS, pureExcesses, type Check } from "../model/estimators/pure-checks.js";
import { longestWaveChains } from "../model/estimators/structure-factor.js";
import { hasPath, isFermionic } from "../physics/helium.js";
import { pathOf } from "../physics/path.js";
import { decaysWithin, gapsOf, timeScaleOf, type Gaps } from "../physics/relaxation.js";
import { combinedRatios } from "../statistics/combination.js";
import { ratioOf, type Estimate } from "../statistics/ratio.js";
import { estimate } from "../statistics/reblocking.js";
import { withColumn } from "../statistics/series.js";
import { sum } from "../support/arrays.js";
import { exp, square } from "../support/portable-math.js";
import { LONGEST_STEP, poorness, type DiffusionTuning } from "../tuning/diffusion.js";
import type { Evidence } from "./checks/evidence.js";

/** The sizes of a quantity's two biases, in its own unit. */
export interface Bias {
  timeStep: number;
  /** From the length of a path, or from that of forward walking. */
  projection: number;
}

export interface Biases {
  energy: Bias;
  potential: Bias;
  /** Of S(k) at the smallest k. */
  sk: Bias;
}

/** A path's bias is at worst of second order in the step, and so at most this share of what doubling the step adds. */
export const SHARE_OF_DOUBLING = 1 / 3;
/** With fewer decays than this, each by a factor e, nothing can be said of where a projection ends. */
export const FEWEST_DECAYS = 1;
/**
 * A measured bias counts as far as it stands out from so many of its own errors. That keeps the noise of a check from
 * widening the error bar by more than a few per cent. Diffusion's curvature is the noisier, and so needs more.
 */
const NOISE = { ofChecks: 2, ofCurvature: 3 };
/**
 * The time steps' biases until a run is long enough to measure them, as they are in liquid helium-4. Diffusion's straight line
 * misses by `bend` times the guide's variance and the longest step, if that is the usual one. With x for a step over the time
 * scale, the potential energy is off by the kinetic energy times `diffusion` × x, or times `path` × x².
 */
const EXPECTED = { bend: 0.04, diffusion: 4, path: 230 };

const NO_BIAS: Bias = { timeStep: 0, projection: 0 };

type Measured = Pick<Evidence, "run" | "series" | "energy">;

function beyondNoise(measured: Estimate | undefined, errors: number = NOISE.ofChecks): number {
  return measured ? Math.sqrt(Math.max(square(measured.mean) - square(errors * measured.error), 0)) : 0;
}

/** Most runs are too short to measure a small bias. So its expected size stands in for it, as far as the measurement allows. */
function expectedUnlessMeasured(expected: number, measured: Estimate | undefined, errors?: number): number {
  const allowed = measured ? Math.sqrt(square(measured.mean) + square(measured.error)) : Infinity;
  return Math.max(Math.min(expected, allowed), beyondNoise(measured, errors));
}

/** What is left of an exponential decay, over what it has just lost in so many factors e. */
export function shareLeft(decays: number): number {
  return 1 / (exp(Math.max(decays, 1e-9)) - 1);
}

export function kineticOf({ series, energy }: Measured): number {
  return energy.reblocking.mean - ratioOf(controlledChains(series, "Potential"));
}

/** The gaps as the run itself finds them. Blocks of a release that did not measure the longest waves have only the other. */
function measuredGaps(measured: Measured): Gaps {
  const { config } = measured.run;
  const structure = ratioOf(longestWaveChains(withColumn(measured.series, "longest"), config));
  return gapsOf(config, kineticOf(measured), structure);
}

/** By how many factors e an error of the ends decays on its way to the middle of the path. */
export function decaysAlongPath(measured: Measured): number {
  const { config } = measured.run;
  return decaysWithin(config.projectionTime ?? 0, config, measuredGaps(measured));
}

/** By how much the energy of a checking path lies above the result. */
export function energyExcess({ series, energy }: Measured, check: Check): Estimate | undefined {
  const chains = checkingChains(series, check);
  return chains && estimate(combinedRatios([energy.chains, chains], [-1, 1]));
}

/** What a projection of some time, in K⁻¹, leaves in the pure estimates, from how they have changed since half that time. */
function pureRemainders(measured: Measured, time: number): { potential: number; sk: number } {
  const { config } = measured.run;
  const gaps = measuredGaps(measured);
  const excess = pureExcesses(measured.series, config, CHECKS.halfProjection);
  const left = (decays: number): number => shareLeft(Math.max(decays, FEWEST_DECAYS) / 2);
  return {
    potential: left(decaysWithin(time, config, gaps)) * beyondNoise(excess?.potential),
    sk: left(time * Math.min(gaps.longWave, gaps.shortRange)) * beyondNoise(excess?.longestWave),
  };
}

/** A path of fermions, or one too short to converge, gives the results of its own projected state, and says so. */
function pathBiases(measured: Measured): Biases {
  const { config } = measured.run;
  const decays = decaysAlongPath(measured);
  const converges = !isFermionic(config) && decays >= FEWEST_DECAYS;
  const coarser = pureExcesses(measured.series, config, CHECKS.doubleStep);
  const pure = converges ? pureRemainders(measured, config.projectionTime ?? 0) : { potential: 0, sk: 0 };
  // The energy has had the projection of both halves, so since the shorter path it has decayed for as long as one.
  const fall = converges ? shareLeft(decays) * beyondNoise(energyExcess(measured, CHECKS.halfProjection)) : 0;
  const kinetic = Math.abs(kineticOf(measured));
  const expected = EXPECTED.path * kinetic * square(pathOf(config).step / timeScaleOf(config, kinetic));
  const ofPotential = SHARE_OF_DOUBLING * expectedUnlessMeasured(expected / SHARE_OF_DOUBLING, coarser?.potential);
  const ofStep = (excess?: Estimate): number => SHARE_OF_DOUBLING * beyondNoise(excess);
  return {
    energy: { timeStep: ofStep(energyExcess(measured, CHECKS.doubleStep)), projection: fall },
    potential: { timeStep: config.potential === "none" ? 0 : ofPotential, projection: pure.potential },
    sk: { timeStep: ofStep(coarser?.longestWave), projection: pure.sk },
  };
}

/** The straight line through three energies misses by about their curvature, whether they bend as τ^(3/2) or as τ². */
function missOfLine(curvature: Estimate, tuning: DiffusionTuning): number {
  const [longest] = tuning.timeSteps;
  const usualShare = Math.sqrt(longest / (LONGEST_STEP * tuning.timeScale));
  const expected = EXPECTED.bend * poorness(tuning) * tuning.variance * longest * usualShare;
  return expectedUnlessMeasured(expected, curvature, NOISE.ofCurvature);
}

/** A run with a time step of the user's choice gives the results of that step. */
function diffusionBiases(measured: Measured, tuning: DiffusionTuning): Biases {
  const curvature = curvatureChains(measured.series);
  const pure = pureRemainders(measured, tuning.memory * tuning.interval);
  const share = curvature ? (EXPECTED.diffusion * Math.min(...tuning.timeSteps)) / tuning.timeScale : 0;
  const ofPotential = measured.run.config.potential === "none" ? 0 : share * Math.abs(kineticOf(measured));
  return {
    energy: { ...NO_BIAS, timeStep: curvature ? missOfLine(estimate(curvature), tuning) : 0 },
    potential: { timeStep: ofPotential, projection: pure.potential },
    sk: { ...NO_BIAS, projection: pure.sk },
  };
}

/** A variational run has none. */
export function biasesOf(measured: Measured): Biases | undefined {
  const { config, tuning } = measured.run;
  if (tuning?.diffusion) return diffusionBiases(measured, tuning.diffusion);
  return hasPath(config) ? pathBiases(measured) : undefined;
}

/** The size of both biases together. They add in quadrature. */
export function biasSize(bias?: Bias): number {
  return bias ? Math.sqrt(square(bias.timeStep) + square(bias.projection)) : 0;
}

/** An error bar that also holds some biases, or the errors of other terms. They add in quadrature. */
export function widened({ mean, error }: Estimate, ...others: (Bias | number | undefined)[]): Estimate {
  const sizes = others.flatMap((other) =>
    typeof other === "object" ? [other.timeStep, other.projection] : (other ?? 0),
  );
  return sizes.some((size) => size > 0)
    ? { mean, error: Math.sqrt(sum([error, ...sizes].map(square))) }
    : { mean, error };
}
