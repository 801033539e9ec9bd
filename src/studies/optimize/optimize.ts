// An optimisation: a run at the start, a search, and a run at its best point.
import type { Config, ParsedSettings } from "../../config/schema.js";
import { parametersOf, type Parameters } from "../../model/factors/list.js";
import { drive } from "../../run/drive.js";
import { wallClock } from "../../run/engine.js";
import type { Pool } from "../../run/pool.js";
import type { RunOptions } from "../../run/progress.js";
import type { Result } from "../../run/result/result.js";
import { describeProgress } from "../../run/result/text.js";
import { createRun, type RunState } from "../../run/state.js";
import type { Estimate } from "../../statistics/ratio.js";
import { clamp } from "../../support/arrays.js";
import { formatEstimate } from "../../support/format.js";
import { withParameters } from "../../optimizer/parameters.js";
import { mergeWarnings } from "../comparison.js";
import { changedFields, changedSettings, refuseChanges } from "../resumption.js";
import { seedAt } from "../seeds.js";
import { resultOrReason } from "../time-sharing.js";
import { shareOf } from "./budget.js";
import { doubtsAbout, restartOf } from "./doubts.js";
import { freeParameters } from "./free.js";
import { checkGoal, objectiveOf, type Goal } from "./objective.js";
import { describeSearch, parametersOfRun, search, type Search } from "./search.js";

/** How the time or the sweeps are divided. A target error is for the last run. */
const SHARES = { start: 0.15, search: 0.6, best: 0.25 } as const;
/** The share of the time that a run may take if its own is too short for its warm-up. */
const LONGEST_SHARE = 0.4;
/** After a signal, the best point still gets a run of its own, of this many seconds. */
const CLOSING_SECONDS = 1;

/** What `optimize` prints under --json. */
export interface Optimization extends Search, Goal {
  /** As they were given, with the seed. */
  settings: ParsedSettings;
  /** Until it has run to its end: the share of its search that is done. */
  unfinished?: { done: number };
  /** Its search has ended, and left no doubt of being at a minimum. */
  converged?: boolean;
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

/** The settings, and the values of --free and --sign-cost. */
export interface OptimizationRequest {
  settings: ParsedSettings;
  free?: unknown;
  signCost?: number;
}

/** An optimisation that has not started, and its config. Bad input throws an `InputError`. */
export function planOptimization(
  { settings: given, free, signCost }: OptimizationRequest,
  cores: number,
): [Optimization, Config] {
  const { config } = createRun(given, cores);
  const settings = { ...given, seed: config.seed, out: undefined };
  const goal = { free: freeParameters(free, config), signCost };
  checkGoal(goal, config);
  const parameters = parametersOf(config);
  return [{ parameters, settings, ...goal, iterations: [], unfinished: { done: 0 }, warnings: [] }, config];
}

/** A stored one, to go on under the request's stopping rules and walkers. Any other difference is refused. */
export function resumeOptimization(
  stored: Optimization,
  request: OptimizationRequest,
  cores: number,
  folder: string,
): [Optimization, Config] {
  const settings = { seed: stored.settings.seed, ...request.settings };
  const [planned, config] = planOptimization({ ...request, settings }, cores);
  const before = createRun({ ...stored.settings, walkers: config.walkers }, cores).config;
  const changed = [...changedSettings(before, config), ...changedFields(stored, planned, "free", "signCost")];
  refuseChanges(folder, "an optimisation", changed);
  const { parameters, iterations, unfinished, start } = stored;
  return [{ ...planned, parameters, iterations, unfinished, start }, config];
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
  [given, config]: [Optimization, Config],
  { signal, isHurried, onStatus, onChange }: OptimizeOptions = {},
): Promise<Optimization> {
  const began = wallClock();
  const planned = given.iterations.length > 0 ? given : { ...given, parameters: await parametersOfRun(pool, config) };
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
    const run = createRun({ ...withParameters(part(name), parameters), seed, ...closing }, pool.size);
    await drivePatiently(run, pool, isClosing ? CLOSING_SECONDS : LONGEST_SHARE * total, {
      signal: isClosing ? undefined : signal,
      onProgress:
        onStatus && ((progress) => onStatus(`${name}   ${describeProgress({ ...progress, secondsLeft: undefined })}`)),
    });
    const outcome = resultOrReason(run);
    remarks.push([name, typeof outcome === "string" ? [outcome] : outcome.warnings]);
    return typeof outcome === "string" ? undefined : outcome;
  }

  const done = planned.unfinished?.done ?? 0;
  if (done > 0 && planned.start) remarks.push(["start", planned.start.warnings]);
  const start = done > 0 ? planned.start : await measure("start", planned.parameters);
  let unfinished = { done };
  const found = await search(pool, part("search"), planned, {
    signal,
    earlier: { ...planned, done },
    async onIteration(soFar, share): Promise<void> {
      unfinished = { done: share };
      onStatus?.(describeSearch(soFar, planned.free, share));
      await onChange?.({ ...planned, ...soFar, unfinished, start, warnings: ["The search is unfinished."] });
    },
  });
  const doubts = signal?.aborted
    ? ["It was stopped; this is its best point so far."]
    : doubtsAbout(found, config, planned.free);
  remarks.push(["search", [...restartOf(found), ...doubts]]);
  const best = await measure("best", found.parameters);
  const ends = start?.reliable === true && best?.reliable === true ? [best, start] : undefined;
  const signCost = found.iterations.at(-1)?.signCost;
  const [change, loss] = [0, signCost].map(
    (cost) => ends && difference(objectiveOf(ends[0], cost), objectiveOf(ends[1], cost)),
  );
  const hasFailed = loss && loss.mean > 3 * loss.error + 1e-6;
  if (hasFailed) {
    const rise = `The energy${signCost ? ", with the sign's cost," : ""} is ${formatEstimate(loss)} K above the start's: the gradients were too noisy.`;
    remarks.push(["best", [`${rise} Keep the first parameters, or give it more --seconds.`]]);
  }
  return {
    ...planned,
    ...found,
    unfinished: signal?.aborted ? unfinished : undefined,
    converged: doubts.length === 0 && !hasFailed,
    start,
    best,
    change,
    warnings: mergeWarnings(remarks),
  };
}

function difference(first: Estimate, second: Estimate): Estimate {
  return { mean: first.mean - second.mean, error: Math.hypot(first.error, second.error) };
}
