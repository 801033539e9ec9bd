// The pair potentials, and their tail correction.
import { exp, square } from "../support/portable-math.js";

/** A pair potential V(r) in K, and dV/dr in K/Å, for r in Å. */
export interface Potential {
  value(r: number): number;
  slope(r: number): number;
}

interface AzizConstants {
  epsilon: number;
  minimum: number;
  A: number;
  alpha: number;
  beta: number;
  D: number;
  C6: number;
  C8: number;
  C10: number;
}

/** V = ε [A exp(−αx + βx²) − F(x) (C6/x⁶ + C8/x⁸ + C10/x¹⁰)], with x = r/r_m and F = exp(−(D/x − 1)²) below D. */
function aziz({ epsilon, minimum, A, alpha, beta, D, C6, C8, C10 }: AzizConstants): Potential {
  const repulsion = (x: number): number => A * exp((beta * x - alpha) * x);
  const closeness = (x: number): number => Math.max(D / x - 1, 0);
  const series = (x: number, c6: number, c8: number, c10: number): number => {
    const y = 1 / (x * x);
    return exp(-square(closeness(x))) * y * y * y * (c6 + y * (c8 + y * c10));
  };
  return {
    value: (r) => epsilon * (repulsion(r / minimum) - series(r / minimum, C6, C8, C10)),
    slope(r: number): number {
      const x = r / minimum;
      const damping = ((2 * closeness(x) * D) / (x * x)) * series(x, C6, C8, C10);
      return (
        (epsilon / minimum) *
        ((2 * beta * x - alpha) * repulsion(x) - damping + series(x, 6 * C6, 8 * C8, 10 * C10) / x)
      );
    },
  };
}

/** V = 4ε [(σ/r)¹² − (σ/r)⁶] */
function lennardJones(epsilon: number, sigma: number): Potential {
  const sixth = (r: number): number => square(square(sigma / r) * (sigma / r));
  return {
    value: (r) => 4 * epsilon * sixth(r) * (sixth(r) - 1),
    slope: (r) => (24 * epsilon * sixth(r) * (1 - 2 * sixth(r))) / r,
  };
}

export const POTENTIALS = {
  hfdhe2: aziz({
    epsilon: 10.8,
    minimum: 2.9673,
    A: 544850.4,
    alpha: 13.353384,
    beta: 0,
    D: 1.241314,
    C6: 1.3732412,
    C8: 0.4253785,
    C10: 0.1781,
  }),
  "hfd-b": aziz({
    epsilon: 10.948,
    minimum: 2.963,
    A: 184431.01,
    alpha: 10.43329537,
    beta: -2.27965105,
    D: 1.4826,
    C6: 1.36745214,
    C8: 0.42123807,
    C10: 0.17473318,
  }),
  "lennard-jones": lennardJones(10.22, 2.556),
  none: { value: () => 0, slope: () => 0 },
} satisfies Record<string, Potential>;

export type PotentialName = keyof typeof POTENTIALS;

/** 2πρ ∫ V r² dr from the cutoff to infinity, in K per atom: Simpson's rule in x = cutoff/r. */
export function tailCorrection(potential: Potential, density: number, cutoff: number): number {
  const intervals = 2000;
  let total = 0;
  for (let step = 1; step <= intervals; step++) {
    const r = (cutoff * intervals) / step;
    const weight = step === intervals ? 1 : step % 2 === 1 ? 4 : 2;
    total += (weight * potential.value(r) * square(r * r)) / cutoff;
  }
  return (2 * Math.PI * density * total) / (3 * intervals);
}
