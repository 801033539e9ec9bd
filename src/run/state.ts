// A run and its walkers, as plain data.
import { resolveConfig } from "../config/resolve.js";
import type { Config } from "../config/schema.js";
import type { Snapshot } from "../kernel/kernel.js";
import { MOVE_COUNTS } from "../model/chain.js";
import { layerCount, type Plan } from "../model/plan.js";
import { widthOf, type Column } from "../statistics/columns.js";
import { addSamples, totalOf, type Series } from "../statistics/series.js";
import { range, sum } from "../support/arrays.js";
import { planFor } from "../techniques/combine.js";
import { tunedConfig, type Tuning } from "../tuning/tuning.js";
import type { Mark } from "./diffusion/forward-walking.js";
import type { PopulationState } from "./diffusion/population.js";

/** Where a walker's particles were after so many sweeps of its atoms, warm-up included. */
export interface Landmark {
  sweeps: number;
  positions: Int32Array;
}

export interface DiffusionState {
  /** From the longest time step down. Until it has settled, there is only the first. */
  populations: PopulationState[];
  /** Of the last population. */
  marks: Mark[];
  /** The first's mixed energy in each interval of the equilibration. */
  relaxation: number[];
}

/** A walker between two rounds: plain data, which any thread or later process can carry on. */
export interface WalkerState {
  /** Its number, which is also its stream of random numbers. */
  index: number;
  /** Missing until its first round. */
  snapshot?: Snapshot;
  /** ln of the sampled density along the warm-up; dropped when that is done. */
  warmupTrace?: number[];
  /** The last two of a sequence at ever doubled sweeps. They tell how far the particles have moved since. */
  landmarks?: Landmark[];
  /** Under diffusion, once the variational warm-up is done. */
  diffusion?: DiffusionState;
  /** The warm-up was given up before the walker had settled. */
  unsettled?: true;
  warmupSweeps: number;
  warmupSeconds: number;
  /** The production blocks; missing until the warm-up is done. */
  series?: Series;
  /**
   * The samples of a round that `sweeps` cut short, a row each. The snapshot is from before them, so a
   * longer run redoes that round whole, and is reproduced as if there had been no stop.
   */
  remainder?: Float64Array;
  cpuSeconds: number;
}

/** A calculation in progress: plain data. `walkers` may be a share of the config's. */
export interface RunState {
  config: Config;
  plan: Plan;
  tuning?: Tuning;
  tuningSeconds: number;
  walkers: WalkerState[];
  /** Wall time so far. */
  elapsedSeconds: number;
}

/** The run with the config that its walkers sample. Its results are made from that one. */
export function asTuned(run: RunState): RunState {
  return { ...run, config: tunedConfig(run) };
}

export function createWalker(index: number): WalkerState {
  return { index, warmupTrace: [], warmupSweeps: 0, warmupSeconds: 0, cpuSeconds: 0 };
}

/** A run that has not started. Bad settings throw an `InputError`. */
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

/** A walker's production blocks, with every sample in them. */
export function blocksOf({ series, remainder }: WalkerState): Series | undefined {
  if (!series || !remainder) return series;
  const whole = structuredClone(series);
  for (let start = 0; start < remainder.length; start += widthOf(series.columns))
    addSamples(whole, remainder.subarray(start), 1);
  return whole;
}

/** The blocks of the walkers that have any. */
export function seriesOf({ walkers }: Pick<RunState, "walkers">): Series[] {
  return walkers.flatMap((walker) => blocksOf(walker) ?? []).filter((series) => series.samples > 0);
}

/** Those that count a move of one particle in one layer. */
export function moveColumns(columns: readonly Column[]): string[] {
  const { atoms, shadows, bridges } = MOVE_COUNTS;
  return [atoms.tried, shadows.tried, bridges.tried].filter((tried) => columns.some(({ name }) => name === tried));
}

export function movesIn(series: readonly Series[]): number {
  return sum(series.flatMap((one) => moveColumns(one.columns).map((name) => totalOf([one], name))));
}

export function movesPerSweep(run: Pick<RunState, "config" | "plan" | "tuning">): number {
  return run.config.atoms * layerCount(tunedConfig(run), run.plan);
}

/** A walker's share of the config's sweeps. */
export function sweepQuota({ sweeps, walkers }: Config, index: number): number {
  return sweeps === undefined ? Infinity : Math.floor(sweeps / walkers) + (index < sweeps % walkers ? 1 : 0);
}

/** Whether a walker has made its share of the config's sweeps. */
export function isFinished(run: Pick<RunState, "config" | "plan" | "tuning">, walker: WalkerState): boolean {
  const quota = sweepQuota(run.config, walker.index);
  return quota < Infinity && movesIn(seriesOf({ walkers: [walker] })) >= quota * movesPerSweep(run);
}
