// Finds the direction in which to move thousands of parameters, from a few dozen samples.
//
// Evolving ψ in imaginary time for a short while τ changes ln ψ by −τ (E_loc − E). Stochastic reconfiguration (Sorella, Phys.
// Rev. B 64, 024512) moves the parameters by the −τ x whose effect −τ O · x comes nearest to that, where O = ∂ ln ψ/∂p.
// With fewer samples than parameters, many x fit. This takes the one nearest to the last step's, which remembers what the earlier
// samples have shown, as in Goldshlager, Abrahamsen and Lin, J. Comput. Phys. 516, 113351. Its only matrix has a row and a
// column for each sample.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { clamp, dot, mean, median, sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";

/** A step starts from this share of the last one's direction. */
const DIRECTION_KEPT = 0.99;
/** This much for each atom is added to the diagonal of the samples' overlaps, which keeps x short where O is small. */
const SHIFT_PER_ATOM = 0.03;
/** A local energy is held within this many mean deviations of the median, since it diverges at a node. */
const ENERGY_CLIP = 5;
/** O diverges there too. A sample whose O is more than this many times as long as the median's gets a smaller weight. */
const LENGTH_CLIP = 3;

/** Returns a · b. Four running sums let the processor overlap the additions. */
function innerProduct(a: Float64Array, b: Float64Array): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let p = 0;
  for (; p + 3 < a.length; p += 4) {
    first += a[p] * b[p];
    second += a[p + 1] * b[p + 1];
    third += a[p + 2] * b[p + 2];
    fourth += a[p + 3] * b[p + 3];
  }
  for (; p < a.length; p++) first += a[p] * b[p];
  return first + second + third + fourth;
}

/** Adds a multiple of one vector to another. */
export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let p = 0; p < target.length; p++) target[p] += factor * source[p];
}

/** Subtracts the weighted mean of some rows from each of them. */
function centre(rows: Float64Array[], sampleWeights: number[]): void {
  const total = sum(sampleWeights);
  const average = new Float64Array(rows[0].length);
  rows.forEach((row, sample) => addMultiple(average, sampleWeights[sample] / total, row));
  for (const row of rows) addMultiple(row, -1, average);
}

/** Holds local energies near their median. The mean of the result is biased, but has no heavy tails. */
export function clippedEnergies(energies: readonly number[]): number[] {
  const middle = median(energies);
  const limit = ENERGY_CLIP * mean(energies.map((energy) => Math.abs(energy - middle)));
  return energies.map((energy) => clamp(energy, middle - limit, middle + limit));
}

export class Reconfiguration {
  /** This is x, in K. */
  private readonly direction: Float64Array;

  constructor(
    parameterCount: number,
    private readonly atoms: number,
  ) {
    this.direction = new Float64Array(parameterCount);
  }

  /**
   * Returns the parameters' change in the imaginary time `timeStep`, in K⁻¹, given samples from |ψ|²: their local energies in K per
   * atom, and their `rows` of O, which are overwritten. The change is shortened if it would change ln ψ by more than
   * `maxChange`, as a standard deviation over the samples. Every number must be finite.
   */
  step(energies: readonly number[], rows: Float64Array[], timeStep: number, maxChange: number): Float64Array {
    const { direction, atoms } = this;
    centre(
      rows,
      rows.map(() => 1),
    );
    const lengths = rows.map((row) => Math.sqrt(innerProduct(row, row)));
    const longest = LENGTH_CLIP * median(lengths);
    const sampleWeights = lengths.map((length) => (length > longest ? square(longest / length) : 1));
    centre(rows, sampleWeights);
    const clipped = clippedEnergies(energies);
    const meanEnergy = dot(clipped, sampleWeights) / sum(sampleWeights);

    // Least squares for the change of x: it is a sum of the rows, whose coefficients solve one linear system.
    addMultiple(direction, DIRECTION_KEPT - 1, direction);
    const residuals = rows.map((row, s) => atoms * (clipped[s] - meanEnergy) - innerProduct(row, direction));
    const overlaps = new Matrix(rows.length, rows.length);
    rows.forEach((row, s) => {
      for (let t = 0; t < s; t++) {
        const overlap = innerProduct(row, rows[t]);
        overlaps.set(s, t, overlap).set(t, s, overlap);
      }
      overlaps.set(s, s, innerProduct(row, row) + (SHIFT_PER_ATOM * atoms * rows.length) / sampleWeights[s]);
    });
    const coefficients = new CholeskyDecomposition(overlaps).solve(Matrix.columnVector(residuals));
    rows.forEach((row, s) => addMultiple(direction, coefficients.get(s, 0), row));

    const changePerTime = Math.sqrt(
      mean(rows.map((row, s) => sampleWeights[s] * square(innerProduct(row, direction)))),
    );
    const time = Math.min(timeStep, maxChange / changePerTime);
    return direction.map((entry) => -time * entry);
  }
}
