// What diffusion Monte Carlo says of itself and of its results, in words and in charts.
import { curveOf } from "../../statistics/curves.js";
import type { Estimate } from "../../statistics/ratio.js";
import { curveSeries, ENERGY_AXIS, levelSeries, type Chart } from "../../support/chart.js";
import { isFermionic } from "../../system/system.js";
import type { MethodPresentation } from "../method.js";
import { timeStepChart } from "../projection/estimators.js";
import type { DiffusionDiagnostics } from "./analysis.js";
import type { DiffusionResults } from "./energy.js";
import type { DiffusionSettings } from "./setup.js";

export const diffusionPresentation: MethodPresentation<DiffusionSettings, Partial<DiffusionResults>> = {
  title: () => "diffusion",
  energyKind: (system) => (isFermionic(system) ? "fixed-node bound" : "exact"),
  energyCaveat: ({ timeStep }) => (timeStep === undefined ? undefined : "but for the bias of its time step"),
  // Only better nodes lower a fixed-node energy.
  flagToLowerEnergy: ({ waveFunction }) => (waveFunction.name === "network" ? undefined : "--wavefunction network"),
  remediesForLongRun: () => [],
  remedyForBias: 'use --method pigs for bosons, or "scan --vary time-step=…" over shorter steps',
  otherEnergies: ({ timeSteps = [] }) =>
    timeSteps.length > 1 ? timeSteps.map(({ timeStep, energy }) => [`at ${timeStep} K⁻¹`, energy]) : [],
  citations: () => [
    { subject: "diffusion", citation: "Umrigar, Nightingale and Runge, J. Chem. Phys. 99, 2865 (1993)" },
  ],
};

/** Shows how the energy fell from the guide's to the result while the run equilibrated. */
export function relaxationChart(result?: { energy: Estimate; diagnostics: Partial<DiffusionDiagnostics> }): Chart {
  const relaxation = result?.diagnostics.relaxation;
  const falling = curveSeries("equilibration", "points", relaxation?.time, relaxation);
  return {
    title: "In imaginary time",
    x: { label: "Imaginary time (K⁻¹)", log: true },
    y: ENERGY_AXIS,
    series: [...falling, ...(result ? falling.map(({ points }) => levelSeries("result", result.energy, points)) : [])],
  };
}

/** Shows the energy at each time step, and its extrapolation to a step of zero. */
export function extrapolationChart(result: Partial<DiffusionResults> & { energy: Estimate }): Chart {
  const chart = timeStepChart(result);
  const isExtrapolated = (result.timeSteps ?? []).length > 1;
  const limit = isExtrapolated ? curveSeries("extrapolated", "points", [0], curveOf([result.energy])) : [];
  return { ...chart, series: [...chart.series, ...limit] };
}
