// Makes whole runs for tests.
import { nodePlatform } from "../../src/cluster/platform.js";
import { Engine } from "../../src/run/engine.js";
import { resultOf } from "../../src/run/result/from-blocks.js";
import { driveOn } from "../../src/run/run.js";
import { createRun } from "../../src/run/state.js";

/** Without a potential or a core, bosons are an ideal gas, and every fermionic wave function is the Slater determinant. */
export const FREE = { potential: "none", b: 0 };

/**
 * Makes a seeded run of the given sweeps on the test's own thread. It has the digits of a run on worker threads, but
 * costs less, since no thread is started and no walker is copied between turns.
 */
export function sampledRun(settings) {
  const run = createRun({ seed: 1, walkers: 4, ...settings }, 2);
  if (run.config.sweeps === undefined)
    throw new Error("sampledRun needs sweeps. finishedRun has the other stopping rules.");
  const engine = new Engine();
  run.tuning = engine.tune(run.config, run.plan).tuning;
  for (const walker of run.walkers) engine.advance(run, walker, Infinity);
  return run;
}

export function sampledResult(settings) {
  return resultOf(sampledRun(settings));
}

/** Makes a seeded run on worker threads, until its stopping rule is met. `plan` overrides entries of the run's plan. */
export async function finishedRun(settings, plan = {}) {
  const run = createRun({ seed: 1, walkers: 4, ...settings }, 2);
  Object.assign(run.plan, plan);
  await driveOn(nodePlatform, run);
  return run;
}

export async function finishedResult(settings) {
  return resultOf(await finishedRun(settings));
}
