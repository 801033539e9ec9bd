// A short variational chain that tells the exact methods how fast the system moves, and how slowly it relaxes.
import type { Config } from "../config/schema.js";
import { Kernel } from "../kernel/kernel.js";
import { longestWaveChains } from "../model/estimators/structure-factor.js";
import { naivePlan } from "../model/plan.js";
import { hasShadows } from "../physics/helium.js";
import { gapsOf, timeScaleOf, type Gaps } from "../physics/relaxation.js";
import { chainsOf, ratioOf } from "../statistics/ratio.js";
import { clamp } from "../support/arrays.js";
import { COMMON_SEED, startChain, takeBlocks } from "./sampler.js";

/** The chain makes about so many moves, within these limits on its sweeps, after a third as many that are not measured. */
const MOVES = 1.5e5;
const SWEEPS = { fewest: 120, most: 6000 };
const BLOCKS = 20;

export interface Survey {
  /** In K⁻¹. */
  timeScale: number;
  gaps: Gaps;
}

export function surveyOf(config: Config): Survey {
  // A path of no length is the variational calculation, but it also measures the longest waves.
  const system = { ...config, method: "pigs", projectionTime: 0, observables: undefined, seed: COMMON_SEED } as const;
  const kernel = new Kernel(system, { ...naivePlan(), redraw: hasShadows(system) });
  startChain(kernel);
  const sweeps = clamp(MOVES / config.atoms / (config.backflow ? 10 : 1), SWEEPS.fewest, SWEEPS.most);
  kernel.operations.sweep(Math.ceil(sweeps / 3));
  const series = [takeBlocks(kernel, { settings: { groupSpacing: 3 } }, BLOCKS, Math.ceil(sweeps / 3 / BLOCKS))];
  const [energy, potential] = ["Energy", "Potential"].map((column) => ratioOf(chainsOf(series, column, "Weight")));
  const kinetic = Number.isFinite(energy - potential) ? energy - potential : 0;
  return {
    timeScale: timeScaleOf(config, kinetic),
    gaps: gapsOf(config, kinetic, ratioOf(longestWaveChains(series, config))),
  };
}
