// Diffusion Monte Carlo. In imaginary time τ, the Schrödinger equation is one of diffusion with birth and death, and any
// start decays to the ground state Φ. A population of configurations follows it, guided by the trial function ψ, until it
// is distributed as ψΦ. The mean of the local energy Hψ/ψ over that distribution is the ground state's energy.
//
// - In each time step a configuration drifts along ∇ ln |ψ| and diffuses, and its weight is multiplied by
//   exp(−τ (E_loc − E_ref)). The kernel does that, in assembly/methods/dmc/. A step across a node of ψ is refused, so for
//   fermions the energy is the lowest that those nodes allow: the fixed-node bound.
// - After each interval of a few steps the population branches: heavy configurations are copied, and light ones die.
//   That is population.ts.
// - The finite time step biases the energy. So a walker has three populations with different steps (walker.ts), and
//   their energies are extrapolated to a step of zero (energy.ts).
// - For anything but the energy, the distribution ψΦ gives a mixture of the trial state and the ground state.
//   forward-walking.ts turns it into Φ².
// - tuning.ts chooses the steps and the population, analysis.ts estimates the biases that remain, and checks.ts says when
//   a run cannot be trusted.
import type { Method } from "../method.js";
import { diffusionAnalysis } from "./analysis.js";
import { diffusionChecks } from "./checks.js";
import { diffusionPresentation } from "./presentation.js";
import { diffusionSampling } from "./sampling.js";
import { diffusionSetup } from "./setup.js";

export const diffusionMethod: Method = {
  setup: diffusionSetup,
  sampling: diffusionSampling,
  analysis: diffusionAnalysis,
  checks: diffusionChecks,
  presentation: diffusionPresentation,
};
