// Has a path integral's energy stopped falling with the projection time, and changing with the time step?
import { CHECKS } from "../../model/estimators/pure-checks.js";
import { hasPath, isFermionic } from "../../physics/helium.js";
import { pathOf } from "../../physics/path.js";
import { formatEstimate, formatNumber } from "../../support/format.js";
import { preferred } from "../../support/nearest.js";
import { decaysAlongPath, energyExcess, FEWEST_DECAYS, kineticOf, SHARE_OF_DOUBLING, shareLeft } from "../biases.js";
import type { Evidence } from "./evidence.js";

/** Of the kinetic energy: beyond this share, the bias of a time step need not follow a power of it any more. */
const LARGEST_BIAS = 0.001;
/** In K: what the grid and the tables may leave. */
const NEGLIGIBLE = 1e-4;

export function checkTimeStep(evidence: Evidence): string[] {
  const { config } = evidence.run;
  const excess = hasPath(config) && energyExcess(evidence, CHECKS.doubleStep);
  if (!excess) return [];
  const bias = SHARE_OF_DOUBLING * (Math.abs(excess.mean) - 3 * excess.error);
  if (bias <= Math.max(LARGEST_BIAS * kineticOf(evidence), NEGLIGIBLE)) return [];
  return [
    `The time step is too long: twice the step changes the energy by ${formatEstimate(excess)} K, so its bias cannot be told. Give --time-step ${preferred(pathOf(config).step / 2)} or less.`,
  ];
}

/** A path that the user has chosen may be meant to be short. One that the pilot has chosen is meant to converge. */
export function checkProjection(evidence: Evidence): string[] {
  const { tuning } = evidence.run;
  if (tuning?.chosen?.projectionTime === undefined || evidence.energy.reblocking.exact) return [];
  const decays = decaysAlongPath(evidence);
  if (decays >= FEWEST_DECAYS) return [];
  const needed = preferred((3 * FEWEST_DECAYS * tuning.chosen.projectionTime) / decays);
  return [
    `The path is too short: the longest density waves relax so slowly, as when the atoms gather in a drop, that it needs a --projection-time of about ${needed}. Give that, or raise the --density.`,
  ];
}

/** Why the energy of a path integral is only an upper bound, if it is. */
export function upperBoundOf(evidence: Evidence): string | undefined {
  const { config } = evidence.run;
  const { method, projectionTime = 0 } = config;
  if (method !== "pigs") return undefined;
  if (!hasPath(config)) return "With no projection time, the energy is the variational one: an upper bound.";
  const fall = energyExcess(evidence, CHECKS.halfProjection);
  if (evidence.energy.reblocking.exact) return undefined;
  const seen = fall
    ? `it has fallen by ${formatEstimate(fall)} K since half this projection time`
    : "the path of half this projection time has no result yet";
  if (isFermionic(config))
    return `The energy is an upper bound, with no fixed node: ${seen}. A longer --projection-time lowers it, at an exponential cost.`;
  const decays = decaysAlongPath(evidence);
  const error = Math.max(evidence.energy.reblocking.error, NEGLIGIBLE);
  const left = fall && decays >= FEWEST_DECAYS ? shareLeft(decays) * (Math.max(fall.mean, 0) + fall.error) : Infinity;
  if (left <= 2 * error) return undefined;
  return `The energy is only an upper bound: ${seen}, and may fall by more than its statistical error yet. Give --projection-time ${formatNumber(2 * projectionTime)} or more.`;
}
