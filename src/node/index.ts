// The library in Node.
import { parseSettings } from "../config/parse.js";
import type { ParsedSettings, Settings } from "../config/schema.js";
import type { RunOptions } from "../run/progress.js";
import type { Result } from "../run/result/result.js";
import { runOn } from "../run/run.js";
import { explainingLimit } from "./address-space.js";
import { withNewRun } from "./folder/open.js";
import { WHOLE } from "./folder/share.js";
import { withFiles } from "./named-files.js";
import { nodePlatform } from "./platform.js";

export * from "../run/api.js";

/**
 * Runs one calculation on worker threads. Bad settings reject with an `InputError`.
 * With `out` the run is kept in that folder, which the command line can resume, analyze and export.
 */
export async function run(settings: Settings = {}, { signal, onProgress }: RunOptions = {}): Promise<Result> {
  const ofFiles: string[] = [];
  const given = withFiles(parseSettings(settings), (warnings) => ofFiles.push(...warnings));
  const result = await calculate(given, { signal, onProgress }).catch(explainingLimit);
  return { ...result, warnings: [...result.warnings, ...ofFiles] };
}

function calculate(given: ParsedSettings, options: RunOptions): Promise<Result> {
  if (given.out === undefined) return runOn(nodePlatform, given, options);
  const { cores } = nodePlatform;
  return withNewRun(given.out, given, { share: WHOLE, cores, signal: options.signal }, async (session) => {
    await session.advanceOn(given.threads ?? cores, options);
    return session.outcome();
  });
}
