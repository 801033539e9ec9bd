// Runs the points of a scan.
import type { Config, ParsedSettings } from "../../config/schema.js";
import type { ParameterName, Parameters } from "../../model/factors/list.js";
import { ThreadFailure, withPool, type Platform, type Pool } from "../../run/pool.js";
import type { RunOptions } from "../../run/progress.js";
import type { Result } from "../../run/result/result.js";
import { describeProgress } from "../../run/result/text.js";
import { runIn } from "../../run/run.js";
import { createRun } from "../../run/state.js";
import { range } from "../../support/arrays.js";
import { InputError, RunError } from "../../support/errors.js";
import { withParameters } from "../../tuning/optimizer/parameters.js";
import { mergeWarnings } from "../comparison.js";
import { convergenceWarnings, restartWarnings } from "../optimize/convergence.js";
import { describeSearch, parametersOfRun, search } from "../optimize/search.js";
import { scaleStoppingRules } from "../optimize/short-runs.js";
import { findingsOf } from "./fit.js";
import { pointLabel, pointSettings, type Scan } from "./plan.js";

export interface ScanOptions {
  signal?: AbortSignal;
  /** Those of the platform's that are this scan's. By default all. */
  cores?: number;
  onStatus?: (line: string) => void;
  /** Called whenever there is more to keep. */
  onChange?: (scan: Scan) => Promise<void>;
  /** Runs the point of some value, or carries it on. By default nothing of it is kept. */
  runPoint?: (pool: Pool, settings: ParsedSettings, options: RunOptions, value: number) => Promise<Result>;
}

/** Runs the points in turn, each on all threads; or several at once, if one has too few walkers for them. */
export async function runScan(
  platform: Platform,
  planned: Scan,
  { signal, cores = platform.cores, onStatus, onChange, runPoint = runIn }: ScanOptions = {},
): Promise<Scan> {
  const { vary, free, signCost } = planned;
  const { threads = cores, walkers = Infinity } = planned.settings;
  const searches = { ...planned.searches };
  /** Each point's result, or why it has none. */
  const outcomes = vary.values.map((value): Result | string => {
    return planned.results.find(({ config }) => config[vary.name] === value) ?? "The scan has not got this far.";
  });

  function soFar(): Scan {
    const results = outcomes.filter((outcome) => typeof outcome !== "string");
    const findings = findingsOf(vary.name, results);
    const remarks = outcomes.map((outcome, index): [string, string[]] => [
      pointLabel(vary, vary.values[index]),
      [
        ...(searches[vary.values[index]]?.warnings ?? []),
        ...(typeof outcome === "string" ? [outcome] : outcome.warnings),
      ],
    ]);
    const warnings = [...mergeWarnings(remarks), ...findings.warnings];
    return { ...planned, ...(free && { searches }), results, ...findings, warnings };
  }

  /** A search as long as the point's run. One that was stopped goes on from its best point, for the time that it had left. */
  async function optimized(
    pool: Pool,
    config: Config,
    names: ParameterName[],
    value: number,
    show: ScanOptions["onStatus"],
  ): Promise<Parameters> {
    const { parameters, done: before } = searches[value] ?? {
      parameters: await parametersOfRun(pool, config),
      done: 0,
    };
    if (before >= 1) return parameters;
    const found = await search(
      pool,
      { ...withParameters(config, parameters), ...scaleStoppingRules(config, 1 - before) },
      { free: names, signCost },
      {
        signal,
        async onIteration(partial, done): Promise<void> {
          show?.(describeSearch(partial, names, done));
          searches[value] = { parameters: partial.parameters, done: before + (1 - before) * done, warnings: [] };
          await onChange?.(soFar());
        },
      },
    );
    if (signal?.aborted) return found.parameters;
    const warnings = before > 0.5 ? [] : [...restartWarnings(found), ...convergenceWarnings(found, config, names)];
    searches[value] = { parameters: found.parameters, done: 1, warnings };
    await onChange?.(soFar());
    return found.parameters;
  }

  async function measure(pool: Pool, index: number): Promise<void> {
    const value = vary.values[index];
    const settings = pointSettings({ vary, settings: { ...planned.settings, threads } }, index);
    const place = `${index + 1}/${outcomes.length}   ${pointLabel(vary, value)}`;
    const show = onStatus && ((line: string): void => onStatus(`${place}   ${line}`));
    const parameters = free && (await optimized(pool, createRun(settings, threads).config, free, value, show));
    if (signal?.aborted) return;
    const onProgress: RunOptions["onProgress"] = show && ((progress) => show(describeProgress(progress)));
    try {
      outcomes[index] = await runPoint(pool, { ...settings, ...parameters }, { signal, onProgress }, value);
    } catch (error) {
      if (!(error instanceof RunError) || error instanceof InputError || error instanceof ThreadFailure) throw error;
      outcomes[index] = error.message;
    }
    await onChange?.(soFar());
  }

  let next = 0;
  async function lane(work: (index: number) => Promise<void>): Promise<void> {
    try {
      while (next < outcomes.length && !signal?.aborted) await work(next++);
    } finally {
      // After a failure, no lane starts another point.
      next = outcomes.length;
    }
  }

  if (vary.name === "threads") {
    const alone = { ...platform, lenders: [] };
    await lane((index) => withPool(alone, vary.values[index], (pool) => measure(pool, index)));
  } else {
    await withPool(platform, { threads, walkers: walkers * outcomes.length }, async (pool) => {
      const lanes = range(Math.max(Math.floor(pool.size / walkers), 1), () => lane((index) => measure(pool, index)));
      // Every point gets to save, even if one has failed.
      await Promise.allSettled(lanes);
      await Promise.all(lanes);
    });
  }
  const [first] = outcomes;
  if (typeof first === "string" && outcomes.every((outcome) => typeof outcome === "string"))
    throw new RunError(signal?.aborted ? "The scan was stopped before its first result." : first);
  return soFar();
}
