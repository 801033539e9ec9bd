// Decides which runs of one sampling have their blocks pooled.
import { isStratified } from "../../statistics/strata.js";
import { assessReliability } from "../checks/reliability.js";
import { seriesOf, type RunState } from "../state.js";
import { movesOf, pooled } from "./within-method.js";

/**
 * Every twist of a pool has the same weight, however long it is. More twists lower the variance of such a mean if they have
 * at most twice the variance of the others, which is sure if they are at least half as long.
 */
const SHORTEST_TWIST = 1 / 2;
/**
 * A run with less than this share of another's length lowers the pool's error by under 11%. Reblocking anew can change the
 * estimate of that error by as much, in either direction, which an average of the two results cannot.
 */
const SHORTEST_RUN = 1 / 4;

function longestOf(runs: readonly RunState[], lengthOf: (run: RunState) => number, share: number): RunState[] {
  const lengths = runs.map(lengthOf);
  const shortest = share * Math.max(...lengths);
  return runs.filter((_, index) => lengths[index] >= shortest);
}

/** Returns the runs that are pooled with the longest one. */
function firstPool(runs: readonly RunState[]): readonly RunState[] {
  if (isStratified(seriesOf(runs[0])))
    return longestOf(runs, (run) => movesOf(run) / seriesOf(run).length, SHORTEST_TWIST);
  const long = longestOf(runs, movesOf, SHORTEST_RUN);
  // Runs that are too short to be reliable may become so with the others' blocks.
  return long.length < runs.length && assessReliability(pooled(long))?.reliable ? long : runs;
}

/** Pools runs of similar lengths, so that a short run never makes the error of a long one larger. */
export function poolByLength(runs: readonly RunState[]): RunState[] {
  if (runs.length === 0) return [];
  const first = firstPool(runs);
  return [pooled(first), ...poolByLength(runs.filter((run) => !first.includes(run)))];
}
