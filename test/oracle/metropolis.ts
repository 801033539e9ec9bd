// Samples a wave function by the plain Metropolis algorithm, which the benchmarks compare the kernel with.
import { likeJastrow, logTriplets, spring, sumOverPairs } from "./factors.js";
import { invert, ratioCondition, replaceRow, rowRatio, type Matrix } from "./matrix.js";
import type { Model } from "./model.js";
import { distance, dot, minus, squaredNorm, type Point } from "./points.js";

/** Sums u(|position − x_j|) over all particles j but i. */
export function pairSum(
  model: Model,
  u: (r: number) => number,
  positions: readonly Point[],
  i: number,
  position: Point,
): number {
  let sum = 0;
  for (let j = 0; j < positions.length; j++) if (j !== i) sum += u(distance(position, positions[j], model.sides));
  return sum;
}

/** Follows the Slater determinant of one set of particles through their moves, with an inverse for each spin. */
export class Determinant {
  /** The value of ln |SD| at the first positions. Moves do not update it. */
  readonly initialLog: number;
  private readonly inverses: Matrix[];
  private readonly model: Model;

  constructor(model: Model, positions: readonly Point[]) {
    this.model = model;
    const spins = model.spins.map((spin) => invert(spin.map((i) => this.row(positions[i], spin.length))));
    this.inverses = spins.map(({ inverse }) => inverse);
    this.initialLog = spins.reduce((sum, { log }) => sum + log, 0);
  }

  private row(position: Point, size: number): number[] {
    return this.model.orbitals.slice(0, size).map(({ k, phase }) => Math.cos(dot(k, position) - phase));
  }

  /** Describes a move by the inverse that it changes, the index of the row there, and the new row. */
  private rowChange(i: number, to: Point): [inverse: Matrix, index: number, row: number[]] {
    const spin = i < this.model.spins[0].length ? 0 : 1;
    const own = this.model.spins[spin];
    return [this.inverses[spin], i - own[0], this.row(to, own.length)];
  }

  /** Returns the factor by which SD changes if particle i goes to a position. */
  ratio(i: number, to: Point): number {
    return rowRatio(...this.rowChange(i, to));
  }

  /** Returns the factor by which ln |ratio| magnifies an error in the orbitals. */
  condition(i: number, to: Point): number {
    return ratioCondition(...this.rowChange(i, to));
  }

  accept(i: number, to: Point): void {
    replaceRow(...this.rowChange(i, to));
  }
}

/** Returns each layer's determinant, or undefined for a layer that has none. */
function determinantsOf(model: Model, layers: readonly Point[][]): (Determinant | undefined)[] {
  const onShadows = model.system.wavefunction === "fswf";
  return layers.map((positions, layer) =>
    model.spins.length > 0 && onShadows === layer > 0 ? new Determinant(model, positions) : undefined,
  );
}

/** Returns ln |Γ(R, S₁) Γ(R, S₂)|, without the derivatives that make `gamma` slow. */
export function plainLogDensity(model: Model, layers: readonly Point[][]): number {
  const [R, ...shadows] = layers;
  let log = -sumOverPairs(model, R, model.upp);
  if (model.system.likePair) log += 2 * likeJastrow(model, R).log;
  if (model.system.triplet) log += 2 * logTriplets(model, R);
  for (const S of shadows) log += spring(model, R, S).log - sumOverPairs(model, S, model.uss);
  determinantsOf(model, layers).forEach((one, layer) => (log += (layer === 0 ? 2 : 1) * (one?.initialLog ?? 0)));
  return log;
}

/** Samples |Γ(R, S₁) Γ(R, S₂)|, as the paper's naive technique does. */
export class PlainWalker {
  /** The first layer holds the atoms. The two sets of shadows follow, if there are any. */
  readonly layers: Point[][];
  private readonly determinants: (Determinant | undefined)[];

  /** The shadows start on their atoms. `random` is uniform on [0, 1). */
  constructor(
    private readonly model: Model,
    atoms: readonly Point[],
    private readonly random: () => number = Math.random,
  ) {
    this.layers = Array.from({ length: model.hasShadows ? 3 : 1 }, () => [...atoms]);
    this.determinants = determinantsOf(model, this.layers);
  }

  private logRatio(layer: number, i: number, to: Point): number {
    const { model, layers } = this;
    const positions = layers[layer];
    const u = layer === 0 ? model.upp : model.uss;
    let log = pairSum(model, u, positions, i, positions[i]) - pairSum(model, u, positions, i, to);
    for (const partners of layer === 0 ? layers.slice(1) : [layers[0]]) {
      log += model.C * (squaredStretch(positions[i], partners[i]) - squaredStretch(to, partners[i]));
    }
    return log + (layer === 0 ? 2 : 1) * Math.log(Math.abs(this.determinants[layer]?.ratio(i, to) ?? 1));
  }

  /** Tries to move every particle once, within a cube of the given side in Å. Returns the share accepted. */
  sweep(atomStep: number, shadowStep: number = atomStep): number {
    let accepted = 0;
    this.layers.forEach((positions, layer) => {
      const displaced = (x: number): number => x + (layer === 0 ? atomStep : shadowStep) * (this.random() - 0.5);
      positions.forEach(([x, y, z], i) => {
        const to: Point = [displaced(x), displaced(y), displaced(z)];
        if (Math.log(this.random()) >= this.logRatio(layer, i, to)) return;
        this.determinants[layer]?.accept(i, to);
        positions[i] = to;
        accepted++;
      });
    });
    return accepted / (this.layers.length * this.model.system.atoms);
  }
}

/** Returns the squared length of a spring, which takes no minimum image. */
function squaredStretch(a: Point, b: Point): number {
  return squaredNorm(minus(a, b));
}
