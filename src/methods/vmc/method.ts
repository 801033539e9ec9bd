// Variational Monte Carlo. A Markov chain draws configurations R of the atoms from |ψ|², and the energy is the mean of the
// local energy Hψ/ψ. That is an upper bound on the ground state's energy.
//
// A shadow wave function is an integral ψ(R) = ∫ Γ(R, S) dS, so the chain also holds a set of shadows S for the bra and
// another for the ket, and draws all three from |Γ(R, S₁) Γ(R, S₂)|. The sign of that product is the sample's weight.
// The paper's techniques, in techniques/, are ways to make the mean of that sign less noisy.
//
// The exact methods start from this method's chain, and reuse its pilot, its walker and its checks.
import type { Method } from "../method.js";
import { variationalAnalysis } from "./analysis.js";
import { variationalChecks } from "./checks.js";
import { variationalPresentation } from "./presentation.js";
import { variationalSampling } from "./sampling.js";
import { variationalSetup } from "./setup.js";

export const variationalMethod: Method = {
  setup: variationalSetup,
  sampling: variationalSampling,
  analysis: variationalAnalysis,
  checks: variationalChecks,
  presentation: variationalPresentation,
};
