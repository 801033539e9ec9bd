// The potential of Przybytek et al., Phys. Rev. Lett. 104, 183003 (2010), without retardation. Its fit is in atomic units.
import { exp } from "../../support/portable-math.js";

/** The atomic units of length, in Å, and of energy, in K. */
const BOHR = 0.52917720859;
const HARTREE = 315774.65;
/** The potential ends at this distance, in Å. Its term in r⁻³, which retardation would remove, has no finite tail. */
const REACH = 100;

const a = 3.6489030365283;
const b = 2.36824871743591;
const eta = 4.09423805117871;
const P = [-25.4701669416621, 269.244425630616, -56.3879970402079];
const Q = [38.7957487310071, -2.76577136772754];
/** The dispersion coefficients C_n, from n = 0 on. */
// prettier-ignore
const C = [
  0, 0, 0, 5.77235e-7, -3.5322e-5, 1.377841e-6, 1.46183, 0, 14.1235, 0, 183.7497, -76.74, 3372, -3806, 85340, -170700, 2.86e6,
];

/** Returns Tang and Toennies's f_n(x) = 1 − e^−x Σ_{k≤n} x^k/k!. Where that would cancel, it sums the rest of the series. */
function damping(n: number, x: number): number {
  let head = 0;
  let rest = 0;
  let term = exp(-x);
  for (let k = 0; k <= n; term *= x / ++k) head += term;
  if (x > n) return 1 - head;
  for (let k = n + 1; term > 1e-17 * rest; term *= x / ++k) rest += term;
  return rest;
}

/** V = e^−aR Σ P_j R^j + e^−bR Σ Q_j R^j − Σ f_n(ηR) C_n/R^n, in K, for r in Å. */
export function przybytek(r: number): number {
  if (r > REACH) return 0;
  const R = r / BOHR;
  const dispersion = C.reduceRight((higher, Cn, n) => (Cn && Cn * damping(n, eta * R)) + higher / R, 0);
  return HARTREE * (exp(-a * R) * (P[0] + R * (P[1] + R * P[2])) + exp(-b * R) * (Q[0] + R * Q[1]) - dispersion);
}
