// The energies of a path integral at half its projection time, and at twice its time step.
import { hasPath, type System } from "../../physics/helium.js";
import { checkingPaths, pathOf, type PathShape } from "../../physics/path.js";
import { isResolved } from "../../statistics/curves.js";
import { chainsOf, unbounded, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import type { Series } from "../../statistics/series.js";
import { withCrystalTail } from "./crystal-tail.js";
import type { TimeStepEnergy } from "./diffusion.js";
import { analyzeEnergy } from "./energy.js";
import type { EstimatorDefinition } from "./estimator.js";

export interface ProjectedEnergy {
  /** In K⁻¹. */
  projectionTime: number;
  energy: Estimate;
}

/** Of the shorter path (0) or the coarser (1). Nothing, until its sign is resolved. */
export function checkingChains(series: readonly Series[], check: number): Chain[] | undefined {
  const weight = ["checks.weight", check] as const;
  return isResolved(series, weight)
    ? withCrystalTail(chainsOf(series, ["checks.energy", check], weight), series)
    : undefined;
}

function tidy(time: number): number {
  return Number(time.toPrecision(10));
}

export const pathChecks: EstimatorDefinition<{ projections: ProjectedEnergy[]; timeSteps: TimeStepEnergy[] }> = {
  when: hasPath,
  columns: () => ["checks.weight", "checks.energy"].map((name) => ({ name, power: 1, labels: [0, 1] })),
  results(series, system: System, own: Estimate = estimate(analyzeEnergy(series).chains)) {
    const beside = (check: number): [PathShape, Estimate][] => {
      const chains = checkingChains(series, check);
      return [
        [checkingPaths(system)[check], chains ? estimate(chains) : unbounded(own)],
        [pathOf(system), own],
      ];
    };
    return {
      projections: beside(0).map(([{ links, step }, energy]) => ({ projectionTime: tidy(links * step), energy })),
      timeSteps: beside(1).map(([{ step }, energy]) => ({ timeStep: tidy(step), energy })),
    };
  },
};
