// States the network: its levels of backflow, each with a term of ln ψ, and for fermions the determinant after them.
import { slaterValue } from "./factors.js";
import { cubicBSpline, type Model } from "./model.js";
import { addUp, distance, dot, ORIGIN, plus, separation, type Point } from "./points.js";
import { multiplyValues, type LogValue } from "./values.js";

const COEFFICIENTS = 14;
const FUNCTIONS = 6;
const HIDDEN_UNITS = 16;
const TRIANGLE_LAYERS = 2;

/** Hands out the weights in the order in which docs/formats.md lists them. */
class WeightReader {
  private next = 0;

  constructor(private readonly weights: readonly number[]) {}

  /** Reads a matrix row by row. */
  matrix(rows: number, columns: number): number[][] {
    return Array.from({ length: rows }, () => this.weights.slice(this.next, (this.next += columns)));
  }
}

/** Returns a layer's functions of a pair at the distance q. `sign` is 1 for like spins, and −1 for unlike ones. */
function pairFunctions(model: Model, reach: number, lists: number[][][], q: number, sign: number): number[] {
  const knotAt = (distance: number): number =>
    (1.4 * COEFFICIENTS * distance ** 2) / (distance ** 2 + 0.4 * reach ** 2);
  // Coefficient k is centred on the knot k − 1. It counts if its B-spline ends within half the box.
  const usable = reach <= model.cutoff ? COEFFICIENTS : Math.floor(knotAt(model.cutoff));
  const [common, bySpin] = lists;
  const values = common[0].map(() => 0);
  for (let k = 0; k < usable; k++) {
    const basis = cubicBSpline(knotAt(q) - (k - 1), 0);
    for (let n = 0; basis !== 0 && n < values.length; n++)
      values[n] += basis * (common[k][n] + (lists.length > 1 ? sign * bySpin[k][n] : 0));
  }
  return values;
}

/** Returns Σ_{i>j>k} Σ_n g^n(r_ij) g^n(r_ik) g^n(r_jk), given the four g of any pair. */
function sumOverTriangles(count: number, sideOf: (i: number, j: number) => number[]): number {
  const sides = Array.from({ length: count }, (_, i) => Array.from({ length: i }, (_, j) => sideOf(i, j)));
  let total = 0;
  for (let i = 0; i < count; i++)
    for (let j = 0; j < i; j++)
      for (let k = 0; k < j; k++) for (let n = 0; n < 4; n++) total += sides[i][j][n] * sides[i][k][n] * sides[j][k][n];
  return total;
}

/** Returns xᵀW + b, where the matrix holds W and then the row b. */
function affine(matrix: number[][], x: number[]): number[] {
  return matrix[x.length].map((bias, unit) => bias + addUp(x.map((input, n) => input * matrix[n][unit])));
}

/** Reads a perceptron's weights, and returns the function from its eight inputs to its four outputs. */
function readPerceptron(reader: WeightReader): (x: number[]) => number[] {
  const linear = reader.matrix(9, 4);
  const groups = Array.from({ length: HIDDEN_UNITS / 4 }, () => ({
    input: reader.matrix(9, 4),
    output: reader.matrix(4, 4),
  }));
  return (x) => {
    const y = affine(linear, x);
    for (const { input, output } of groups)
      affine(input, x).forEach((z, unit) => output[unit].forEach((c, k) => (y[k] += (c * z) / Math.hypot(1, z))));
    return y;
  };
}

/** Returns the sum of all levels' terms of ln ψ, and the last level's coordinates. */
export function networkLevels(model: Model, R: readonly Point[]): { log: number; coordinates: readonly Point[] } {
  const { spins, sides, system } = model;
  const reader = new WeightReader(system.weights ?? []);
  const spinOf = (i: number): number[] => spins.find((spin) => spin.includes(i)) ?? [];
  const ownSpins = R.map((_, i) => spinOf(i));
  let coordinates = R;
  let features = ownSpins.map((own) => (spins.length === 0 ? 0 : (2 * own.length - R.length) / R.length));
  const spinSign = (i: number, j: number): number => (ownSpins[i] === ownSpins[j] ? 1 : -1);
  const readSplines = (functions: number): number[][][] =>
    Array.from({ length: spins.length === 0 ? 1 : 2 }, () => reader.matrix(COEFFICIENTS, functions));
  const reaches = system.reach ?? [];
  let log = 0;
  for (let layer = 0; layer < TRIANGLE_LAYERS; layer++) {
    const lists = readSplines(4);
    const reach = reaches.at(1) ?? reaches[0];
    log += sumOverTriangles(R.length, (i, j) =>
      pairFunctions(model, reach, lists, distance(R[i], R[j], sides), spinSign(i, j)),
    );
  }
  for (const reach of reaches) {
    const lists = readSplines(FUNCTIONS);
    const perceptron = readPerceptron(reader);
    const atoms = coordinates.map((here, i) => {
      const densities = [0, 0, 0, 0];
      let U = ORIGIN;
      let V = ORIGIN;
      coordinates.forEach((there, j) => {
        const d = separation(here, there, sides);
        if (j === i || dot(d, d) >= reach ** 2) return;
        const values = pairFunctions(model, reach, lists, Math.hypot(...d), spinSign(i, j));
        for (let n = 0; n < 4; n++) densities[n] += values[n];
        U = plus(U, d, values[4]);
        V = plus(V, d, values[5]);
      });
      const [term, a, b, feature] = perceptron([...densities, dot(U, U), dot(U, V), dot(V, V), features[i]]);
      return { term, feature, coordinate: plus(plus(here, U, a), V, b) };
    });
    log += addUp(atoms.map(({ term }) => term));
    features = atoms.map(({ feature }) => feature);
    coordinates = atoms.map(({ coordinate }) => coordinate);
  }
  return { log, coordinates };
}

export function networkValue(model: Model, R: readonly Point[]): LogValue {
  const { log, coordinates } = networkLevels(model, R);
  return model.spins.length === 0 ? { log } : multiplyValues({ log }, slaterValue(model, coordinates));
}

/** Returns the settings of a network whose weights are all different and none 0, so that every one of them matters. */
export function scrambledNetwork(isotope: "he3" | "he4", reach: number[]) {
  const coefficients = (isotope === "he3" ? 2 : 1) * COEFFICIENTS;
  const repeated = (count: number, size: number): number[] => new Array<number>(count).fill(size);
  const ofLevel = [...repeated(coefficients * FUNCTIONS, 0.06), ...repeated(9 * 4 + 13 * HIDDEN_UNITS, 0.2)];
  const sizes = [...repeated(TRIANGLE_LAYERS * coefficients * 4, 0.3), ...reach.flatMap(() => ofLevel)];
  const weights = sizes.map((size, p) => size * Math.sin(1 + p * p));
  return { wavefunction: "network", isotope, reach, weights };
}
