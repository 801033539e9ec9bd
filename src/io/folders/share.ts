import { SCHEMA, type Config } from "../../config/schema.js";
import { range } from "../../support/arrays.js";

/** One of the processes that divide a run among them. It has the walkers rank, rank + ranks, … */
export interface Share {
  rank: number;
  ranks: number;
}

export const WHOLE: Share = { rank: 0, ranks: 1 };

export function walkersOf({ rank, ranks }: Share, walkers: number): number[] {
  return range(walkers, (index) => index).filter((index) => index % ranks === rank);
}

const [, MOST_WALKERS = Infinity] = SCHEMA.walkers.limits ?? [];

/** At least one rank's usual walkers, and a walker for every thread of every rank: as many for each. */
export function evenWalkers(ranks: number, { threads, walkers }: Config): number {
  return Math.min(ranks * Math.max(threads, Math.ceil(walkers / ranks)), MOST_WALKERS);
}

function greatestDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestDivisor(second, first % second);
}

/** Whether some walker's number would belong to both. */
export function overlap(first: Share, second: Share): boolean {
  return (first.rank - second.rank) % greatestDivisor(first.ranks, second.ranks) === 0;
}
