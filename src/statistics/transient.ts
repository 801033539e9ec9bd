import { square } from "../support/portable-math.js";
import { ratioOf, residuals, totalWeight, type Chain } from "./ratio.js";
import { reblock, ROUNDING } from "./reblocking.js";

/** A start is unsettled from this many standard deviations on. The cut is chosen to make it stand out, so this is high. */
const UNSETTLED = 5;
/** It matters if it moves the mean by this share of the error. */
const NOTICEABLE = 0.25;
/** Fewer blocks after a cut are no yardstick for those before it. */
const FEWEST_BLOCKS = 16;

function part({ numerator, denominator, blockLength }: Chain, from: number, to?: number): Chain {
  const kept = numerator.subarray(from, to);
  return {
    numerator: kept,
    denominator: denominator.subarray(from, to),
    blockLength,
    samples: kept.length * blockLength,
  };
}

/** The cut, within the first half, that leaves the smallest naive error: the marginal standard error rule (White, 1997). */
function bestCut(values: Float64Array): number {
  let [centre, scatter] = [0, 0];
  let best = { cut: 0, variance: Infinity };
  for (let cut = values.length - 1, kept = 1; cut >= 0; cut--, kept++) {
    const deviation = values[cut] - centre;
    centre += deviation / kept;
    scatter += deviation * (values[cut] - centre);
    const variance = scatter / square(kept);
    if (2 * cut <= values.length && variance <= best.variance) best = { cut, variance };
  }
  return best.cut;
}

/** The blocks at the start of a chain that stand out from the rest, and bias its mean; 0 if it has settled. */
export function transientLength(chain: Chain): number {
  const cut = bestCut(residuals([chain])[0]);
  const kept = chain.numerator.length - cut;
  if (cut === 0 || kept < FEWEST_BLOCKS) return 0;
  const rest = part(chain, cut);
  const { mean, error, levels } = reblock([rest]);
  /** What the first blocks add to the whole, against what so many of the rest would: never more than in lockstep. */
  const standsOut = (blocks: number): boolean => {
    const start = part(chain, 0, blocks);
    const excess = Math.abs(((ratioOf([start]) - mean) * totalWeight([start])) / (totalWeight([rest]) || 1));
    const share = blocks / kept;
    const usual = Math.min((blocks * levels[0].error) / Math.sqrt(kept), error * Math.sqrt(share)) + share * error;
    return excess > Math.max(UNSETTLED * usual, NOTICEABLE * error, ROUNDING * Math.abs(mean));
  };
  // Noise can carry the cut far beyond a short transient, which then stands out only in a part of it.
  for (let blocks = cut; blocks >= 1; blocks >>= 1) if (standsOut(blocks)) return cut;
  return 0;
}
