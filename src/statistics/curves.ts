// Means of sums that only some of the samples add to, and so have their own sum of weights.
import type { Entry } from "./columns.js";
import { chainsOf, unbounded, type Estimate } from "./ratio.js";
import { estimate } from "./reblocking.js";
import type { Series } from "./series.js";
import { poolsOf } from "./strata.js";
import { RESOLVED } from "./thresholds.js";

/** Values and their errors, point by point. */
export interface Curve {
  mean: number[];
  error: number[];
}

/**
 * Whether a sum of weights is told from zero, in every stratum. A few samples' can cancel though all samples' do not. It is
 * taken over the sum of all weights' moduli, so that what only scales them all, as diffusion's carried weight does, drops out.
 */
export function isResolved(series: readonly Series[], weight: Entry): boolean {
  return poolsOf(chainsOf(series, weight, "AbsoluteWeight"))
    .map(estimate)
    .every(({ mean, error }) => mean > RESOLVED * error);
}

/** For each point, the weighted mean of its entries' sum, over its norm. The errors say so if the weight is not resolved. */
export function meansOf(
  series: readonly Series[],
  weight: string,
  points: readonly { entries: Entry[]; norm: number }[],
): Estimate[] {
  const means = points.map(({ entries, norm }) => {
    const [chains, ...others] = entries.map((entry) => chainsOf(series, entry, weight));
    for (const other of others) {
      chains.forEach((chain, index) => {
        chain.numerator = chain.numerator.map((value, block) => value + other[index].numerator[block]);
      });
    }
    const { mean, error } = estimate(chains);
    return { mean: mean / norm, error: error / norm };
  });
  return isResolved(series, weight) ? means : means.map(unbounded);
}

export function curveOf(points: readonly Estimate[]): Curve {
  return { mean: points.map(({ mean }) => mean), error: points.map(({ error }) => error) };
}
