// Measures the transient at the start of a series: the blocks that were sampled before it reached equilibrium.
import { ratioOf, sliceBlocks, totalWeight, type RatioSeries } from "./ratio.js";
import { reblock, RELATIVE_ROUNDING_ERROR } from "./reblocking.js";

/** A transient must stand out by this many standard deviations. The threshold is high because many lengths are tried. */
const DETECTION_SIGMAS = 5;
/** Once a transient is found, it is extended for as long as the next stretch stands out by this many. */
const EXTENSION_SIGMAS = 2;
/** A transient is ignored unless it moves the mean by this fraction of the mean's error. */
const MIN_BIAS_IN_ERRORS = 0.25;
/** The second half serves as the reference for equilibrium only if it has this many blocks. */
const MIN_REFERENCE_BLOCKS = 16;

/**
 * Counts the blocks at the start of a series that stand out from its second half and bias its mean. The count is a
 * power of two, or 0 if the series starts in equilibrium or is too short to tell.
 */
export function transientLength(series: RatioSeries): number {
  const blockCount = series.numerator.length;
  const half = Math.floor(blockCount / 2);
  if (half < MIN_REFERENCE_BLOCKS) return 0;
  const secondHalf = sliceBlocks(series, blockCount - half, blockCount);
  const { mean, error, levels } = reblock([secondHalf]);
  const referenceWeight = totalWeight([secondHalf]) || 1;

  /** Returns how far a stretch of blocks would move the mean of the second half, to first order. */
  const shiftOfMean = (start: number, end: number): number => {
    const stretch = sliceBlocks(series, start, end);
    return Math.abs(((ratioOf([stretch]) - mean) * totalWeight([stretch])) / referenceWeight);
  };
  /** Returns that shift in units of the standard deviation that it would have in equilibrium. */
  const shiftInSigmas = (start: number, end: number): number => {
    const fraction = (end - start) / half;
    // The noise of a long stretch grows as the square root of its length. A stretch that is shorter than the
    // autocorrelation time has less noise than that law gives: at most that of perfectly correlated blocks.
    const noise = Math.min(error * Math.sqrt(fraction), levels[0].error * Math.sqrt(half) * fraction);
    return (
      shiftOfMean(start, end) /
      Math.max(noise + fraction * error, RELATIVE_ROUNDING_ERROR * Math.abs(mean), Number.MIN_VALUE)
    );
  };

  let transient = 0;
  let largestSigmas = DETECTION_SIGMAS;
  for (let length = 1; length <= half; length *= 2) {
    const sigmas = shiftInSigmas(0, length);
    if (sigmas > largestSigmas) {
      transient = length;
      largestSigmas = sigmas;
    }
  }
  if (transient === 0) return 0;
  while (2 * transient <= half && shiftInSigmas(transient, 2 * transient) > EXTENSION_SIGMAS) transient *= 2;
  // The whole series has twice the weight of its second half, and 1/√2 of its error.
  return shiftOfMean(0, transient) / 2 > MIN_BIAS_IN_ERRORS * error * Math.SQRT1_2 ? transient : 0;
}
