// The free Fermi gas's energy, averaged over all twists.
import { range, sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { sidesOf } from "./box.js";
import { shellsHolding } from "./fermi-sea.js";
import { diffusionOf, spinCounts, type System } from "./helium.js";
import { shellsWithin, squaredLength, waveVector } from "./waves.js";

/** Twists along half an axis, by the number of dimensions: for the value, and for a cruder one that gives its error. */
const GRIDS: Record<number, number[]> = { 2: [64, 45], 3: [16, 11] };

/** The mean of Σ k² by the midpoint rule. It is even in each entry of the twist. */
function meanSumOfSquares(sides: readonly number[], counts: readonly number[], steps: number): number {
  const fermi = Math.sqrt(shellsHolding(Math.max(...counts), sides).at(-1)?.squared ?? 0);
  // A twist moves no wave by more than half the diagonal of a cell of the reciprocal lattice.
  const diagonal = Math.sqrt(squaredLength(waveVector([1, 1, 1], sides)));
  const vectors = shellsWithin(fermi + diagonal, sides).flatMap(({ waves }) => waves.map((n) => waveVector(n, sides)));
  const squares = new Float64Array(vectors.length);
  const points = sides.length === 2 ? steps * steps : steps * steps * steps;
  const sums = range(points, (point) => {
    const cell = [point % steps, Math.floor(point / steps) % steps, Math.floor(point / steps / steps)];
    const twist = cell.map((index) => (index + 0.5) / (2 * steps));
    const [x, y, z = 0] = waveVector([0, 0, 0], sides, twist);
    vectors.forEach((k, index) => (squares[index] = square(k[0] + x) + square(k[1] + y) + square((k[2] ?? 0) + z)));
    squares.sort();
    return sum(counts.map((count) => sum(squares.subarray(0, count))));
  });
  return sum(sums) / points;
}

let last: { key: string; values: number[] } | undefined;

/** In K per atom, with the error of its quadrature. */
export function averagedFreeEnergy(system: System): { mean: number; error: number } {
  const [sides, counts] = [sidesOf(system), spinCounts(system)];
  const key = JSON.stringify([sides, counts]);
  if (last?.key !== key)
    last = { key, values: GRIDS[sides.length].map((steps) => meanSumOfSquares(sides, counts, steps)) };
  const [mean, cruder] = last.values.map((value) => (diffusionOf(system) * value) / system.atoms);
  return { mean, error: Math.abs(mean - cruder) };
}
