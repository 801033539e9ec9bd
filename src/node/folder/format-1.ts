// What format 1 stored otherwise, or not at all. Its numbers stand here for good, whatever becomes of the kernel's.
import { Kernel } from "../../kernel/kernel.js";
import { startingSnapshot } from "../../kernel/start.js";
import type { WalkerState } from "../../run/state.js";
import type { Manifest } from "./manifest.js";
import type { StoredPlan } from "./stored-plan.js";

const TETHERS = ["Spring", "ImageSpring", "PairedSpring", "GaussianDeterminant"] as const;
const OPTION_BITS = ["Redraw", "Exchange", "Reflect", "AtomDomain", "ShadowDomain"] as const;

/** Its plan held the tethers' ordinals and the options' bits. */
export function upgradePlan(stored: object): StoredPlan {
  const { tethers, options } = stored as { tethers: number[]; options: number };
  return {
    ...stored,
    tethers: tethers.map((ordinal) => TETHERS[ordinal]),
    options: OPTION_BITS.filter((_, bit) => options & (1 << bit)),
  };
}

/** Its walkers had no landmarks, but the seed tells where they started; and only its length tells a warm-up's end. */
export function walkerUpgrader({ config, plan }: Manifest): (walker: WalkerState) => WalkerState {
  const longestWarmup = config.atoms <= 300 ? 20_000 : config.atoms <= 700 ? 10_000 : 4000;
  let kernel: Kernel | undefined;
  return (walker) => {
    if (!walker.snapshot) return walker;
    const { places } = startingSnapshot((kernel ??= new Kernel(config, plan)), walker.index);
    return {
      ...walker,
      landmarks: [{ sweeps: 0, places }],
      ...(walker.warmupSweeps >= longestWarmup && { unsettled: true }),
    };
  };
}
