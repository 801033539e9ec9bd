// Lowers a ratio's variance with control variates.
import { square } from "../support/portable-math.js";
import { leveragesOf, ratioOf, type Chain } from "./ratio.js";
import { poolsOf } from "./strata.js";

const FOLDS = 8;
/** With fewer blocks the fit adds more noise than it removes. */
const FEWEST_BLOCKS = 64;

/** Sums of products of the residual y and the two controls a and b. */
interface Moments {
  aa: number;
  ab: number;
  bb: number;
  ay: number;
  by: number;
}

function leastSquares({ aa, ab, bb, ay, by }: Moments): [number, number] {
  const determinant = aa * bb - square(ab);
  if (determinant > 1e-9 * aa * bb) return [(ay * bb - by * ab) / determinant, (by * aa - ay * ab) / determinant];
  return aa > 0 ? [ay / aa, 0] : [0, bb > 0 ? by / bb : 0];
}

/**
 * Subtracts from the numerators the multiples of two control variates that lower the ratio's variance
 * most. Each eighth of the blocks takes its multiples from a fit to the other seven, so no block
 * explains away its own noise, and the mean and the error stay honest.
 */
export function withControls(
  chains: readonly Chain[],
  first: readonly Float64Array[],
  second: readonly Float64Array[],
): Chain[] {
  if (chains.reduce((blocks, chain) => blocks + chain.numerator.length, 0) < FEWEST_BLOCKS) return [...chains];
  const leverages = leveragesOf(chains);
  const ratios = poolsOf(chains).flatMap((pool) => Array<number>(pool.length).fill(ratioOf(pool)));
  const foldOf = (chain: number, block: number): number =>
    (chain + Math.floor((block * FOLDS) / chains[chain].numerator.length)) % FOLDS;
  const others = Array.from({ length: FOLDS }, (): Moments => ({ aa: 0, ab: 0, bb: 0, ay: 0, by: 0 }));
  chains.forEach(({ numerator, denominator }, chain) => {
    const scale = leverages[chain] / leverages[0];
    numerator.forEach((value, block) => {
      const y = scale * (value - ratios[chain] * denominator[block]);
      const [a, b] = [scale * first[chain][block], scale * second[chain][block]];
      for (const moments of others) {
        if (moments === others[foldOf(chain, block)]) continue;
        moments.aa += a * a;
        moments.ab += a * b;
        moments.bb += b * b;
        moments.ay += a * y;
        moments.by += b * y;
      }
    });
  });
  const multiples = others.map(leastSquares);
  return chains.map((original, chain) => ({
    ...original,
    numerator: original.numerator.map((value, block) => {
      const [ofFirst, ofSecond] = multiples[foldOf(chain, block)];
      return value - ofFirst * first[chain][block] - ofSecond * second[chain][block];
    }),
  }));
}
