// Tunes the guide.
import type { Kernel } from "../kernel/kernel.js";
import { clamp, mean, range, sum } from "../support/arrays.js";
import { exp, log } from "../support/portable-math.js";
import { GUIDE_FORMS } from "../techniques/jsd-guide.js";
import { rounded } from "./rounded.js";
import { sweepsWithin } from "./work.js";

/** R is drawn with the extra factor (|SD|^sharpness + Λ^sharpness)^(power/sharpness). */
export interface Guide {
  power: number;
  sharpness: number;
  /** Λ, over the mean of |SD(R)| without a guide. */
  floor: number;
  /** ln of that mean. */
  logMean: number;
}

export function setGuide(kernel: Kernel, { power, sharpness, floor, logMean }: Guide): void {
  const [factor] = kernel.model.atoms.importanceFactors;
  kernel.live(factor.power as Float64Array)[0] = power;
  kernel.live(factor.sharpness as Float64Array)[0] = sharpness;
  kernel.live(factor.logFloor as Float64Array)[0] = logMean + log(floor);
}

/** The weight that divides the guide out: 1 at a node, and less elsewhere. */
export function guideWeight({ power, sharpness, floor, logMean }: Guide, logDeterminant: number): number {
  const x = sharpness * (logDeterminant - logMean - log(floor));
  return exp((-power / sharpness) * (Math.max(x, 0) + log(1 + exp(-Math.abs(x)))));
}

/** The guide of the config's form, with its floor set from a stretch of the unguided chain. */
export function measureGuide(kernel: Kernel): Guide {
  const { config, plan, operations } = kernel;
  const { power, sharpness } = GUIDE_FORMS[(config.guideForm ?? 1) - 1];
  const logs = range(sweepsWithin(0.005, config, 16, 1500), () => {
    operations.sweep(3);
    return kernel.logDeterminant(0);
  });
  const typical = mean(logs);
  const logMean = typical + log(mean(logs.map((value) => exp(value - typical))));
  // The steeper the guide, the higher the floor that keeps its weights in bounds. Without groups, a sample
  // near a node is as noisy as any, and the floor is at least the paper's: the mean of |SD|.
  const floor = rounded(clamp(exp(typical - logMean + 2 * (power - 2)), plan.grouped ? 1e-6 : 1, 2 * power));
  return { power, sharpness, floor, logMean };
}

/** The guide as the config's own settings change it. */
export function overridden(guide: Guide, { config }: Kernel): Guide {
  return { ...guide, power: config.guidePower ?? guide.power, floor: config.guideFloor ?? guide.floor };
}

/**
 * The power and floor that bring the chain nearest to a density wanted of it: those that leave the
 * smallest variance in the ratio of the two. `wanted` is relative to the unguided density, at
 * configurations that were drawn with `drawn`.
 */
export function closestGuide(drawn: Guide, samples: readonly { logDeterminant: number; wanted: number }[]): Guide {
  const mismatch = (guide: Guide): number => {
    const terms = samples.map(({ logDeterminant, wanted }) => ({
      wanted,
      old: guideWeight(drawn, logDeterminant),
      weight: guideWeight(guide, logDeterminant),
    }));
    return (
      sum(terms.map(({ old, weight }) => old / weight)) *
      sum(terms.map(({ old, weight, wanted }) => old * weight * wanted * wanted))
    );
  };
  return [0.5, 0.75, 1, 1.25, 1.5]
    .flatMap((power) =>
      [0.5, 1, 2, 4].map((factor) => ({ ...drawn, power, floor: rounded(Math.max(factor * drawn.floor, 1e-6)) })),
    )
    .map((guide) => ({ guide, cost: mismatch(guide) }))
    .reduce((best, option) => (option.cost < best.cost ? option : best)).guide;
}
