// The flag --cpu-seconds.
import type { Options } from "yargs";
import { parseValue } from "../config/parse.js";
import { SCHEMA, type ParsedSettings } from "../config/schema.js";
import type { Budget } from "../studies/time-sharing.js";
import type { Arguments } from "./command.js";

/** For commands whose runs share their time. */
export const CPU_SECONDS_FLAG: Record<string, Options> = {
  "cpu-seconds": {
    type: "string",
    requiresArg: true,
    group: "Run:",
    describe: "Stop after this much production CPU time, over all runs and threads, in s",
  },
};

/** The limits that were given; or if there is none, so many seconds. */
export function budgetFrom(args: Arguments, settings: ParsedSettings, usualSeconds: number | undefined): Budget {
  const given = args["cpu-seconds"];
  const cpuSeconds = given === undefined ? undefined : parseValue("cpuSeconds", SCHEMA.seconds, given);
  const isLimited = (cpuSeconds ?? settings.sweeps ?? settings.targetError) !== undefined;
  return { cpuSeconds, seconds: settings.seconds ?? (isLimited ? undefined : usualSeconds) };
}
