// What format 1 stored otherwise, or not at all. Its numbers stand here for good, whatever becomes of the kernel's.
import { withDefaults } from "../../config/resolve.js";
import { Kernel } from "../../kernel/kernel.js";
import { startingSnapshot } from "../../kernel/start.js";
import { sidesOf } from "../../physics/box.js";
import { uniformTail } from "../../physics/cutoff.js";
import { meaningOf } from "../../run/result/meaning.js";
import type { Result } from "../../run/result/result.js";
import type { RunState, WalkerState } from "../../run/state.js";
import type { StoredPlan } from "./plan.js";

const SPRINGS = ["Spring", "ImageSpring", "PairedSpring", "GaussianDeterminant"] as const;
const OPTION_BITS = ["Redraw", "Exchange", "Reflect", "AtomDomain", "ShadowDomain"] as const;

/** Its plan held the springs' ordinals and the options' bits. */
export function upgradePlan(stored: object): StoredPlan {
  const { tethers, options } = stored as { tethers: [number, number]; options: number };
  return {
    ...stored,
    tethers: [SPRINGS[tethers[0]], SPRINGS[tethers[1]]],
    options: OPTION_BITS.filter((_, bit) => options & (1 << bit)),
  };
}

/** Its walkers had no landmarks, but the seed tells where they started; and only its length tells a warm-up's end. */
export function walkerUpgrader({
  config,
  plan,
}: Pick<RunState, "config" | "plan">): (walker: WalkerState) => WalkerState {
  const longestWarmup = config.atoms <= 300 ? 20_000 : config.atoms <= 700 ? 10_000 : 4000;
  let kernel: Kernel | undefined;
  return (walker) => {
    if (!walker.snapshot) return walker;
    const { positions } = startingSnapshot((kernel ??= new Kernel(config, plan)), walker.index);
    return {
      ...walker,
      landmarks: [{ sweeps: 0, positions }],
      ...(walker.warmupSweeps >= longestWarmup && { unsettled: true }),
    };
  };
}

/** The first release's results did not name it, nor their tail and sides. The first two did not say what their energy is. */
function upgradeResult({ version = "0.1.0", tail, ...rest }: Partial<Result> & Pick<Result, "config">): Result {
  const config = withDefaults(rest.config);
  return {
    meaning: meaningOf({ ...rest, config }),
    ...rest,
    config,
    version,
    tail: tail ?? uniformTail(config),
    sides: sidesOf(config),
  } as Result;
}

/** A stored study, with what this release expects of the results in it. */
export function upgradeStudy<Study extends object>(study: Study): Study {
  const { results, start, best } = study as { results?: Result[]; start?: Result; best?: Result };
  return {
    ...study,
    ...(results && { results: results.map(upgradeResult) }),
    ...(start && { start: upgradeResult(start) }),
    ...(best && { best: upgradeResult(best) }),
  };
}
