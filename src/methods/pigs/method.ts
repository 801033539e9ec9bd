// The path integral to the ground state. The state e^(−τH) ψ approaches the ground state as the projection time τ grows.
// Written as many short time steps, ⟨ψ| e^(−τH) e^(−τH) |ψ⟩ is an integral over paths of all atoms, with the trial function
// at both ends. A Markov chain samples those paths as the variational method samples shadows: each half of the path is
// one side, and the middle slice, where everything but the energy is measured, is distributed as the projected state squared.
//
// - shape.ts has the number and the length of the steps, and pair-action.ts the weight of each time slice.
// - A move redraws a stretch of one atom's path as a Brownian bridge. The kernel does that, in assembly/methods/pigs/.
// - Two cruder paths run beside the main one, with half the projection time and with twice the step (model.ts). From them
//   analysis.ts estimates the biases, and checks.ts tells whether the energy has converged.
// - No node is fixed. For fermions the two ends may differ in sign, so the path must stay short and gives an upper bound.
import { hasSplines } from "../../wavefunctions/factors/list.js";
import type { Method } from "../method.js";
import { checkGroundStatePhase } from "../projection/ground-state.js";
import { surveySampling } from "../projection/survey.js";
import { variationalAnalysis } from "../vmc/analysis.js";
import { variationalChecks } from "../vmc/checks.js";
import { variationalPresentation } from "../vmc/presentation.js";
import { refusePathObservables } from "../vmc/setup.js";
import { combineTechniques } from "../vmc/techniques/combine.js";
import { pathAnalysis } from "./analysis.js";
import { pathChecks } from "./checks.js";
import { pathPresentation } from "./presentation.js";
import { pathSampling } from "./sampling.js";
import { pathSetup } from "./setup.js";
import { usualProjectionTime } from "./shape.js";

export const pathIntegralMethod: Method = {
  setup: pathSetup,
  sampling: pathSampling,
  analysis: pathAnalysis,
  checks: pathChecks,
  presentation: pathPresentation,
};

/** With a projection time of 0 there is no path, and the calculation is the variational one. A scan over that time starts here. */
export const zeroLengthPathMethod: Method = {
  setup: {
    ...pathSetup,
    chosenByPilot: [],
    sitePolicy: () => "needed",
    check: refusePathObservables,
    plan: combineTechniques,
    whyNotCompared: undefined,
  },
  sampling: surveySampling,
  analysis: {
    ...variationalAnalysis,
    conclude: (_evidence, _error, signResolved) => ({
      upperBound: true,
      warnings: signResolved ? ["With no projection time, the energy is the variational one: an upper bound."] : [],
    }),
  },
  checks: { ...variationalChecks, phase: checkGroundStatePhase },
  presentation: {
    ...variationalPresentation,
    title: (settings) => pathPresentation.title(settings),
    flagToLowerEnergy: ({ system, waveFunction, settings }) =>
      hasSplines(waveFunction.parameters)
        ? `--projection-time ${usualProjectionTime(system, settings)}`
        : "--correlations optimized",
  },
};
