// Makes one result from several runs of the same physics.
import { differingSettings, SETTINGS, type Config } from "../../config/schema.js";
import { methodOf } from "../../methods/index.js";
import { flagName, type Setting } from "../../settings/setting.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import { observablesOf, resultOf } from "../result/from-blocks.js";
import type { Result } from "../result/result.js";
import { sweepsOf, tunedConfig, type RunState } from "../state.js";
import { averageResults, type ResultPart } from "./average.js";
import { poolByLength } from "./pools.js";

/** A run, and what to call it in a message. */
export interface NamedRun {
  name: string;
  run: RunState;
}

/** The result of several runs. Its `config` is that of the most precise or the longest; `runs` lists them all. */
export interface MergedResult extends Result {
  runs?: { seed: number; technique: string; walkers: number; sweeps: number }[];
}

function settingsIn(...groups: Setting["group"][]): (keyof Config)[] {
  return SETTINGS.filter(([, { group }]) => groups.includes(group)).map(([name]) => name as keyof Config);
}

const PHYSICS_SETTINGS = settingsIn("Method", "System", "Wave function");
const SAMPLING_SETTINGS = settingsIn("Sampling");

/** Groups the items that have the same key, in the order in which the keys first come. */
export function groupedBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return [...groups.values()];
}

function describeValue(value: Config[keyof Config]): string {
  return Array.isArray(value) && value.length > 3
    ? `${value.length} numbers from ${value[0]}`
    : String(value ?? "none");
}

function checkPhysics([first, ...others]: readonly NamedRun[]): void {
  for (const { name, run } of others) {
    // What one run was given, the other's pilot may have chosen.
    const onceTuned = differingSettings(tunedConfig(run), tunedConfig(first.run));
    const differing = differingSettings(run.config, first.run.config).filter((setting) => onceTuned.includes(setting));
    const differences = PHYSICS_SETTINGS.filter((setting) => differing.includes(setting)).map(
      (setting) =>
        `--${flagName(setting)} (${describeValue(tunedConfig(first.run)[setting])} and ${describeValue(tunedConfig(run)[setting])})`,
    );
    if (differences.length === 0) continue;
    throw new InputError(
      `${first.name} and ${name} hold different physics: they differ in ${formatList(differences, "and")}. Analyze each alone.`,
    );
  }
}

/** Refuses runs that share a walker. A seed and a walker's number make a stream of random numbers, whatever else a run does with it. */
function checkStreams(runs: readonly NamedRun[]): void {
  const owners = new Map<string, string>();
  for (const { name, run } of runs) {
    for (const { index } of run.walkers) {
      const stream = `walker ${index} of seed ${run.config.seed}`;
      const owner = owners.get(stream);
      if (owner !== undefined) {
        throw new InputError(
          `${owner} and ${name} both hold ${stream}: the same random stream would count twice, and make the error too small. Leave one out, and give each run its own --seed.`,
        );
      }
      owners.set(stream, name);
    }
  }
}

/** Refuses, by name, runs that do not measure the same thing or are not independent. */
export function checkMergeable(runs: readonly NamedRun[]): void {
  checkPhysics(runs);
  checkStreams(runs);
}

/** Returns all that must be the same for two runs' blocks to be pooled, including what their pilots have chosen. */
function samplingOf({ config, plan, tuning }: RunState): unknown[] {
  const ofMethod = tuning && methodOf(config).analysis.poolingKey?.(tuning);
  return [plan, SAMPLING_SETTINGS.map((setting) => config[setting]), tuning?.chosen, ofMethod];
}

function partOf(run: RunState): ResultPart {
  const result = resultOf(run);
  return { result, observables: observablesOf(run, result.biases, result.keptSites === true) };
}

/** Makes one result from runs that `checkMergeable` has passed, and that each have a result. Their order has no effect. */
export function mergeRuns(given: readonly RunState[]): MergedResult {
  const runs = given.toSorted((a, b) => a.config.seed - b.config.seed || a.walkers[0].index - b.walkers[0].index);
  const parts = groupedBy(runs, samplingOf).flatMap(poolByLength).map(partOf);
  const result = parts.length === 1 ? parts[0].result : averageResults(parts);
  if (runs.length === 1) return result;
  return {
    ...result,
    runs: runs.map((run) => ({
      seed: run.config.seed,
      technique: run.config.technique,
      walkers: run.walkers.length,
      sweeps: sweepsOf(run),
    })),
  };
}
