// What a run keeps between two rounds, as plain data: its tuning, and the state of each walker.
import type { Snapshot } from "../kernel/kernel.js";
import { rowWidth, type Column } from "../statistics/columns.js";
import { addSamples, columnTotal, type Series } from "../statistics/series.js";
import { sum } from "../support/arrays.js";
import type { ParameterValues } from "../wavefunctions/factors/list.js";

/** The sampling settings that the pilot fills in if they are not given. */
export interface TunedSettings {
  acceptance?: number;
  atomStep?: number;
  shadowStep?: number;
  groupSize?: number;
  groupSpacing?: number;
  guideForm?: number;
  guidePower?: number;
  guideFloor?: number;
  shadowCopies?: number;
}

/** What the pilot finds once for all walkers, and production never changes. A method extends it with its own findings. */
export interface Tuning {
  /** The tuned settings, as a result's config reports them. */
  settings: TunedSettings;
  /** The settings of the calculation itself that the pilot has chosen, such as refined parameters. */
  chosen?: ParameterValues;
}

/** Where a walker's particles were after a number of sweeps of its atoms, which includes the warm-up. */
export interface ReferencePositions {
  sweeps: number;
  positions: Int32Array;
}

/** A walker between two rounds, which any thread or later process can carry on. A method may extend it. */
export interface WalkerState {
  /** The walker's number, which also selects its stream of random numbers. */
  index: number;
  /** It is missing until the first round. */
  snapshot?: Snapshot;
  /** The logarithm of the sampled density along the warm-up. It is dropped when the warm-up is done. */
  warmupTrace?: number[];
  /** The last two of a sequence of positions taken at ever doubled sweeps. They tell how far the particles have moved since. */
  referencePositions?: ReferencePositions[];
  /** The warm-up was given up before the walker had settled. */
  unsettled?: true;
  warmupSweeps: number;
  warmupSeconds: number;
  /** The production blocks. They are missing until the warm-up is done. */
  series?: Series;
  /**
   * The samples of a round that --sweeps has cut short, a row for each. The snapshot is from before them, so a longer
   * run makes that round again in full, and gives the same digits as if there had been no stop.
   */
  remainder?: Float64Array;
  cpuSeconds: number;
}

/** Returns the state of a walker that has not started. */
export function createWalker(index: number): WalkerState {
  return { index, warmupTrace: [], warmupSweeps: 0, warmupSeconds: 0, cpuSeconds: 0 };
}

/** Returns a walker's production blocks, with the samples of its remainder added. */
export function blocksOf({ series, remainder }: WalkerState): Series | undefined {
  if (!series || !remainder) return series;
  const whole = structuredClone(series);
  for (let start = 0; start < remainder.length; start += rowWidth(series.columns))
    addSamples(whole, remainder.subarray(start), 1);
  return whole;
}

/** Returns the blocks of each walker that has any. */
export function seriesOf({ walkers }: { walkers: readonly WalkerState[] }): Series[] {
  return walkers.flatMap((walker) => blocksOf(walker) ?? []).filter((series) => series.samples > 0);
}

/** The columns that count the moves which were tried, accepted, or refused for leaving a constrained domain. */
export const MOVE_COUNTS = {
  atoms: { tried: "AtomMoves", accepted: "AtomAccepts", outside: "AtomsOutside" },
  shadows: { tried: "ShadowMoves", accepted: "ShadowAccepts", outside: "ShadowsOutside" },
  exchanges: { tried: "Exchanges", accepted: "ExchangeAccepts" },
  bridges: { tried: "BridgeMoves", accepted: "BridgeAccepts" },
} as const;

export type MoveKind = keyof typeof MOVE_COUNTS;

/** Returns those of some columns that count attempts to move one particle in one layer. */
export function moveColumns(columns: readonly Column[]): string[] {
  const { atoms, shadows, bridges } = MOVE_COUNTS;
  return [atoms.tried, shadows.tried, bridges.tried].filter((tried) => columns.some(({ name }) => name === tried));
}

/** Counts the attempted moves of single particles in some blocks. */
export function movesIn(series: readonly Series[]): number {
  return sum(series.flatMap((one) => moveColumns(one.columns).map((name) => columnTotal([one], name))));
}
