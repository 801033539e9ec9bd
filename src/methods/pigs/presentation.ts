// What a path integral says of itself and of its results, in words and in charts.
import { curveOf } from "../../statistics/curves.js";
import { curveSeries, ENERGY_AXIS, type Chart } from "../../support/chart.js";
import { formatNumber } from "../../support/format.js";
import type { MethodPresentation } from "../method.js";
import type { PathResults } from "./estimators.js";
import type { PathSettings } from "./shape.js";

export const pathPresentation: MethodPresentation<PathSettings, Partial<PathResults>> = {
  title: () => "path integral",
  energyKind: (_system, upperBound) => (upperBound === true ? "upper bound" : "exact"),
  flagToLowerEnergy: ({ settings: { projectionTime = 0 } }) => `--projection-time ${formatNumber(2 * projectionTime)}`,
  remediesForLongRun: () => ["a shorter --projection-time"],
  remedyForBias: "give a shorter --time-step and a longer --projection-time",
  otherEnergies({ projections, timeSteps }) {
    if (!projections || !timeSteps) return [];
    return [
      [`projected for only ${formatNumber(projections[0].projectionTime)} K⁻¹`, projections[0].energy],
      [`with steps of ${formatNumber(timeSteps[0].timeStep)} K⁻¹`, timeSteps[0].energy],
    ];
  },
  citations: ({ hasShadows }) => [
    { subject: "path integral", citation: "Sarsa, Schmidt and Magro, J. Chem. Phys. 113, 1366 (2000)" },
    ...(hasShadows ? [{ subject: "shadow ends", citation: "Galli and Reatto, Mol. Phys. 101, 1697 (2003)" }] : []),
    { subject: "fourth-order action", citation: "Chin, Phys. Lett. A 226, 344 (1997)" },
  ],
};

/** Shows the energies of the main path and of the one with half its projection time. */
export function projectionChart(result?: Partial<PathResults>): Chart {
  const projections = result?.projections ?? [];
  const times = projections.map(({ projectionTime }) => projectionTime);
  return {
    title: "By projection time",
    x: { label: "Projection time (K⁻¹)" },
    y: ENERGY_AXIS,
    series: curveSeries("each path", "points", times, curveOf(projections.map(({ energy }) => energy))),
  };
}
