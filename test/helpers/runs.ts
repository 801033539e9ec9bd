import { nodePlatform } from "../../src/cluster/platform.js";
import { resultOf } from "../../src/run/result/from-blocks.js";
import { driveOn } from "../../src/run/run.js";
import { createRun } from "../../src/run/state.js";

/** No potential and no core: bosons are an ideal gas, and every fermionic wave function is the Slater determinant. */
export const FREE = { potential: "none", b: 0 };

export async function finishedRun(settings, plan = {}) {
  const run = createRun({ seed: 1, walkers: 4, ...settings }, 2);
  Object.assign(run.plan, plan);
  await driveOn(nodePlatform, run);
  return run;
}

export async function finishedResult(settings) {
  return resultOf(await finishedRun(settings));
}

/** Waits for something that another process is about to do. */
export async function until(condition) {
  for (let waited = 0; !condition(); waited += 10) {
    if (waited > 120_000) throw new Error(`Waited in vain for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
