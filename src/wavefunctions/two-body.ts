// Solves for the ground state of one pair of atoms. Where two atoms come close, any many-body ground state has its shape.
import { range } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { fadingBetween, type SmoothRadial } from "../system/radial.js";
import { potentialOf, soleSpecies, type System } from "../system/system.js";

/** The integration has steps of `length` Å. It starts where the wall lets the solution fall by at most `steepest` in a step. */
const GRID_STEP = { length: 0.004, steepest: 0.4 };
/** The potential acts in full up to this share of the healing distance. */
const FULL_STRENGTH = 0.65;
/** The solution usually ends at this many mean spacings, between an atom's first neighbours and its second. */
export const HEALING_SPACINGS = 1.4;
const BISECTIONS = 50;

/** Evaluates, at the fraction t of a step, the cubic that has the given values and slopes at both ends of that step. */
function hermite(values: readonly number[], slopes: readonly number[], step: number, t: number): number {
  const from = values[step];
  const rise = values[step + 1] - values[step];
  const first = slopes[step] * GRID_STEP.length;
  const last = slopes[step + 1] * GRID_STEP.length;
  return from + t * (first + t * (3 * rise - 2 * first - last + t * (first + last - 2 * rise)));
}

/**
 * Returns u = −2 ln f, where f has no node and solves −2D ∇²f + w (V − λ) f = 0. The weight w fades out towards the
 * `healing` distance, in Å, and λ is the energy at which f becomes 1 there with no slope. So u vanishes from there on.
 * This is the constrained variation of Pandharipande and Bethe, Phys. Rev. C 7, 1312, with a smooth end.
 */
export function twoBodySolution(system: System, healing: number): SmoothRadial {
  const { length, steepest } = GRID_STEP;
  const V = potentialOf(system).value;
  const { dimensions } = system.geometry;
  const kinetic = 2 * soleSpecies(system).diffusion;
  const weightAt = fadingBetween(FULL_STRENGTH * healing, healing);
  let steps = 1;
  const isTooSteep = (r: number): boolean => V(r) * weightAt(r) > kinetic * square(steepest / length);
  while ((steps + 2) * length < healing && !isTooSteep(healing - (steps + 1) * length)) steps++;
  const start = healing - steps * length;
  const points = range(2 * steps + 1, (half) => start + (half * length) / 2).map((r) => ({
    r,
    V: V(r),
    w: weightAt(r),
  }));

  /** Returns y′ from the Riccati equation for y = f′/f, at a point that is counted in half steps. */
  const rate = (half: number, y: number, energy: number): number => {
    const { r, V: potential, w } = points[half];
    return (w * (potential - energy)) / kinetic - y * y - ((dimensions - 1) * y) / r;
  };

  /** Integrates y outwards, by Runge and Kutta's rule. That is stable, so y soon forgets its start. It ends at a node. */
  function integrate(energy: number): number[] {
    const source = rate(0, 0, energy);
    const ys = [Math.min(Math.sqrt(Math.max(source, 0)), (source * start) / dimensions)];
    for (let step = 0; step < steps && ys[step] > -1 / length; step++) {
      const y = ys[step];
      const a = rate(2 * step, y, energy);
      const b = rate(2 * step + 1, y + (length * a) / 2, energy);
      const c = rate(2 * step + 1, y + (length * b) / 2, energy);
      ys.push(y + (length * (a + 2 * b + 2 * c + rate(2 * step + 2, y + length * c, energy))) / 6);
    }
    return ys;
  }

  // λ lies between the lowest and the highest potential, and f bends down at the end if it is too high.
  let low = Math.min(...points.map((point) => point.V));
  let high = Math.max(...points.map((point) => point.V));
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if ((integrate(middle).at(-1) ?? 0) < 0) high = middle;
    else low = middle;
  }
  const ys = integrate(low);
  const slopes = ys.map((y) => -2 * y);
  const curvatures = ys.map((y, step) => -2 * rate(2 * step, y, low));
  const values = slopes.map(() => 0);
  for (let step = steps - 1; step >= 0; step--) {
    const bend = (length * (curvatures[step] - curvatures[step + 1])) / 12;
    values[step] = values[step + 1] - length * ((slopes[step] + slopes[step + 1]) / 2 + bend);
  }
  const between = (ofPoints: number[], derivatives: number[], r: number): number => {
    const place = (r - start) / length;
    const step = Math.min(Math.floor(place), steps - 1);
    return r < healing ? hermite(ofPoints, derivatives, step, place - step) : 0;
  };
  // No pair gets deeper into the wall than the start, so u goes on there in a straight line.
  return {
    value: (r) => (r < start ? values[0] + slopes[0] * (r - start) : between(values, slopes, r)),
    slope: (r) => (r < start ? slopes[0] : between(slopes, curvatures, r)),
  };
}
