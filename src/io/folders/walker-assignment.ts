// Divides a run's walkers among ranks. Rank r of n owns the walkers r, r + n, r + 2n, and so on.
import type { RankInfo } from "../../cluster/launcher.js";
import { SCHEMA, type Config } from "../../config/schema.js";
import { range } from "../../support/arrays.js";

const MAX_WALKERS: number = SCHEMA.walkers.limits?.[1] ?? Infinity;

/** The only rank of one owns every walker. */
export const ALL_WALKERS: RankInfo = { rank: 0, ranks: 1 };

export function ownsWalker({ rank, ranks }: RankInfo, walkerIndex: number): boolean {
  return walkerIndex % ranks === rank;
}

/** Lists the indices of the walkers that a rank owns. */
export function walkersOf(rankInfo: RankInfo, walkerCount: number): number[] {
  return range(walkerCount, (index) => index).filter((index) => ownsWalker(rankInfo, index));
}

/**
 * Chooses the number of walkers for a run on several ranks, from the config that one rank would have alone. The total
 * is no less than that config's. Unless it reaches the limit on --walkers, every rank gets the same number, and at
 * least one for each of its threads.
 */
export function defaultWalkerCount(ranks: number, { threads, walkers }: Config): number {
  const walkersPerRank = Math.max(threads, Math.ceil(walkers / ranks));
  return Math.min(ranks * walkersPerRank, MAX_WALKERS);
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/**
 * Tells whether two processes would own a walker in common, given enough walkers. They may come from launches with
 * different rank counts. By the Chinese remainder theorem, some index is r modulo n and s modulo m exactly if the
 * greatest common divisor of n and m divides r − s.
 */
export function haveWalkersInCommon(first: RankInfo, second: RankInfo): boolean {
  return (first.rank - second.rank) % greatestCommonDivisor(first.ranks, second.ranks) === 0;
}
