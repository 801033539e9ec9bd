// An optimisation: a run at the start, a search, and a run at its best point.
import type { Config, ParsedSettings } from "../../config/schema.js";
import { describeProgress } from "../../run/result/text.js";
import { drive } from "../../run/drive.js";
import type { RunOptions } from "../../run/progress.js";
import { wallClock } from "../../run/engine.js";
import type { Pool } from "../../run/pool.js";
import type { Result } from "../../run/result/result.js";
import { createRun, type RunState } from "../../run/state.js";
import type { Estimate } from "../../statistics/ratio.js";
import { clamp } from "../../support/arrays.js";
import { formatEstimate } from "../../support/format.js";
import { mergeWarnings } from "../comparison.js";
import { seedAt } from "../seeds.js";
import { resultOrReason } from "../time-sharing.js";
import { shareOf } from "./budget.js";
import { doubtsAbout } from "./doubts.js";
import type { ParameterName, Parameters } from "../../model/factors/list.js";
import { freeParameters, parametersOf } from "./parameters.js";
import { describeSearch, search, type Search } from "./search.js";

/** How the time or the sweeps are divided. A target error is for the last run. */
const SHARES = { start: 0.15, search: 0.6, best: 0.25 } as const;
/** The share of the time that a run may take if its own is too short for its warm-up. */
const LONGEST_SHARE = 0.4;
/** After a signal, the best point still gets a run of its own, of this many seconds. */
const CLOSING_SECONDS = 1;

/** What `optimize` prints under --json. */
export interface Optimization extends Search {
  /** As they were given, with the seed. */
  settings: ParsedSettings;
  free: ParameterName[];
  /** Independent runs at the first parameters and at the best. Each is missing until it has a result. */
  start?: Result;
  best?: Result;
  /** The best's energy minus the start's, if both error bars can be trusted. */
  change?: Estimate;
  warnings: string[];
}

export interface OptimizeOptions {
  signal?: AbortSignal;
  /** After the signal there is no time for a run at the best point. */
  isHurried?: boolean;
  onStatus?: (line: string) => void;
  /** Called whenever the best point has changed. */
  onChange?: (optimization: Optimization) => Promise<void>;
}

/** An optimisation that has not started, and its config. Bad input throws an `InputError`. */
export function planOptimization(given: ParsedSettings, free: unknown, cores: number): [Optimization, Config] {
  const { config } = createRun(given, cores);
  const settings = { ...given, seed: config.seed, out: undefined };
  const parameters = parametersOf(config);
  return [{ parameters, settings, free: freeParameters(free, config), iterations: [], warnings: [] }, config];
}

/** Drives a run for its seconds; or, if its tuning and warm-up take those up, until each walker has some blocks. */
async function drivePatiently(run: RunState, pool: Pool, longest: number, options: RunOptions): Promise<void> {
  const { seconds } = run.config;
  if (seconds === undefined) return drive(run, pool, options);
  const enough = new AbortController();
  run.config.seconds = Math.max(seconds, longest);
  await drive(run, pool, {
    ...options,
    signal: AbortSignal.any([enough.signal, ...(options.signal ? [options.signal] : [])]),
    onChange(): void {
      if (run.elapsedSeconds >= seconds && run.walkers.every(({ series }) => series?.samples)) enough.abort();
    },
  });
  run.config.seconds = seconds;
}

/** Measures the start, searches, and measures the best point in a run that shares nothing with the search. */
export async function optimize(
  pool: Pool,
  [planned, config]: [Optimization, Config],
  { signal, isHurried, onStatus, onChange }: OptimizeOptions = {},
): Promise<Optimization> {
  const began = wallClock();
  const total = config.seconds ?? Infinity;
  const whole = { ...config, targetError: config.targetError && config.targetError * Math.sqrt(SHARES.best) };
  const remarks: [name: string, warnings: string[]][] = [];

  /** A stage's share of the rules. If the start has overrun, the search pays for it. */
  function part(name: keyof typeof SHARES): Config {
    const timeLeft = total * (1 - SHARES.best) - (wallClock() - began);
    const rules = shareOf(whole, SHARES[name]);
    const seconds = rules.seconds && name === "search" ? clamp(timeLeft, 0.01, rules.seconds) : rules.seconds;
    return { ...config, ...rules, seconds };
  }

  async function measure(name: "start" | "best", parameters: Parameters): Promise<Result | undefined> {
    const isClosing = signal?.aborted === true;
    if (isClosing && isHurried) return undefined;
    const seed = seedAt(config.seed, name === "best" ? 1 : 0);
    const closing = isClosing && { seconds: CLOSING_SECONDS };
    const run = createRun({ ...part(name), ...parameters, seed, ...closing }, pool.size);
    await drivePatiently(run, pool, isClosing ? CLOSING_SECONDS : LONGEST_SHARE * total, {
      signal: isClosing ? undefined : signal,
      onProgress:
        onStatus && ((progress) => onStatus(`${name}   ${describeProgress({ ...progress, secondsLeft: undefined })}`)),
    });
    const outcome = resultOrReason(run);
    remarks.push([name, typeof outcome === "string" ? [outcome] : outcome.warnings]);
    return typeof outcome === "string" ? undefined : outcome;
  }

  const start = await measure("start", planned.parameters);
  const found = await search(pool, part("search"), planned.free, {
    signal,
    async onIteration(soFar, done): Promise<void> {
      onStatus?.(describeSearch(soFar, planned.free, done));
      await onChange?.({ ...planned, ...soFar, start, warnings: ["The search is unfinished."] });
    },
  });
  remarks.push([
    "search",
    signal?.aborted ? ["It was stopped; this is its best point so far."] : doubtsAbout(found, config, planned.free),
  ]);
  const best = await measure("best", found.parameters);
  const change =
    start?.reliable === true && best?.reliable === true ? difference(best.energy, start.energy) : undefined;
  if (change && change.mean > 3 * change.error + 1e-6) {
    const rise = `The energy is ${formatEstimate(change)} K above the start's: the gradients were too noisy.`;
    remarks.push(["best", [`${rise} Keep the first parameters, or give it more --seconds.`]]);
  }
  return { ...planned, ...found, start, best, change, warnings: mergeWarnings(remarks) };
}

function difference(first: Estimate, second: Estimate): Estimate {
  return { mean: first.mean - second.mean, error: Math.hypot(first.error, second.error) };
}
