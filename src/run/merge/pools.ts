// Pools the blocks of runs that were sampled in the same way, as if they were the walkers of one run.
import { methodOf } from "../../methods/index.js";
import { movesIn, seriesOf } from "../../methods/state.js";
import { rowWidth } from "../../statistics/columns.js";
import { columnTotal, type Series } from "../../statistics/series.js";
import { isStratified } from "../../statistics/strata.js";
import { range, sum } from "../../support/arrays.js";
import { assessReliability } from "../checks/reliability.js";
import type { RunState } from "../state.js";

function movesOf(run: RunState): number {
  return movesIn(seriesOf(run));
}

/** Returns the blocks that a series would have if every weight were multiplied by a factor. */
function reweighted(series: Series, factor: number): Series {
  const factors = series.columns.flatMap((column) =>
    range(rowWidth([column]), () => [1, factor, factor * factor][column.power]),
  );
  return { ...series, sums: series.sums.map((value, index) => value * factors[index % factors.length]) };
}

/** Returns a text that is the same for two runs if their weights have the same scale. */
function weightScaleOf({ config, tuning }: RunState): string {
  return JSON.stringify(tuning && methodOf(config).analysis.weightScaleKey(tuning));
}

/**
 * Joins runs into one that has all their walkers, and the config and tuning of the longest. Two tunings can have weights
 * orders of magnitude apart, and the heavier would drown the other. So each run's Σ|w| is then made its count of
 * moves. Any constant factor leaves the ratio of sums consistent, and this one counts equal work equally.
 */
export function pooled(runs: readonly RunState[]): RunState {
  const hasOneScale = new Set(runs.map(weightScaleOf)).size === 1;
  const walkers = runs.flatMap((run) => {
    if (hasOneScale) return run.walkers;
    const all = seriesOf(run);
    const factor = movesIn(all) / (columnTotal(all, "AbsoluteWeight") || 1);
    return run.walkers.map((walker) => {
      const series = seriesOf({ walkers: [walker] }).at(0);
      return { ...walker, series: series && reweighted(series, factor), remainder: undefined };
    });
  });
  const [longest] = runs.toSorted((a, b) => movesOf(b) - movesOf(a));
  return { ...longest, walkers, tuningSeconds: sum(runs.map((run) => run.tuningSeconds)) };
}

/**
 * Every twist of a pool has the same weight, however long it is. More twists lower the variance of such a mean if they have
 * at most twice the variance of the others, which is sure if they have at least this share of their length.
 */
const MIN_TWIST_SHARE = 1 / 2;
/**
 * A run with less than this share of another's length lowers the pool's error by under 11%. Reblocking anew can change the
 * estimate of that error by as much, in either direction, which an average of the two results cannot.
 */
const MIN_RUN_SHARE = 1 / 4;

/** Returns the runs that have at least a share of the greatest length. */
function longestOf(runs: readonly RunState[], lengthOf: (run: RunState) => number, share: number): RunState[] {
  const lengths = runs.map(lengthOf);
  const shortest = share * Math.max(...lengths);
  return runs.filter((_, index) => lengths[index] >= shortest);
}

/** Returns the runs that are pooled with the longest one. */
function firstPool(runs: readonly RunState[]): readonly RunState[] {
  if (isStratified(seriesOf(runs[0])))
    return longestOf(runs, (run) => movesOf(run) / seriesOf(run).length, MIN_TWIST_SHARE);
  const long = longestOf(runs, movesOf, MIN_RUN_SHARE);
  // Runs that are too short to be reliable may become so with the others' blocks.
  return long.length < runs.length && assessReliability(pooled(long))?.reliable ? long : runs;
}

/** Pools runs of similar lengths, so that a short run never makes the error of a long one larger. */
export function poolByLength(runs: readonly RunState[]): RunState[] {
  if (runs.length === 0) return [];
  const first = firstPool(runs);
  return [pooled(first), ...poolByLength(runs.filter((run) => !first.includes(run)))];
}
