// Diffusion Monte Carlo. In imaginary time τ, the Schrödinger equation is one of diffusion with birth and death, and
// any start decays to the ground state Φ. A population of configurations follows it, guided by the trial function ψ,
// until it is distributed as ψΦ. The mean of the local energy Hψ/ψ over that distribution is the ground state's energy.
//
// - In each time step Δτ a configuration drifts along ∇ ln |ψ| and diffuses (assembly/moves/langevin.ts), and its
//   weight is multiplied by exp(−Δτ (E_loc − E_ref)) (assembly/methods/dmc/diffusion.ts). A step across a node of ψ is
//   refused, so for fermions the energy is the lowest that those nodes allow: the fixed-node bound.
// - After each interval of a few steps the population branches: heavy configurations are copied, and light ones die.
//   That is population.ts.
// - The finite time step biases the energy. So three populations run with different steps (walker.ts), and their
//   energies are extrapolated to a step of zero (energy.ts).
// - For anything but the energy, the distribution ψΦ gives a mixture of the trial state and the ground state.
//   forward-walking.ts turns it into Φ².
// - tuning.ts chooses the steps and the population, analysis.ts estimates the biases that remain, and checks.ts says
//   when a run cannot be trusted.
//
// These words recur in this folder:
//
// - A configuration is one position of all atoms. The literature calls it a walker. A walker here is a whole
//   independent simulation, with its own populations, and a run has several. A turn is one stretch of its work on a
//   thread.
// - A mixed estimate is a mean over ψΦ, and a pure one is a mean over Φ².
// - The memory is the time in which a population forgets its past.
// - The kernel is the WebAssembly code in assembly/, which moves the atoms. The host is this TypeScript, which drives
//   it.
// - The pilot is a short variational run that chooses the settings for all walkers. Before it, another short run, the
//   survey, measures how fast the system moves and relaxes (../projection/survey.ts).
// - A column is a named sum that a walker keeps, and a block holds all columns, summed over consecutive intervals. A
//   pool is a set of walkers whose sums may be added: all of them, unless each has a twist of its own.
// - A twist is a phase that ψ gains when an atom crosses the periodic box. It makes ψ complex, and its phase is then
//   fixed in place of its nodes.
// - Sites are the lattice points to which a crystal's guide ties the atoms.
// - The pseudopotential u(r) gives each pair of atoms the factor exp(−u/2) in ψ. The simplest is u = (b/r)⁵. The guide
//   `jastrow` is the product of such factors, and `jsd` multiplies that by Slater determinants, for fermions.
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
