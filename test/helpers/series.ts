// Makes synthetic series whose statistics are known exactly.
import type { RatioSeries } from "../../src/statistics/ratio.js";
import type { Random } from "./random.js";

/** Draws the series x′ = φ x + √(1 − φ²) ξ. It has unit variance, and a mean of n values has the variance (1 + φ) / (1 − φ) / n. */
export function autoregressive(random: Random, count: number, phi: number): Float64Array {
  let x = random.normal();
  return Float64Array.from({ length: count }, () => (x = phi * x + Math.sqrt(1 - phi * phi) * random.normal()));
}

/** Turns weighted values into blocks of one sample each. */
export function chainOf(values: Float64Array, weights: Float64Array = values.map(() => 1)): RatioSeries {
  const numerator = values.map((value, index) => value * weights[index]);
  return { numerator, denominator: weights, blockLength: 1, samples: values.length };
}
