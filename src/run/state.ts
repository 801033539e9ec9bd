// A run as plain data, which any thread or later process can carry on.
import { calculationOf, planFor } from "../config/calculation.js";
import { resolveConfig } from "../config/resolve.js";
import type { Config, ParsedSettings } from "../config/schema.js";
import type { Calculation } from "../methods/method.js";
import type { Plan } from "../methods/plan.js";
import { createWalker, movesIn, seriesOf, type Tuning, type WalkerState } from "../methods/state.js";
import { range } from "../support/arrays.js";

/** A calculation in progress. */
export interface RunState {
  config: Config;
  plan: Plan;
  /** It is missing until the pilot is done. */
  tuning?: Tuning;
  tuningSeconds: number;
  /** These may be only one process's share of the config's walkers. */
  walkers: WalkerState[];
  /** The wall time so far. */
  elapsedSeconds: number;
}

/** The part of a run that all of its walkers have in common. */
export type RunSetup = Pick<RunState, "config" | "plan" | "tuning">;

/** Returns a run that has not started. Bad settings throw an `InputError`. */
export function createRun(settings: unknown, cores: number): RunState {
  const config = resolveConfig(settings, cores);
  return {
    config,
    plan: planFor(config),
    tuningSeconds: 0,
    walkers: range(config.walkers, createWalker),
    elapsedSeconds: 0,
  };
}

/** Returns the config that the walkers sample, which has what the pilot has chosen of the calculation. */
export function tunedConfig({ config, tuning }: Pick<RunState, "config" | "tuning">): Config {
  return tuning?.chosen ? { ...config, ...tuning.chosen, refine: undefined } : config;
}

/** Returns the calculation that the walkers sample. */
export function tunedCalculation(run: Pick<RunState, "config" | "tuning">): Calculation<Config> {
  return calculationOf(tunedConfig(run));
}

/** Returns the moves in a sweep, which is one attempt for every particle of every layer. */
export function movesPerSweep(run: RunSetup): number {
  const calculation = tunedCalculation(run);
  return run.config.atoms * calculation.method.sampling.layerCount(calculation, run.plan);
}

/** Counts the production sweeps of all of a run's walkers. */
export function sweepsOf(run: RunState): number {
  return Math.round(movesIn(seriesOf(run)) / movesPerSweep(run));
}

/** Returns one walker's share of the config's sweeps. */
export function sweepQuota({ sweeps, walkers }: Config, index: number): number {
  return sweeps === undefined ? Infinity : Math.floor(sweeps / walkers) + (index < sweeps % walkers ? 1 : 0);
}

/** Tells whether a walker has made its share of the config's sweeps. */
export function isFinished(run: RunSetup, walker: WalkerState): boolean {
  const quota = sweepQuota(run.config, walker.index);
  return quota < Infinity && movesIn(seriesOf({ walkers: [walker] })) >= quota * movesPerSweep(run);
}

export const STOPPING_RULES = ["sweeps", "targetError", "seconds"] as const;

/** The schedule says when a run stops, and on how many threads it gets there. No trajectory depends on it, so it may change midway. */
export const SCHEDULE = [...STOPPING_RULES, "threads"] as const;

export type Schedule = Partial<Pick<Config, (typeof SCHEDULE)[number]>>;

export function isSchedule(name: string): boolean {
  return (SCHEDULE as readonly string[]).includes(name);
}

export function withoutSchedule(config: Config | ParsedSettings): Partial<Config> {
  return Object.fromEntries(Object.entries(config).filter(([name]) => !isSchedule(name)));
}

/** Gives a config a new schedule. Any new stopping rule replaces all the old ones, which a finished run has already met. */
export function rescheduled(config: Config, schedule: Schedule): Config {
  const { sweeps, targetError, seconds } = STOPPING_RULES.some((name) => name in schedule) ? schedule : config;
  return { ...config, sweeps, targetError, seconds, threads: schedule.threads ?? config.threads };
}
