// Implements the moves of a path that is cut open, which samples the one-body density matrix.
import { Layer } from "../../chain/layer";
import { Proposals } from "../../factors/factor";
import { Points } from "../../geometry/points";
import { SeparationDensity } from "../../geometry/separation-density";
import { Doubles, Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";
import { Move } from "../../moves/move";

/** Each kind of move is tried this many times between two measurements. */
const ATTEMPTS = 6;

/**
 * The first atom's path is cut in the middle slice, of which each half has its own copy. The separation d of the two
 * open ends has the extra weight p(d) + closedWeight × δ(d). So the path is closed for some of the time, which
 * normalises n(d). The ends are regrown, and swapped with other atoms as in the worm algorithm of Boninsegni, Prokof'ev
 * and Svistunov, Phys. Rev. E 74, 036701.
 */
@final
export class OpenEnds extends Move {
  /** These are each half's layers, from the middle outwards. */
  private readonly halves: Layer[][] = [
    Layer.findAll(this.description.get("halves").at(0)),
    Layer.findAll(this.description.get("halves").at(1)),
  ];
  /** Only this many slices of each half can be regrown. */
  private readonly links: i32 = <i32>this.description.number("links");
  /** This is the variance of a link along an axis, in Å². */
  private readonly variance: f64 = this.description.number("variance");
  private readonly deviations: v128 = Simd.scale(this.cell.stepsPerAngstrom, <f32>sqrt(this.variance));
  /** This is the largest number of links that a move regrows in one half. Tuning sets it. */
  private readonly bridgeLength: Doubles = this.description.array<Doubles>("length");
  private readonly closedWeight: f64 = this.description.number("closed");
  private readonly separations: SeparationDensity = new SeparationDensity(
    this.description.get("separations"),
    this.cell,
  );
  /**
   * This holds each half's new positions: first as floats relative to the fixed slice, and after `placeWalk` on the
   * grid.
   */
  private readonly walks: Vectors[] = [Vectors.create(this.links + 1), Vectors.create(this.links + 1)];
  /** This holds the running sum of the odds of choosing each atom for a swap. */
  private readonly cumulativeOdds: Doubles = Doubles.create(this.cell.count);

  attempt(_countAs: i32): void {
    const random = this.proposals.random;
    const length = min(<i32>this.bridgeLength.at(0), this.links);
    for (let k = 0; k < ATTEMPTS; k++) {
      this.regrow(random.below(length + 1), random.below(length + 1));
      if (this.cell.count > 1) this.swap(random.below(2), length);
    }
  }

  /** Returns the position of atom i in one slice of a half. */
  @inline private at(half: i32, slice: i32, i: i32): v128 {
    return this.halves[half][slice].particles.at(i);
  }

  /** Draws a free walk over some links towards the middle, and returns its total displacement in grid steps. */
  private drawFreeWalk(half: i32, links: i32): v128 {
    let walk = f32x4.splat(0);
    for (let slice = links - 1; slice >= 0; slice--)
      this.walks[half].set(slice, (walk = f32x4.add(walk, this.proposals.random.normal(this.deviations))));
    return walk;
  }

  /** Adds a drift to each of the walk's links, and starts it from atom i's position in the fixed slice. */
  private placeWalk(half: i32, links: i32, i: i32, drift: v128): void {
    for (let slice = 0; slice < links; slice++) {
      const walk = Simd.mulAdd(drift, f32x4.splat(<f32>(links - slice)), this.walks[half].at(slice));
      this.walks[half].set(slice, i32x4.add(this.at(half, links, i), Simd.round(walk)));
    }
  }

  /** Returns the proposal that moves atom i to the walk's position in one slice. */
  private proposalFor(half: i32, slice: i32, i: i32): Proposals {
    this.proposals.to.set(i, this.walks[half].at(slice));
    return this.proposals;
  }

  /**
   * Returns the log ratio for moving atom i onto a half's walk. These slices have only an action, which needs no
   * `beginSweep`.
   */
  private logRatio(half: i32, links: i32, i: i32): f32 {
    let sum: f32 = 0;
    for (let slice = 0; slice < links; slice++)
      sum += this.halves[half][slice].logRatio(i, this.proposalFor(half, slice, i));
    return sum;
  }

  private accept(half: i32, links: i32, i: i32): void {
    for (let slice = 0; slice < links; slice++) this.halves[half][slice].accept(i, this.proposalFor(half, slice, i));
  }

  /** Puts a half's new end exactly on the nearest image of a position, whatever the rounding. */
  private joinTo(half: i32, position: v128): void {
    const end = this.walks[half].at(0);
    this.walks[half].set(0, i32x4.add(end, Points.minimumImage(i32x4.sub(position, end))));
  }

  /**
   * Tells whether a span is its own minimum image. The moves join only nearest images, so in a small box they must
   * leave a stretch of path alone that spans more.
   */
  @inline private static isMinimumImage(span: v128): bool {
    return !v128.any_true(v128.xor(span, Points.minimumImage(span)));
  }

  /**
   * Tells whether the two ends are tied across more than a minimum image, so that `regrow` could not restore them. An
   * open path counts as tied with the probability that the Gaussian has in p(d).
   */
  private isTiedToFarImage(left: i32, right: i32): bool {
    const gap = i32x4.sub(this.at(1, 0, 0), this.at(0, 0, 0));
    const d = Points.minimumImage(gap);
    const span = i32x4.add(i32x4.sub(i32x4.sub(this.at(1, right, 0), this.at(0, left, 0)), gap), d);
    if (OpenEnds.isMinimumImage(span)) return false;
    const separations = this.separations;
    return !v128.any_true(d) || this.proposals.random.uniform() * separations.density(d) > 1 - separations.share;
  }

  /**
   * Redraws the given numbers of links on the left and on the right. The weight has three terms, which tie the ends
   * exactly, by a Gaussian or not at all. One of them is chosen in proportion to its integral, and is then sampled
   * exactly.
   */
  private regrow(left: i32, right: i32): void {
    if (left + right == 0) return;
    const separations = this.separations;
    const random = this.proposals.random;
    const span = i32x4.sub(this.at(1, right, 0), this.at(0, left, 0));
    if (this.isTiedToFarImage(left, right)) return;
    const freeVariance = (left + right) * this.variance;
    const upToClosed = this.closedWeight * separations.gaussian(span, freeVariance);
    const upToTied = upToClosed + separations.share * separations.gaussian(span, freeVariance + separations.variance);
    const choice = random.uniform() * (upToTied + 1 - separations.share);
    const tieVariance = choice < upToClosed ? 0 : separations.variance;
    let miss = f32x4.sub(Points.lowAsFloats(span), this.drawFreeWalk(0, left));
    miss = f32x4.add(miss, this.drawFreeWalk(1, right));
    miss = f32x4.add(miss, random.normal(Simd.scale(this.cell.stepsPerAngstrom, <f32>sqrt(tieVariance))));
    const drift = Simd.scale(miss, choice < upToTied ? <f32>(this.variance / (freeVariance + tieVariance)) : 0);
    this.placeWalk(0, left, 0, drift);
    this.placeWalk(1, right, 0, f32x4.neg(drift));
    if (choice < upToClosed && left > 0) this.joinTo(0, right > 0 ? this.walks[1].at(0) : this.at(1, 0, 0));
    else if (choice < upToClosed) this.joinTo(1, this.at(0, 0, 0));
    if (Math.log(random.uniform()) >= this.logRatio(0, left, 0) + this.logRatio(1, right, 0)) return;
    this.accept(0, left, 0);
    this.accept(1, right, 0);
  }

  /**
   * Fills `cumulativeOdds` from the free propagators between a position and the closed atoms of a slice, and returns
   * their sum.
   */
  private sumPropagators(from: v128, half: i32, slice: i32): f64 {
    const scale = <f32>(-0.5 / (slice * this.variance));
    let total: f64 = 0;
    for (let j = 1; j < this.cell.count; j++) {
      const squared = <f32>this.separations.squared(i32x4.sub(this.at(half, slice, j), from));
      this.cumulativeOdds.set(j, (total += f32x4.extract_lane(Simd.exp(f32x4.splat(scale * squared)), 0)));
    }
    return total;
  }

  /**
   * Joins the near half's open end to another atom's path in the far half. That atom's end in the near half becomes the
   * open one.
   */
  private swap(near: i32, links: i32): void {
    const random = this.proposals.random;
    const far = 1 - near;
    const end = this.at(near, 0, 0);
    const otherEnd = this.at(far, 0, 0);
    if (!v128.any_true(Points.minimumImage(i32x4.sub(end, otherEnd)))) return;
    const forwardSum = this.sumPropagators(end, far, links);
    const choice = random.uniform() * forwardSum;
    let j = 1;
    while (this.cumulativeOdds.at(j) < choice) j++;
    if (!OpenEnds.isMinimumImage(i32x4.sub(this.at(far, 0, j), this.at(far, links, j)))) return;
    const newEnd = this.at(near, 0, j);
    const miss = f32x4.sub(Points.lowAsFloats(i32x4.sub(end, this.at(far, links, j))), this.drawFreeWalk(far, links));
    this.placeWalk(far, links, j, Simd.scale(miss, 1 / <f32>links));
    this.joinTo(far, end);
    const weights =
      this.separations.density(i32x4.sub(newEnd, otherEnd)) / this.separations.density(i32x4.sub(end, otherEnd));
    const odds = (weights * forwardSum) / this.sumPropagators(newEnd, far, links);
    if (Math.log(random.uniform() / odds) >= this.logRatio(far, links, j)) return;
    this.accept(far, links, j);
    // The near half takes over the far half's labels, and the periodic image in which the two have met.
    const image = i32x4.sub(this.at(far, 0, j), end);
    const layers = this.halves[near];
    for (let k = 0; k < layers.length; k++) {
      layers[k].particles.set(0, i32x4.add(layers[k].particles.at(0), image));
      layers[k].exchange(0, j);
    }
  }
}
