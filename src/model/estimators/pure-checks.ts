// The potential energy and S(k) of the longest waves once more, under cruder settings. That shows how far they have converged.
import { hasPath, type System } from "../../physics/helium.js";
import { LINKS_MULTIPLE, pathOf } from "../../physics/path.js";
import { combinedRatios } from "../../statistics/combination.js";
import { isResolved } from "../../statistics/curves.js";
import { chainsOf, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { withColumn, type Series } from "../../statistics/series.js";
import type { EstimatorDefinition } from "./estimator.js";
import { longestWaveChains } from "./structure-factor.js";

/** A path has both checks. Diffusion has the first, in which forward walking goes on for half as long. */
export const CHECKS = { halfProjection: 0, doubleStep: 1 } as const;
export type Check = (typeof CHECKS)[keyof typeof CHECKS];

export const pureChecks: EstimatorDefinition = {
  when: (system) => hasPath(system) || system.method === "dmc",
  columns: (system) =>
    ["pure.weight", "pure.potential", "pure.longest"].map((name) => ({
      name,
      power: 1,
      labels: hasPath(system) ? Object.values(CHECKS) : [CHECKS.halfProjection],
    })),
};

/** By how much a check's values lie above the run's own. Nothing, until its weight is resolved, or if its middle slice is odd. */
export function pureExcesses(
  all: readonly Series[],
  system: System,
  check: Check,
): { potential: Estimate; longestWave: Estimate } | undefined {
  const series = withColumn(all, "pure.weight");
  const weight = ["pure.weight", check] as const;
  if (hasPath(system) && pathOf(system).links % LINKS_MULTIPLE !== 0) return undefined;
  if (series.length === 0 || !isResolved(series, weight)) return undefined;
  const excess = (own: Chain[], cruder: Chain[]): Estimate => estimate(combinedRatios([own, cruder], [-1, 1]));
  return {
    potential: excess(chainsOf(series, "Potential", "Weight"), chainsOf(series, ["pure.potential", check], weight)),
    longestWave: excess(
      longestWaveChains(series, system),
      longestWaveChains(series, system, ["pure.longest", check], weight),
    ),
  };
}
