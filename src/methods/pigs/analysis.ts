// Estimates what a path's time step and its finite length leave in its results, from the two checking paths.
import { combinedRatios } from "../../statistics/combination.js";
import type { Estimate } from "../../statistics/ratio.js";
import { estimateRatio } from "../../statistics/reblocking.js";
import { formatEstimate, formatNumber } from "../../support/format.js";
import { square } from "../../support/portable-math.js";
import { isFermionic, isIdealGas } from "../../system/system.js";
import type { Biases } from "../biases.js";
import type { Evidence, MethodAnalysis } from "../method.js";
import { CHECKS, pureExcessOf, type Check, type PureExcess } from "../projection/estimators.js";
import { eFoldsWithin, timeScaleOf } from "../projection/relaxation.js";
import {
  beyondNoise,
  expectedUnlessMeasured,
  kineticOf,
  measuredGaps,
  MIN_E_FOLDS,
  pureBiases,
  pureRemainders,
  shareLeft,
} from "../projection/remainders.js";
import { variationalAnalysis } from "../vmc/analysis.js";
import { analyzePathEnergy, checkingChains } from "./estimators.js";
import { LINKS_MULTIPLE, pathOf, type PathSettings } from "./shape.js";
import type { PathTuning } from "./tuning.js";

export type PathEvidence = Evidence<PathSettings, PathTuning>;

/** A path's bias is at worst of second order in the step, and so is at most this share of what doubling the step adds. */
export const SHARE_OF_DOUBLING = 1 / 3;
/** In liquid helium-4 the potential energy is off by this factor times the kinetic energy and (step / time scale)². */
const EXPECTED_POTENTIAL_CURVATURE = 230;
/** The virial weighs close pairs more heavily. In paths of liquid helium-4 with long steps, its bias is this many times the potential energy's. */
const VIRIAL_PER_POTENTIAL = 15;
/** The grid and the tables may leave this much in an energy, in K. */
export const NEGLIGIBLE_ENERGY = 1e-4;

/** Returns by how many factors e an error of the ends decays on its way to the middle of the path. */
export function eFoldsAlongPath(evidence: PathEvidence): number {
  return eFoldsWithin(evidence.settings.projectionTime ?? 0, evidence.system, measuredGaps(evidence));
}

/** Returns by how much the energy of a checking path lies above the result. */
export function energyExcess({ series, energy }: PathEvidence, check: Check): Estimate | undefined {
  const chains = checkingChains(series, check);
  return chains && estimateRatio(combinedRatios([energy.chains, chains], [-1, 1]));
}

/** Returns the excess of a checking path's pure estimates. There is none if its middle is an odd slice, which is distributed otherwise. */
function pureExcess(evidence: PathEvidence, check: Check): PureExcess | undefined {
  return pathOf(evidence).links % LINKS_MULTIPLE === 0
    ? pureExcessOf(evidence.series, evidence.system, check)
    : undefined;
}

/** A path of fermions, or one that is too short to converge, gives the results of its own projected state and counts no such bias. */
function biases(evidence: PathEvidence): Biases {
  const { system, settings } = evidence;
  const eFolds = eFoldsAlongPath(evidence);
  const converges = !isFermionic(system) && eFolds >= MIN_E_FOLDS;
  const pure = converges
    ? pureRemainders(evidence, settings.projectionTime ?? 0, pureExcess(evidence, CHECKS.halfProjection))
    : { potential: 0, slowMode: 0, virial: 0, displacement: 0 };
  // The energy has had the projection of both halves, so since the shorter path it has decayed for as long as one half.
  const energyLeft = converges ? shareLeft(eFolds) * beyondNoise(energyExcess(evidence, CHECKS.halfProjection)) : 0;

  const doubled = pureExcess(evidence, CHECKS.doubleStep);
  const kinetic = Math.abs(kineticOf(evidence));
  const expected =
    EXPECTED_POTENTIAL_CURVATURE * kinetic * square(pathOf(evidence).step / timeScaleOf(system, kinetic));
  const ofStepUnlessMeasured = (size: number, excess?: Estimate): number =>
    isIdealGas(system) ? 0 : SHARE_OF_DOUBLING * expectedUnlessMeasured(size / SHARE_OF_DOUBLING, excess);
  const ofStep = (excess?: Estimate): number => SHARE_OF_DOUBLING * beyondNoise(excess);
  return {
    energy: { timeStep: ofStep(energyExcess(evidence, CHECKS.doubleStep)), projection: energyLeft },
    ...pureBiases(system, pure, {
      potential: ofStepUnlessMeasured(expected, doubled?.potential),
      virial: ofStepUnlessMeasured(VIRIAL_PER_POTENTIAL * expected, doubled?.virial),
      slowMode: ofStep(doubled?.slowMode),
    }),
  };
}

/** Says why the energy is only an upper bound, or returns nothing if it has converged to the ground state's. */
function whyUpperBound(evidence: PathEvidence): string | undefined {
  const { reblocking } = evidence.energy;
  if (reblocking.exact) return undefined;
  const fall = energyExcess(evidence, CHECKS.halfProjection);
  const seen = fall
    ? `it has fallen by ${formatEstimate(fall)} K since half this projection time`
    : "the path of half this projection time has no result yet";
  if (isFermionic(evidence.system))
    return `The energy is an upper bound, with no fixed node: ${seen}. A longer --projection-time lowers it, at an exponential cost.`;
  const eFolds = eFoldsAlongPath(evidence);
  const left = fall && eFolds >= MIN_E_FOLDS ? shareLeft(eFolds) * (Math.max(fall.mean, 0) + fall.error) : Infinity;
  if (left <= 2 * Math.max(reblocking.error, NEGLIGIBLE_ENERGY)) return undefined;
  const longer = formatNumber(2 * (evidence.settings.projectionTime ?? 0));
  return `The energy is only an upper bound: ${seen}, and may fall by more than its statistical error yet. Give --projection-time ${longer} or more.`;
}

export const pathAnalysis: MethodAnalysis<PathSettings, PathTuning> = {
  ...variationalAnalysis,
  energy: analyzePathEnergy,
  biases,
  conclude(evidence, _energyError, signResolved) {
    const reason = signResolved ? whyUpperBound(evidence) : undefined;
    return { upperBound: reason !== undefined || !signResolved, warnings: reason ? [reason] : [] };
  },
  // Like the steps, the length of the bridges only changes how fast the chain moves.
  weightScaleKey(tuning) {
    const withoutBridges: PathTuning = { ...tuning, bridgeLength: 0 };
    return variationalAnalysis.weightScaleKey(withoutBridges);
  },
};
