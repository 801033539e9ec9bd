// Tests of whether chains agree, drift or have mixed.
import { mean, range, sum, variance } from "../support/arrays.js";
import { log, pow, square } from "../support/portable-math.js";
import { leveragesOf, mergeBlocks, ratioOf, residuals, sumOfSquares, type Chain, type Estimate } from "./ratio.js";
import type { Reblocking } from "./reblocking.js";
import { isStratified } from "./strata.js";

/** χ² with so many degrees of freedom as standard normal deviates, after Wilson and Hilferty. */
export function chiSquaredDeviates(chiSquared: number, freedom: number): number {
  const spread = 2 / (9 * freedom);
  return (pow(chiSquared / freedom, 1 / 3) - 1 + spread) / Math.sqrt(spread);
}

/** |t| with so many degrees of freedom as standard normal deviates, after Wallace. */
export function studentDeviates(t: number, freedom: number): number {
  return ((8 * freedom + 1) / (8 * freedom + 3)) * Math.sqrt(freedom * log(1 + Math.min(square(t), 1e100) / freedom));
}

/** Each chain's residuals at the chosen block length, about the chain's own mean, and their total. */
function chainSpreads(
  chains: readonly Chain[],
  { chosen }: Reblocking,
): { total: number; scatter: number; blocks: number }[] {
  return residuals(chains).map((values, index) => {
    const blocks = mergeBlocks(values, chosen.blockLength / chains[index].blockLength);
    const total = sum(blocks);
    return { total, scatter: Math.max(sumOfSquares(blocks) - square(total) / blocks.length, 0), blocks: blocks.length };
  });
}

export interface Agreement {
  /** Each chain's own ratio. */
  estimates: Estimate[];
  /** How far their scatter exceeds what the errors allow, in standard deviations. */
  deviates: number;
}

export function agreement(chains: readonly Chain[], reblocking: Reblocking): Agreement {
  const spreads = chainSpreads(chains, reblocking);
  const freedom = sum(spreads.map(({ blocks }) => blocks - 1));
  const perBlock = sum(spreads.map(({ scatter }) => scatter)) / freedom;
  // A chain that met a heavy tail is judged by its own scatter, and a lucky one by everybody's.
  const variances = spreads.map(({ scatter, blocks, total }) =>
    freedom > 0 ? Math.max(perBlock, blocks > 1 ? scatter / (blocks - 1) : 0) * blocks : square(total),
  );
  const leverages = leveragesOf(chains);
  const estimates = chains.map((chain, index) => ({
    mean: ratioOf([chain]),
    error: Math.sqrt(variances[index]) / Math.abs(leverages[index] * (sum(chain.denominator) || 1)),
  }));
  // Strata are meant to differ.
  if (chains.length < 2 || freedom < chains.length || reblocking.exact || isStratified(chains))
    return { estimates, deviates: 0 };
  const chiSquared = sum(
    spreads.map(({ total }, index) => square(total) / Math.max(variances[index], Number.MIN_VALUE)),
  );
  return { estimates, deviates: chiSquaredDeviates(Math.min(chiSquared, 1e100), chains.length - 1) };
}

/** The part of every chain from one share of its blocks to another. */
export function portion(chains: readonly Chain[], from: number, to: number): Chain[] {
  return chains.map(({ numerator, denominator, blockLength, stratum }) => {
    const [start, end] = [Math.round(from * numerator.length), Math.round(to * numerator.length)];
    return {
      numerator: numerator.subarray(start, end),
      denominator: denominator.subarray(start, end),
      blockLength,
      samples: (end - start) * blockLength,
      stratum,
    };
  });
}

/** Student's t between early and late blocks, with the scatter within the two parts: a drift must not widen its own yardstick. */
function driftOfBlocks(chains: readonly Float64Array[], share: number): number {
  const early = chains.flatMap((values) => [...values.subarray(0, Math.round(share * values.length))]);
  const late = chains.flatMap((values) => [...values.subarray(Math.round(share * values.length))]);
  if (Math.min(early.length, late.length) < 4) return 0;
  const freedom = early.length + late.length - 2;
  const between = square(sum(early)) * (1 / early.length + 1 / late.length);
  const within = sum(chains.map(sumOfSquares)) - between;
  return studentDeviates(Math.sqrt((between * freedom) / Math.max(within, 1e-100)), freedom);
}

/** Student's t of what each chain's early part has over its share of the whole. It needs no independent blocks. */
function driftOfChains(chains: readonly Float64Array[], share: number): number {
  const excesses = chains.flatMap((values) => {
    const early = Math.round(share * values.length);
    return early === 0 || early === values.length
      ? []
      : sum(values.subarray(0, early)) - (early * sum(values)) / values.length;
  });
  if (excesses.length < 4) return 0;
  const error = Math.sqrt(Math.max(variance(excesses), 1e-100) / excesses.length);
  return studentDeviates(mean(excesses) / error, excesses.length - 1);
}

/** How far the first quarter or half of the chains lies from the rest, in standard deviations. */
export function drift(chains: readonly Chain[], { chosen, exact }: Reblocking): number {
  if (exact) return 0;
  const shares = residuals(chains);
  const blocks = shares.map((values, index) => mergeBlocks(values, chosen.blockLength / chains[index].blockLength));
  return Math.max(...[0.25, 0.5].flatMap((share) => [driftOfBlocks(blocks, share), driftOfChains(shares, share)]));
}

/**
 * Split R̂ (Gelman et al., Bayesian Data Analysis, 3rd edition, §11.4), with the shortest blocks as draws: the
 * scatter of all half chains together over that within each. Nothing, if no chain has four blocks.
 */
export function splitRHat(chains: readonly Chain[]): number | undefined {
  const blockLength = Math.max(...chains.map((chain) => chain.blockLength));
  const halves = residuals(chains).flatMap((values, index) => {
    const draws = [...mergeBlocks(values, blockLength / chains[index].blockLength)];
    const half = Math.floor(chains[index].samples / blockLength / 2);
    return half < 2 ? [] : [draws.slice(0, half), draws.slice(half, 2 * half)];
  });
  if (halves.length === 0) return undefined;
  // Halves of unequal lengths count by their draws. For equal ones this is the textbook's formula.
  const draws = sum(halves.map(({ length }) => length));
  const centre = sum(halves.map(sum)) / draws;
  const within = sum(halves.map((half) => (half.length - 1) * variance(half))) / (draws - halves.length);
  const between = sum(halves.map((half) => half.length * square(mean(half) - centre))) / (halves.length - 1);
  const ratio = between === 0 ? 1 : Math.min(between / within, 1e12);
  return Math.sqrt(1 + ((ratio - 1) * halves.length) / draws);
}

/** The share of the variance that the one largest block holds. */
export function largestShare(chains: readonly Chain[]): number {
  const shares = residuals(chains);
  const largest = Math.max(...shares.map((values) => values.reduce((most, value) => Math.max(most, square(value)), 0)));
  return largest > 0 ? largest / sum(shares.map(sumOfSquares)) : 0;
}

/**
 * Whether a trace has stopped drifting, by the marginal standard error rule (White, 1997): cutting
 * its start lowers the naive error of the rest most within its first third.
 */
export function hasSettled(trace: readonly number[]): boolean {
  const marginalError = (cut: number): number => {
    const rest = trace.slice(cut);
    const centre = sum(rest) / rest.length;
    return sum(rest.map((value) => square(value - centre))) / square(rest.length);
  };
  const errors = range(15, (step) => marginalError(Math.floor((step * trace.length) / 20)));
  return errors.indexOf(Math.min(...errors)) <= 20 / 3;
}
