import { likeJastrow, logTriplets, spring, sumOverPairs } from "./factors.js";
import { invert, ratioCondition, replaceRow, rowRatio, type Matrix } from "./matrix.js";
import { distance, dot, type Model, type Point } from "./model.js";

/** Σ_j u(|position − x_j|) over all particles but i. */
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

/** The Slater determinant of one set of particles, kept as an inverse for each spin. */
export class Determinant {
  /** ln |SD| when it was computed; moves do not update it. */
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

  /** A move as the inverse that it changes, the row's index, and the new row. */
  private move(i: number, to: Point): [Matrix, number, number[]] {
    const spin = i < this.model.spins[0].length ? 0 : 1;
    const own = this.model.spins[spin];
    return [this.inverses[spin], i - own[0], this.row(to, own.length)];
  }

  /** SD with particle i at `to`, over SD as it is. */
  ratio(i: number, to: Point): number {
    return rowRatio(...this.move(i, to));
  }

  /** How many times an error of the orbitals is magnified in ln |ratio|. */
  condition(i: number, to: Point): number {
    return ratioCondition(...this.move(i, to));
  }

  accept(i: number, to: Point): void {
    replaceRow(...this.move(i, to));
  }
}

/** The determinant of each layer that has one. */
function determinantsOf(model: Model, layers: readonly Point[][]): (Determinant | undefined)[] {
  const onShadows = model.system.wavefunction === "fswf";
  return layers.map((positions, layer) =>
    model.spins.length > 0 && onShadows === layer > 0 ? new Determinant(model, positions) : undefined,
  );
}

/** ln |Γ(R, S₁) Γ(R, S₂)|, without the derivatives that make `gamma` slow. */
export function plainLogDensity(model: Model, layers: readonly Point[][]): number {
  const [R, ...shadows] = layers;
  let log = -sumOverPairs(model, R, model.upp);
  if (model.system.likePair) log += 2 * likeJastrow(model, R).log;
  if (model.system.triplet) log += 2 * logTriplets(model, R);
  for (const S of shadows) log += spring(model, R, S).log - sumOverPairs(model, S, model.uss);
  determinantsOf(model, layers).forEach((one, layer) => (log += (layer === 0 ? 2 : 1) * (one?.initialLog ?? 0)));
  return log;
}

/** The paper's naive chain, on |Γ(R, S₁) Γ(R, S₂)|. */
export class PlainWalker {
  /** The atoms, and then the two sets of shadows if there are any. */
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
      log += model.C * (distance2(positions[i], partners[i]) - distance2(to, partners[i]));
    }
    return log + (layer === 0 ? 2 : 1) * Math.log(Math.abs(this.determinants[layer]?.ratio(i, to) ?? 1));
  }

  /** Tries to move every particle once, within a cube of the given side in Å. Returns the share accepted. */
  sweep(atomStep: number, shadowStep: number = atomStep): number {
    let accepted = 0;
    this.layers.forEach((positions, layer) => {
      const shifted = (x: number): number => x + (layer === 0 ? atomStep : shadowStep) * (this.random() - 0.5);
      positions.forEach(([x, y, z], i) => {
        const to: Point = [shifted(x), shifted(y), shifted(z)];
        if (Math.log(this.random()) >= this.logRatio(layer, i, to)) return;
        this.determinants[layer]?.accept(i, to);
        positions[i] = to;
        accepted++;
      });
    });
    return accepted / (this.layers.length * this.model.system.atoms);
  }
}

/** |a − b|², without images. */
function distance2(a: Point, b: Point): number {
  const d: Point = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
  return dot(d, d);
}
