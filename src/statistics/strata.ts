// The mean over strata that were drawn at random: a straight line in their control variate, taken where that is zero.
import { mean, sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import type { Stratum } from "./series.js";

/** With fewer, a slope adds more noise than it removes. */
const FEWEST_FOR_SLOPE = 8;

/** Series, or chains. */
interface Member {
  stratum?: Stratum;
}

export function isStratified(members: readonly Member[]): boolean {
  return members.at(0)?.stratum !== undefined;
}

/** The groups whose sums may be pooled: all together, or each stratum alone. */
export function poolsOf<T extends Member>(members: readonly T[]): T[][] {
  return isStratified(members) ? members.map((member) => [{ ...member, stratum: undefined }]) : [[...members]];
}

/** The controls about their mean; and the factors on the pools' values that make the line's slope, and its value at zero. */
function leastSquares(members: readonly Member[]): { deviations: number[]; slope: number[]; shares: number[] } {
  const controls = isStratified(members) ? members.map(({ stratum }) => stratum?.control ?? 0) : [0];
  const centre = mean(controls);
  const deviations = controls.map((control) => control - centre);
  const spread = sum(deviations.map(square));
  const slope = deviations.map((deviation) =>
    controls.length >= FEWEST_FOR_SLOPE && spread > 0 ? deviation / spread : 0,
  );
  return { deviations, slope, shares: slope.map((factor) => 1 / controls.length - centre * factor) };
}

/** Each pool's share of the mean. */
export function sharesOf(members: readonly Member[]): number[] {
  return leastSquares(members).shares;
}

export interface StrataFit {
  mean: number;
  /** Each stratum's share of the mean, times its distance from the line. They sum to zero. */
  misfits: number[];
  /** From that scatter, which holds the noise within the strata as well as their own. */
  error: number;
  freedom: number;
  /** What the error of the controls' mean adds. */
  controlError: number;
}

export function fitStrata(members: readonly Member[], values: readonly number[]): StrataFit {
  const { deviations, slope: factors, shares } = leastSquares(members);
  const along = (vector: readonly number[]): number => sum(values.map((value, k) => vector[k] * value));
  const [slope, centre] = [along(factors), mean(values)];
  const distances = values.map((value, k) => value - centre - slope * deviations[k]);
  const freedom = Math.max(values.length - (values.length >= FEWEST_FOR_SLOPE ? 2 : 1), 1);
  return {
    mean: along(shares),
    misfits: distances.map((distance, k) => shares[k] * distance),
    error: Math.sqrt((sum(distances.map(square)) / freedom) * sum(shares.map(square))),
    freedom,
    controlError: Math.abs(slope) * (members[0].stratum?.controlError ?? 0),
  };
}
