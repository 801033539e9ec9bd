// States the moves and the estimator of a path whose first atom is cut open in the middle, which gives n(d).
//
// The separation d of the two loose ends has the extra weight p(d) + c δ(d), where p is a `SeparationDensity`. So d is
// distributed as n(d) × (p(d) + c δ(d)), and the time that the path spends closed normalises n(d).
import { SeparationDensity, type DensityMatrixSamples } from "./density-matrix.js";
import type { Model } from "./model.js";
import { ACTION_TABLE_ERROR, logSliceRatio, type Path, type Slice } from "./path.js";
import { addUp, minus, ORIGIN, plus, separation, squaredNorm, type Point } from "./points.js";
import type { RandomStream } from "./random-stream.js";

/** The weight c of the closed path. */
const CLOSED_WEIGHT = 0.04;
const GAUSSIAN_SHARE = 0.12;
/** Between two measurements, each of the two moves is tried this many times. */
const ATTEMPTS = 6;
/** The kernel's grid can shift the logarithm of a Gaussian weight by about this much. */
const GRID_ERROR = 2e-3;

/** An open path that moves as the kernel's does, and collects samples of n(d). */
export class OpenPathWalker {
  readonly samples: DensityMatrixSamples;
  /** Counts the accepted moves of each kind, so that a test can tell that it has seen them all. */
  readonly accepted = { closed: 0, near: 0, free: 0, swap: 0 };
  private readonly model: Model;
  private readonly separations: SeparationDensity;

  /** A move redraws at most `length` links of a half. */
  constructor(
    private readonly path: Path,
    private readonly length: number,
    private readonly random: RandomStream,
  ) {
    this.model = path.model;
    this.separations = new SeparationDensity(this.model, GAUSSIAN_SHARE);
    this.samples = { separations: this.separations, terms: [], norm: 0, cancellation: 1, hasControl: false };
  }

  /** Moves the loose ends, and then records their separation. */
  moveAndMeasure(): void {
    const { random, length } = this;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const leftLinks = random.below(length + 1);
      const rightLinks = random.below(length + 1);
      if (leftLinks + rightLinks > 0) this.regrow(leftLinks, rightLinks);
      if (this.model.system.atoms > 1) this.swap(random.below(2));
    }
    if (this.isClosed()) this.samples.norm += 1 / CLOSED_WEIGHT;
    else this.samples.terms.push({ d: this.gap(), value: { real: 1, imaginary: 0 } });
  }

  /** Returns the separation d of the loose ends. */
  private gap(): Point {
    const [left, right] = this.path.halves;
    return separation(right[0].R[0], left[0].R[0], this.model.sides);
  }

  private isClosed(): boolean {
    return squaredNorm(this.gap()) < 1e-18;
  }

  private isMinimumImage(span: Point): boolean {
    return squaredNorm(minus(span, separation(span, ORIGIN, this.model.sides))) < 1e-18;
  }

  /** Draws a free walk from the origin. Entry k is its position after k links. */
  private drawWalk(links: number): Point[] {
    const walk = [ORIGIN];
    for (let k = 0; k < links; k++) walk.push(plus(walk[k], this.random.normal(this.path.linkVariance)));
    return walk;
  }

  /** Lays a walk from atom i's fixed position towards the middle, with a drift on each link. Entry 0 is for the middle. */
  private targetsOf(half: readonly Slice[], i: number, walk: readonly Point[], drift: Point): Point[] {
    const start = half[walk.length - 1].R[i];
    const positions = walk.map((step, k) => plus(plus(start, step), drift, k));
    return positions.slice(1).reverse();
  }

  private logRatio(half: readonly Slice[], i: number, targets: readonly Point[]): number {
    return addUp(targets.map((target, k) => logSliceRatio(this.model, half[k], i, target)));
  }

  private place(half: readonly Slice[], i: number, targets: readonly Point[]): void {
    targets.forEach((target, k) => (half[k].R[i] = target));
  }

  /**
   * Redraws the last links before both loose ends, from the free propagators times the weight of d. That weight has three
   * terms: closed, near (the Gaussian) and free (the constant). One is chosen in proportion to its integral over the
   * redrawn positions, and then sampled exactly. So only the action is left for the Metropolis test.
   */
  private regrow(leftLinks: number, rightLinks: number): void {
    const { random, separations, model } = this;
    const { halves, linkVariance } = this.path;
    const [left, right] = halves;
    const leftAnchor = left[leftLinks].R[0];
    const rightAnchor = right[rightLinks].R[0];

    // The move ties the anchors' nearest images only. It could not restore a tie between others, so it leaves that alone.
    const presentSpan = plus(plus(minus(left[0].R[0], leftAnchor), this.gap()), minus(rightAnchor, right[0].R[0]));
    if (!this.isMinimumImage(presentSpan)) {
      if (this.isClosed()) return;
      const chanceOfFree = (1 - GAUSSIAN_SHARE) / separations.at(this.gap());
      if (!random.isLess(random.uniform(), chanceOfFree, GRID_ERROR)) return;
    }

    const span = separation(rightAnchor, leftAnchor, model.sides);
    const walkVariance = (leftLinks + rightLinks) * linkVariance;
    const ofClosed = CLOSED_WEIGHT * separations.gaussian(span, walkVariance);
    const ofNear = GAUSSIAN_SHARE * separations.gaussian(span, walkVariance + separations.variance);
    const choice = random.uniform() * (ofClosed + ofNear + 1 - GAUSSIAN_SHARE);
    const isBelow = (bound: number): boolean => random.isLess(choice, bound, GRID_ERROR);
    const kind = isBelow(ofClosed) ? "closed" : isBelow(ofClosed + ofNear) ? "near" : "free";

    // A tie is one more Gaussian link. Every link takes up the miss in proportion to its variance.
    const tieVariance = kind === "closed" ? 0 : separations.variance;
    const leftWalk = this.drawWalk(leftLinks);
    const rightWalk = this.drawWalk(rightLinks);
    const miss = plus(plus(minus(span, leftWalk[leftLinks]), rightWalk[rightLinks]), random.normal(tieVariance));
    const pull = kind === "free" ? 0 : linkVariance / (walkVariance + tieVariance);
    const leftTargets = this.targetsOf(left, 0, leftWalk, plus(ORIGIN, miss, pull));
    const rightTargets = this.targetsOf(right, 0, rightWalk, plus(ORIGIN, miss, -pull));

    const ratio = Math.exp(this.logRatio(left, 0, leftTargets) + this.logRatio(right, 0, rightTargets));
    if (!random.isLess(random.uniform(), ratio, ACTION_TABLE_ERROR)) return;
    this.place(left, 0, leftTargets);
    this.place(right, 0, rightTargets);
    this.accepted[kind]++;
  }

  /**
   * Makes the worm algorithm's swap (Boninsegni, Prokof'ev and Svistunov, Phys. Rev. E 74, 036701). The loose end of the
   * near half is bridged to another atom's path in the far half, and that atom's end in the near half becomes loose.
   * The partner is chosen by the free propagator, so the acceptance has the ratio of the two sums of propagators.
   */
  private swap(nearSide: number): void {
    if (this.isClosed()) return;
    const { random, separations, model, length } = this;
    const near = this.path.halves[nearSide];
    const far = this.path.halves[1 - nearSide];
    const anchors = far[length].R;
    const propagatorsFrom = (end: Point): number[] =>
      anchors.map((anchor, i) =>
        i > 0 ? separations.gaussian(minus(anchor, end), length * this.path.linkVariance) : 0,
      );

    const looseEnd = near[0].R[0];
    const propagators = propagatorsFrom(looseEnd);
    const choice = random.uniform() * addUp(propagators);
    const partner = propagators.findIndex((_, i) => choice <= addUp(propagators.slice(0, i + 1)));
    // The reverse move could not restore a stretch that does not join nearest images.
    if (!this.isMinimumImage(minus(far[0].R[partner], anchors[partner]))) return;

    const walk = this.drawWalk(length);
    const miss = minus(separation(looseEnd, anchors[partner], model.sides), walk[length]);
    const targets = this.targetsOf(far, partner, walk, plus(ORIGIN, miss, 1 / length));
    const newLooseEnd = near[0].R[partner];
    const gapWeights = separations.at(minus(newLooseEnd, far[0].R[0])) / separations.at(this.gap());
    const choices = addUp(propagators) / addUp(propagatorsFrom(newLooseEnd));
    const ratio = gapWeights * choices * Math.exp(this.logRatio(far, partner, targets));
    if (!random.isLess(random.uniform(), ratio, ACTION_TABLE_ERROR)) return;

    this.place(far, partner, targets);
    // The two atoms trade their labels in the near half, so that the first is still the open one and no path jumps.
    const image = minus(targets[0], looseEnd);
    for (const positions of near.flatMap(({ R, shadows }) => (shadows ? [R, shadows] : [R]))) {
      const joined = plus(positions[0], image);
      positions[0] = positions[partner];
      positions[partner] = joined;
    }
    this.accepted.swap++;
  }
}
