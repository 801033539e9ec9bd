// The library in a browser.
import { parseSettings } from "../config/parse.js";
import type { Settings } from "../config/schema.js";
import type { RunOptions } from "../run/progress.js";
import type { Result } from "../run/result/result.js";
import { runOn } from "../run/run.js";
import { InputError } from "../support/errors.js";
import { webPlatform } from "./platform.js";

export * from "../run/api.js";

/** Runs one calculation on Web Workers. Bad settings reject with an `InputError`. */
export async function run(settings: Settings = {}, { signal, onProgress }: RunOptions = {}): Promise<Result> {
  if (parseSettings(settings).out)
    throw new InputError("A browser cannot write a run folder. Leave `out` out, or run in Node.", "out");
  return runOn(webPlatform, settings, { signal, onProgress });
}
