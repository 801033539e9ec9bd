// How much of a series' start is not in equilibrium.
import { ratioOf, totalWeight, type Chain } from "./ratio.js";
import { reblock, ROUNDING } from "./reblocking.js";

/** A start is unsettled from this many standard deviations on. Many lengths are tried, so this is high. */
const UNSETTLED = 5;
/** Once that is known, this many show that it goes on. */
const LINGERING = 2;
/** It matters if it moves the mean by this share of the error. */
const NOTICEABLE = 0.25;
/** Fewer blocks are no yardstick for others. */
const FEWEST_BLOCKS = 16;

function part({ numerator, denominator, blockLength }: Chain, from: number, to: number): Chain {
  const samples = (to - from) * blockLength;
  return { numerator: numerator.subarray(from, to), denominator: denominator.subarray(from, to), blockLength, samples };
}

/** The blocks at the start of a chain that stand out from its second half, and bias its mean; 0 if it has settled. */
export function transientLength(chain: Chain): number {
  const half = Math.floor(chain.numerator.length / 2);
  if (half < FEWEST_BLOCKS) return 0;
  const late = part(chain, chain.numerator.length - half, chain.numerator.length);
  const { mean, error, levels } = reblock([late]);
  const lateWeight = totalWeight([late]) || 1;
  /** How far some blocks would move the second half's mean. */
  const pull = (from: number, to: number): number => {
    const blocks = part(chain, from, to);
    return Math.abs(((ratioOf([blocks]) - mean) * totalWeight([blocks])) / lateWeight);
  };
  const deviates = (from: number, to: number): number => {
    const share = (to - from) / half;
    // Blocks that are few against the chain's memory scatter no more than if they moved in lockstep.
    const scatter = Math.min(error * Math.sqrt(share), levels[0].error * Math.sqrt(half) * share);
    return pull(from, to) / Math.max(scatter + share * error, ROUNDING * Math.abs(mean), Number.MIN_VALUE);
  };

  let [transient, most] = [0, UNSETTLED];
  for (let blocks = 1; blocks <= half; blocks *= 2) {
    const own = deviates(0, blocks);
    if (own > most) [transient, most] = [blocks, own];
  }
  if (transient === 0) return 0;
  while (2 * transient <= half && deviates(transient, 2 * transient) > LINGERING) transient *= 2;
  // The whole chain has twice the weight of its half, and 1/√2 of its error.
  return pull(0, transient) / 2 > NOTICEABLE * error * Math.SQRT1_2 ? transient : 0;
}
