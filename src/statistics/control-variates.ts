// Lowers the variance of a ratio with two control variates.
//
// A control variate is a quantity whose mean is known to be zero. Subtracting any multiple of it leaves the mean of the
// ratio unchanged, and the multiple that a least-squares fit gives removes the noise that the two have in common.
import { range, sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { leveragesOf, ratioOf, type RatioSeries } from "./ratio.js";
import { poolsOf } from "./strata.js";

/** The blocks are divided into this many folds for cross-fitting. */
const FOLDS = 8;
/** With fewer blocks than this, the fit adds more noise than it removes. */
const MIN_BLOCKS = 64;

/** The sums over blocks of the products of the residual y and the two controls a and b. */
interface Moments {
  aa: number;
  ab: number;
  bb: number;
  ay: number;
  by: number;
}

/** The coefficients of the two controls in the fit y ≈ first × a + second × b. */
interface Coefficients {
  first: number;
  second: number;
}

/** Solves the normal equations of the fit. If the controls are proportional, or one is zero, it uses only one. */
function fitCoefficients({ aa, ab, bb, ay, by }: Moments): Coefficients {
  const determinant = aa * bb - square(ab);
  if (determinant > 1e-9 * aa * bb)
    return { first: (ay * bb - by * ab) / determinant, second: (by * aa - ay * ab) / determinant };
  if (aa > 0) return { first: ay / aa, second: 0 };
  return { first: 0, second: bb > 0 ? by / bb : 0 };
}

/**
 * Subtracts from the numerators the multiples of two control variates that lower the ratio's variance most. Each
 * control is given as its weighted sum in each block of each walker.
 *
 * A fit to all blocks would explain away some of each block's own noise, which would bias the mean and understate the
 * error. So each eighth of the blocks takes its coefficients from a fit to the other seven eighths.
 */
export function subtractControlVariates(
  walkers: readonly RatioSeries[],
  firstControl: readonly Float64Array[],
  secondControl: readonly Float64Array[],
): RatioSeries[] {
  if (sum(walkers.map(({ numerator }) => numerator.length)) < MIN_BLOCKS) return [...walkers];
  const leverages = leveragesOf(walkers);
  const poolRatios = poolsOf(walkers).flatMap((pool) => Array<number>(pool.length).fill(ratioOf(pool)));
  // A fold takes one contiguous stretch from each walker, because neighbouring blocks are correlated.
  const foldOf = (walker: number, block: number): number =>
    (walker + Math.floor((block * FOLDS) / walkers[walker].numerator.length)) % FOLDS;

  const momentsOutsideFold = range(FOLDS, (): Moments => ({ aa: 0, ab: 0, bb: 0, ay: 0, by: 0 }));
  walkers.forEach(({ numerator, denominator }, walker) => {
    const scale = leverages[walker] / leverages[0];
    numerator.forEach((value, block) => {
      const y = scale * (value - poolRatios[walker] * denominator[block]);
      const a = scale * firstControl[walker][block];
      const b = scale * secondControl[walker][block];
      const ownFold = foldOf(walker, block);
      for (let fold = 0; fold < FOLDS; fold++) {
        if (fold === ownFold) continue;
        const moments = momentsOutsideFold[fold];
        moments.aa += a * a;
        moments.ab += a * b;
        moments.bb += b * b;
        moments.ay += a * y;
        moments.by += b * y;
      }
    });
  });

  const coefficients = momentsOutsideFold.map(fitCoefficients);
  return walkers.map((blocks, walker) => ({
    ...blocks,
    numerator: blocks.numerator.map((value, block) => {
      const { first, second } = coefficients[foldOf(walker, block)];
      return value - first * firstControl[walker][block] - second * secondControl[walker][block];
    }),
  }));
}
