// Optimises the shadows of a crystal without letting it melt.
//
// |ψ|² is the Boltzmann weight of a classical system, whose phase is the one with the largest partition function Z. Near melting
// the energy falls as the shadows soften, until that system melts, so a plain search ends in the liquid. This one also follows a
// chain in each rival phase. The difference of two chains' mean ∂ ln Γ/∂p is the gradient of the crystal's lead in ln Z, and the
// search lowers the energy plus a barrier that rises as that lead shrinks.
import { systemOf } from "../../src/config/calculation.js";
import type { Config } from "../../src/config/schema.js";
import { DerivativeChain } from "../../src/optimizer/derivative-chain.js";
import { Newton } from "../../src/optimizer/newton.js";
import { meanPoint, startingParameters, validStep } from "../../src/optimizer/valid-steps.js";
import { dot, range, sum } from "../../src/support/arrays.js";
import { formatEstimate } from "../../src/support/format.js";
import { exp } from "../../src/support/portable-math.js";
import { hasLostPeaks } from "../../src/system/bragg-peaks.js";
import type { ParameterName, ParameterValues } from "../../src/wavefunctions/factors/list.js";
import { stepsBetween } from "../../src/wavefunctions/parameter-vector.js";

/** The barrier rises by a factor e if the crystal loses this much of its lead in ln Z per atom. */
const BARRIER_WIDTH = 0.1;
/** The barrier's slope is held below this, in K per unit of that lead, so that a step stays where the model holds. */
const MAX_SLOPE = 2;
/** The noise of one step may cost this much on average, in K per atom. */
const MAX_NOISE_COST = 0.03;
/** A rival's mean derivatives have little noise, so it gets this share of the crystal's samples. */
const RIVAL_SHARE = 1 / 5;
/** Shadows with cores this much smaller melt any start, so the liquid begins with them. */
const MELTING_SCALE = 1.3;

export interface CrystalGoal {
  free: ParameterName[];
  /** The settings in which each rival phase differs from the crystal. */
  rivals: Partial<Config>[];
  /** The barrier's slope at the start, in K per unit of ln Z per atom. A larger one ends with a more stable crystal. */
  slope: number;
  iterations: number;
  /** The samples of each iteration, which are a multiple of 200. */
  samples: number;
}

/** Returns the mean of the later half of the search's points. It throws if the crystal is lost on the way. */
export function searchCrystal(
  config: Config,
  { free, rivals, slope, iterations, samples }: CrystalGoal,
): ParameterValues {
  let parameters = startingParameters(config, free);
  const crystal = new DerivativeChain(config, free);
  const others = rivals.map((rival) => ({ chain: new DerivativeChain({ ...config, ...rival }, free), lead: 0 }));
  rivals.forEach(({ start }, index) => {
    if (start === "liquid") others[index].chain.sample({ ...parameters, c2: MELTING_SCALE * (config.c2 ?? 1) }, 200);
  });
  const newton = new Newton(MAX_NOISE_COST);
  const points = range(iterations, (iteration) => {
    const found = crystal.sample(parameters, samples);
    const order = found.order?.mean ?? 0;
    if (hasLostPeaks(order, systemOf(config))) throw new Error(`The crystal is lost: its order is ${order}.`);
    const leadGradients = others.map(({ chain }) =>
      chain.sample(parameters, RIVAL_SHARE * samples).normGradient.map((own, p) => found.normGradient[p] - own),
    );
    const slopes = others.map(({ lead }) => Math.min(slope * exp(-lead / BARRIER_WIDTH), MAX_SLOPE));
    const gradient = found.gradient.map(({ mean, error }, p) => ({
      mean: mean - sum(leadGradients.map((ofLead, rival) => slopes[rival] * ofLead[p])),
      error,
    }));
    const next = validStep(config, parameters, free, newton.step(found, gradient, samples));
    const step = stepsBetween(parameters, next, free);
    others.forEach((other, rival) => (other.lead += dot(leadGradients[rival], step)));
    if (iteration % 5 === 4) {
      const leads = others.map(({ lead }) => lead.toFixed(2)).join(" and ");
      console.log(`  E = ${formatEstimate(found.energy)} K, order ${order.toFixed(3)}, lead ${leads}`);
    }
    parameters = next;
    return { value: next, weight: 1 };
  });
  return meanPoint(config, points.slice(iterations / 2), free);
}
