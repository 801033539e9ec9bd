// Has a path integral's energy stopped falling with the projection time, and changing with the time step?
import { checkingChains } from "../../model/estimators/path-checks.js";
import { hasPath, isFermionic, timeUnit } from "../../physics/helium.js";
import { pathOf } from "../../physics/path.js";
import { combinedRatios } from "../../statistics/combination.js";
import type { Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { formatEstimate, formatNumber } from "../../support/format.js";
import { exp } from "../../support/portable-math.js";
import { preferred } from "../../support/preferred.js";
import type { Evidence } from "./evidence.js";

/** In units of D/a²: the least energy of what the ends get wrong. In the liquid that is two rotons, or two of the longest phonons. */
const GAP = 34;
/** The step's bias is at worst of second order, and so at most this share of what doubling the step adds. */
const BIAS_SHARE = 1 / 3;
/** In K: what the grid and the tables may leave. */
const NEGLIGIBLE = 1e-4;

/** By how much the shorter path's energy (0) or the coarser's (1) lies above the result. */
function excessOf({ series, energy }: Evidence, check: number): Estimate | undefined {
  const chains = checkingChains(series, check);
  return chains && estimate(combinedRatios([energy.chains, chains], [-1, 1]));
}

export function checkTimeStep(evidence: Evidence): string[] {
  const { config } = evidence.run;
  const excess = hasPath(config) && excessOf(evidence, 1);
  if (!excess) return [];
  const bias = BIAS_SHARE * (Math.abs(excess.mean) - 3 * excess.error);
  if (bias <= Math.max(evidence.energy.reblocking.error, NEGLIGIBLE)) return [];
  return [
    `The time step is too long for this precision: twice the step changes the energy by ${formatEstimate(excess)} K, and up to a third of that is left in the result. Give --time-step ${preferred(pathOf(config).step / 2)} or less.`,
  ];
}

/** Why the energy of a path integral is only an upper bound, if it is. */
export function upperBoundOf(evidence: Evidence): string | undefined {
  const { config } = evidence.run;
  const { method, projectionTime = 0 } = config;
  if (method !== "pigs") return undefined;
  if (!hasPath(config)) return "With no projection time, the energy is the variational one: an upper bound.";
  const fall = excessOf(evidence, 0);
  if (evidence.energy.reblocking.exact) return undefined;
  const seen = fall
    ? `it has fallen by ${formatEstimate(fall)} K since half this projection time`
    : "the path of half this projection time has no result yet";
  if (isFermionic(config))
    return `The energy is an upper bound, with no fixed node: ${seen}. A longer --projection-time lowers it, at an exponential cost.`;
  // The energy has had twice the projection time, so from its half to the whole it has decayed for one.
  const left = 1 / (exp((GAP * projectionTime) / timeUnit(config)) - 1);
  const error = Math.max(evidence.energy.reblocking.error, NEGLIGIBLE);
  if (fall && left * (Math.max(fall.mean, 0) + fall.error) <= 2 * error) return undefined;
  return `The energy is only an upper bound: ${seen}, and may fall by more than its error yet. Give --projection-time ${formatNumber(2 * projectionTime)} or more.`;
}
