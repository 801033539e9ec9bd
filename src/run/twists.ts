// The twists of a twist average, one for each walker.
import type { Config } from "../config/schema.js";
import { randomStream } from "../kernel/streams.js";
import { GRID } from "../model/constants.js";
import { freeEnergy } from "../physics/fermi-sea.js";
import { averagedFreeEnergy } from "../physics/twist-average.js";
import type { Stratum } from "../statistics/series.js";
import { range } from "../support/arrays.js";

/** Independent and uniform, on the grid in which the kernel takes a phase. Nothing, unless the run is an average. */
export function drawnTwist({ twist, seed, dimensions }: Config, walker: number): number[] | undefined {
  if (twist !== "average") return undefined;
  const words = randomStream(seed, -2 - walker);
  return range(dimensions, (axis) => (words[axis] % GRID) / GRID - 0.5);
}

/** Its control variate is the free gas's energy, which holds most of what the twist does to any liquid's. */
export function stratumAt(config: Config, twist: number[]): Stratum {
  const { mean, error } = averagedFreeEnergy(config);
  return { label: twist, control: freeEnergy(config, twist) - mean, controlError: error };
}
