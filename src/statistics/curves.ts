// Estimates curves such as g(r) or S(k), point by point.
//
// A curve is measured on only some of the samples, so it has its own column of weights as its denominator.
import type { ColumnEntry } from "./columns.js";
import { MIN_WEIGHT_SIGMAS, ratioSeriesOf, withUnresolvedError, type Estimate } from "./ratio.js";
import { estimateRatio } from "./reblocking.js";
import type { Series } from "./series.js";
import { poolsOf } from "./strata.js";

/** The values of a curve and their standard errors, with one entry for each point. */
export interface Curve {
  mean: number[];
  error: number[];
}

/**
 * Tells whether a column of weights has a sum that is clearly above zero, in every stratum. The signed weights of a
 * curve's few samples can cancel even where those of the whole run do not. The sum is divided by Σ|w|, so that a factor
 * that only scales all weights together, as the carried weight of diffusion does, adds no noise to the test.
 */
export function isWeightResolved(series: readonly Series[], weight: ColumnEntry): boolean {
  return poolsOf(ratioSeriesOf(series, weight, "AbsoluteWeight"))
    .map(estimateRatio)
    .every(({ mean, error }) => mean > MIN_WEIGHT_SIGMAS * error);
}

/**
 * Estimates each point of a curve as the sum of its `entries`, divided by the column `weight` and by its `norm`.
 * If the weight is not resolved from zero, every error is widened to show that the value means nothing yet.
 */
export function estimateCurvePoints(
  series: readonly Series[],
  weight: string,
  points: readonly { entries: ColumnEntry[]; norm: number }[],
): Estimate[] {
  const means = points.map(({ entries, norm }) => {
    const [total, ...furtherTerms] = entries.map((entry) => ratioSeriesOf(series, entry, weight));
    for (const term of furtherTerms) {
      total.forEach((walker, index) => {
        walker.numerator = walker.numerator.map((value, block) => value + term[index].numerator[block]);
      });
    }
    const { mean, error } = estimateRatio(total);
    return { mean: mean / norm, error: error / norm };
  });
  return isWeightResolved(series, weight) ? means : means.map(withUnresolvedError);
}

/** Rearranges a list of estimates into a list of values and a list of errors. */
export function curveOf(points: readonly Estimate[]): Curve {
  return { mean: points.map(({ mean }) => mean), error: points.map(({ error }) => error) };
}
