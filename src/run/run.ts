// Takes one calculation from its settings to its result.
import { assessReliability } from "./checks/reliability.js";
import { drive, type DriveOptions } from "./drive.js";
import { ThreadFailure, withPool, type Platform, type Pool } from "./pool.js";
import { resultOrEmpty } from "./result/empty.js";
import { resultOf } from "./result/from-blocks.js";
import type { Result } from "./result/result.js";
import { createRun, type RunState } from "./state.js";

/** Drives a run on threads of its own. */
export function driveOn(platform: Platform, run: RunState, options?: DriveOptions): Promise<void> {
  return withPool(platform, run.config, (pool) => drive(run, pool, options));
}

/** Runs one calculation on threads of its own. */
export async function runOn(platform: Platform, settings: unknown, options?: DriveOptions): Promise<Result> {
  const run = createRun(settings, platform.cores);
  try {
    await driveOn(platform, run, options);
  } catch (error) {
    if (error instanceof ThreadFailure && assessReliability(run)) error.result = resultOf(run);
    throw error;
  }
  return resultOrEmpty(run);
}

/** Runs one calculation on the threads of a pool, which a study shares among its runs. */
export async function runIn(pool: Pool, settings: unknown, options?: DriveOptions): Promise<Result> {
  const run = createRun(settings, pool.size);
  await drive(run, pool, options);
  return resultOf(run);
}
