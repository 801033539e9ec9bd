// States the move of Hamiltonian Monte Carlo, in which all atoms follow Newton's equations in the potential −ln ψ².
import type { Model } from "./model.js";
import { addUp, plus, pointFrom, squaredNorm, type Point } from "./points.js";
import { gamma, gammaValue } from "./wave-function.js";

/** Half a step changes an atom's momentum by no more than this. */
const MAX_KICK = 1;

/** Returns the momenta after half a step of the force 2 ∇ ln |ψ|. */
function kicked(model: Model, R: readonly Point[], momenta: readonly Point[], step: number): Point[] {
  const { gradient } = gamma(model, R, []);
  return momenta.map((momentum, i) => {
    const kick = pointFrom((axis) => step * gradient[3 * i + axis]);
    return plus(momentum, kick, Math.min(1, MAX_KICK / Math.hypot(...kick)));
  });
}

/**
 * Follows some leapfrog steps, and returns their end with the probability of accepting it. `onGrid` rounds positions to
 * those that the kernel can hold.
 */
export function followTrajectory(
  model: Model,
  start: { positions: readonly Point[]; momenta: readonly Point[] },
  { step, count }: { step: number; count: number },
  onGrid: (positions: Point[]) => Point[],
): { end: readonly Point[]; acceptance: number } {
  const energy = (R: readonly Point[], momenta: readonly Point[]): number =>
    addUp(momenta.map(squaredNorm)) / 2 - 2 * gammaValue(model, R).log;
  let { positions, momenta } = start;
  for (let k = 0; k < count; k++) {
    const halfway = kicked(model, positions, momenta, step);
    positions = onGrid(positions.map((position, i) => plus(position, halfway[i], step)));
    momenta = kicked(model, positions, halfway, step);
  }
  const change = energy(positions, momenta) - energy(start.positions, start.momenta);
  return { end: positions, acceptance: Math.min(1, Math.exp(-change)) };
}
