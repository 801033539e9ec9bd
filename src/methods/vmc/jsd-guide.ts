// The J-SD guide, an extra factor in the density from which R is drawn. It keeps R away from the nodes of SD(R), near
// which the shadows' signs nearly cancel.
import { clamp, mean, range, sum } from "../../support/arrays.js";
import { exp, log } from "../../support/portable-math.js";
import { slaterDeterminant } from "../../wavefunctions/factors/determinants.js";
import type { FactorModel } from "../../wavefunctions/layers.js";
import type { Sampler, SamplingSettings } from "../method.js";
import { sweepsWithin } from "./costs.js";
import { toThreeDigits } from "./steps.js";

/** The factor is (|SD|^sharpness + Λ^sharpness)^(power/sharpness), and the weight of each sample divides it out. */
export interface JsdGuide {
  power: number;
  sharpness: number;
  /** The floor Λ, in units of the mean of |SD(R)| without a guide. */
  floor: number;
  /** The logarithm of that mean. */
  logMean: number;
}

/** The paper's four forms. Both sides carry the paper's factor, so each power here is twice the paper's own. */
export const JSD_GUIDE_FORMS: readonly Pick<JsdGuide, "power" | "sharpness">[] = [
  { power: 1, sharpness: 2 },
  { power: 4, sharpness: 2 },
  { power: 2, sharpness: 2 },
  { power: 2, sharpness: 4 },
];

/** Describes the factor to the kernel. It is a constant until `setJsdGuide` gives it its form. */
export function describeJsdGuide(): FactorModel {
  const form = { power: Float64Array.of(0), sharpness: Float64Array.of(0), logFloor: Float64Array.of(0) };
  return { kind: "JsdGuide", parameters: {}, determinant: { kind: slaterDeterminant.kind }, ...form };
}

export function setJsdGuide(sampler: Sampler, { power, sharpness, floor, logMean }: JsdGuide): void {
  const [model] = sampler.model.atoms.importanceFactors;
  for (const [name, value] of Object.entries({ power, sharpness, logFloor: logMean + log(floor) }))
    sampler.live(model[name] as Float64Array)[0] = value;
}

/** Returns ln |SD| of a layer, whether the determinant is one of its factors or its guide's. It is 0 if there is none. */
export function logDeterminantOf(sampler: Sampler, layer: number): number {
  const { importanceFactors, factors } = sampler.layers[layer];
  const determinant =
    importanceFactors.at(0)?.determinant ?? factors.find(({ kind }) => kind === slaterDeterminant.kind);
  return determinant ? sampler.operations.logFactor(sampler.addressOf(determinant)) : 0;
}

/** Returns the weight that divides the guide out. It is 1 at a node, and less elsewhere. */
export function jsdGuideWeight({ power, sharpness, floor, logMean }: JsdGuide, logDeterminant: number): number {
  const x = sharpness * (logDeterminant - logMean - log(floor));
  return exp((-power / sharpness) * (Math.max(x, 0) + log(1 + exp(-Math.abs(x)))));
}

/** Returns the guide of the form that was asked for, with its floor set from a stretch of the unguided chain. */
export function measureJsdGuide(sampler: Sampler): JsdGuide {
  const { calculation, plan, operations } = sampler;
  const { power, sharpness } = JSD_GUIDE_FORMS[(calculation.settings.guideForm ?? 1) - 1];
  const logs = range(sweepsWithin(0.005, calculation, 16, 1500), () => {
    operations.sweep(3);
    return logDeterminantOf(sampler, 0);
  });
  const typical = mean(logs);
  const logMean = typical + log(mean(logs.map((value) => exp(value - typical))));
  // The steeper the guide, the higher the floor that keeps its weights in bounds. Without groups, a sample
  // near a node is as noisy as any, and the floor is at least the paper's, which is the mean of |SD|.
  const floor = toThreeDigits(clamp(exp(typical - logMean + 2 * (power - 2)), plan.grouped ? 1e-6 : 1, 2 * power));
  return { power, sharpness, floor, logMean };
}

/** Replaces a tuned guide's power and floor by those that the user has given. */
export function withGivenGuideSettings(guide: JsdGuide, { guidePower, guideFloor }: SamplingSettings): JsdGuide {
  return { ...guide, power: guidePower ?? guide.power, floor: guideFloor ?? guide.floor };
}

/**
 * Finds the power and the floor that bring the chain nearest to a wanted density, which are those that leave the least
 * variance in the ratio of the two. The samples were drawn with the guide `drawn`, and each has the `wanted` density
 * relative to the unguided one.
 */
export function closestJsdGuide(
  drawn: JsdGuide,
  samples: readonly { logDeterminant: number; wanted: number }[],
): JsdGuide {
  const mismatch = (guide: JsdGuide): number => {
    const terms = samples.map(({ logDeterminant, wanted }) => ({
      wanted,
      drawnWeight: jsdGuideWeight(drawn, logDeterminant),
      weight: jsdGuideWeight(guide, logDeterminant),
    }));
    return (
      sum(terms.map(({ drawnWeight, weight }) => drawnWeight / weight)) *
      sum(terms.map(({ drawnWeight, weight, wanted }) => drawnWeight * weight * wanted * wanted))
    );
  };
  return [0.5, 0.75, 1, 1.25, 1.5]
    .flatMap((power) =>
      [0.5, 1, 2, 4].map((factor) => ({ ...drawn, power, floor: toThreeDigits(Math.max(factor * drawn.floor, 1e-6)) })),
    )
    .map((guide) => ({ guide, cost: mismatch(guide) }))
    .reduce((best, option) => (option.cost < best.cost ? option : best)).guide;
}
