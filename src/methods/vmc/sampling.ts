// How variational Monte Carlo samples: its model, its pilot and its walkers.
import { observes } from "../../estimators/estimator.js";
import { isFermionic } from "../../system/system.js";
import { hasCollectiveCoordinates } from "../../wavefunctions/forms.js";
import type { MethodSampling, SamplingSettings } from "../method.js";
import { forecastSign, secondsToErrorBar, sweepCost } from "./costs.js";
import { variationalEstimators } from "./estimators.js";
import { chainLayerCount, describeVariational } from "./model.js";
import { startPilot, tuneSteps, tuneWeights } from "./pilot.js";
import { applyVariationalTuning, sweepsPerSample, type VariationalTuning } from "./tuning.js";
import { sweepsPerRound, USUAL_ROUND_SWEEPS, VariationalWalker } from "./walker.js";

export const variationalSampling: MethodSampling<SamplingSettings, VariationalTuning> = {
  // With the determinant among the shadows, the bra's and the ket's are at different positions and may differ in sign.
  hasSignProblem: ({ waveFunction }) => waveFunction.determinant === "shadows",
  expectedSign: (calculation) => forecastSign(calculation),
  tiesShadowsToMeasuredAtoms: true,
  moveKinds: ["atoms", "shadows", "exchanges"],
  estimators: (calculation, plan) => variationalEstimators(calculation, plan),
  layerCount(calculation, plan) {
    const hasGhostChain = calculation.waveFunction.hasShadows && observes(calculation.settings, "nk");
    return (hasGhostChain ? 2 : 1) * chainLayerCount(calculation, plan);
  },
  layersPerSide: () => 1,
  describe: describeVariational,

  tune(calculation, plan) {
    const pilot = startPilot(calculation, plan);
    return tuneWeights(pilot, tuneSteps(pilot));
  },
  modelOptions: (tuning, layerCount) => ({ sweepsPerSample: sweepsPerSample(tuning, layerCount) }),
  applyTuning: applyVariationalTuning,
  createWalker(sampler, tuning, state, sweeps) {
    const { calculation } = sampler;
    // Without a determinant or a network even a large system's sweeps are quick.
    const isSlow = isFermionic(calculation.system) || hasCollectiveCoordinates(calculation.waveFunction);
    const roundSweeps = isSlow ? sweepsPerRound(calculation) : USUAL_ROUND_SWEEPS;
    return new VariationalWalker(sampler, tuning, state, sweeps, roundSweeps);
  },
  overshootsSweeps: (plan) => plan.adaptive,
  maxTurnSeconds: 0.1,
  secondsToFirstResult: (calculation, plan) => secondsToErrorBar(calculation, plan, sweepCost(calculation, plan)),
};
