// The moves of a path that is cut open.
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Separations } from "../cell/separations";
import { Layer } from "../chain/layer";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Move } from "./move";

/** Of each kind of move, from one measurement to the next. */
const ATTEMPTS = 6;

/**
 * The first atom's path is cut in the middle slice, which each half has a copy of. The separation d of its two ends has
 * the extra weight p(d) + closed × δ(d), so the path is closed for some of the time, and that normalises n(d). The ends
 * are regrown, and swapped with other atoms as in the worm algorithm: Boninsegni, Prokof'ev and Svistunov, Phys. Rev. E
 * 74, 036701.
 */
@final
export class OpenEnds extends Move {
  /** Each half's layers, from the middle outwards. Only the first `links` of them are regrown. */
  private readonly halves: Layer[][] = [
    Layer.listed(this.description.get("halves").at(0)),
    Layer.listed(this.description.get("halves").at(1)),
  ];
  private readonly links: i32 = <i32>this.description.number("links");
  /** Of a link along an axis, in Å². */
  private readonly variance: f64 = this.description.number("variance");
  private readonly deviations: v128 = Simd.scale(this.cell.perUnit, <f32>sqrt(this.variance));
  private readonly length: Doubles = this.description.array<Doubles>("length");
  private readonly closed: f64 = this.description.number("closed");
  private readonly separations: Separations = new Separations(this.description.get("separations"), this.cell);
  /** For each half, the new positions in its slices: first as a walk from the fixed one, and then on the grid. */
  private readonly walks: Vectors[] = [Vectors.create(this.links + 1), Vectors.create(this.links + 1)];
  private readonly odds: Doubles = Doubles.create(this.cell.count);

  attempt(_credit: i32): void {
    const random = this.proposals.random;
    const length = min(<i32>this.length.at(0), this.links);
    for (let k = 0; k < ATTEMPTS; k++) {
      this.regrow(random.below(length + 1), random.below(length + 1));
      if (this.cell.count > 1) this.swap(random.below(2), length);
    }
  }

  @inline private at(half: i32, slice: i32, i: i32): v128 {
    return this.halves[half][slice].particles.at(i);
  }

  /** Draws a free walk over so many links towards the middle, and returns its last step's end. */
  private wander(half: i32, links: i32): v128 {
    let walk = f32x4.splat(0);
    for (let slice = links - 1; slice >= 0; slice--)
      this.walks[half].set(slice, (walk = f32x4.add(walk, this.proposals.random.normal(this.deviations))));
    return walk;
  }

  /** Adds a drift to each of the walk's links, and starts it from atom i's fixed position. */
  private settle(half: i32, links: i32, i: i32, drift: v128): void {
    for (let slice = 0; slice < links; slice++) {
      const walk = Simd.mulAdd(drift, f32x4.splat(<f32>(links - slice)), this.walks[half].at(slice));
      this.walks[half].set(slice, i32x4.add(this.at(half, links, i), Simd.round(walk)));
    }
  }

  private aim(half: i32, slice: i32, i: i32): Proposals {
    this.proposals.to.set(i, this.walks[half].at(slice));
    return this.proposals;
  }

  /** These slices have only their action, which needs no `beginSweep`. */
  private logRatio(half: i32, links: i32, i: i32): f32 {
    let sum: f32 = 0;
    for (let slice = 0; slice < links; slice++) sum += this.halves[half][slice].logRatio(i, this.aim(half, slice, i));
    return sum;
  }

  private accept(half: i32, links: i32, i: i32): void {
    for (let slice = 0; slice < links; slice++) this.halves[half][slice].accept(i, this.aim(half, slice, i));
  }

  /** Puts a half's new end exactly on an image of a position, whatever the rounding. */
  private join(half: i32, position: v128): void {
    const end = this.walks[half].at(0);
    this.walks[half].set(0, i32x4.add(end, Points.nearest(i32x4.sub(position, end))));
  }

  /** A move joins nearest images only. So in a small box, a stretch of path that does not is left as it is. */
  @inline private static isNearest(span: v128): bool {
    return !v128.any_true(v128.xor(span, Points.nearest(span)));
  }

  private isTiedFarAround(left: i32, right: i32): bool {
    const gap = i32x4.sub(this.at(1, 0, 0), this.at(0, 0, 0));
    const d = Points.nearest(gap);
    const span = i32x4.add(i32x4.sub(i32x4.sub(this.at(1, right, 0), this.at(0, left, 0)), gap), d);
    if (OpenEnds.isNearest(span)) return false;
    const separations = this.separations;
    return !v128.any_true(d) || this.proposals.random.uniform() * separations.density(d) > 1 - separations.share;
  }

  /** Redraws so many links on each side. The three terms of the weight are Gaussian ties, so one is chosen by its integral. */
  private regrow(left: i32, right: i32): void {
    if (left + right == 0) return;
    const separations = this.separations;
    const random = this.proposals.random;
    const span = i32x4.sub(this.at(1, right, 0), this.at(0, left, 0));
    if (this.isTiedFarAround(left, right)) return;
    const free = (left + right) * this.variance;
    const ofClosed = this.closed * separations.gaussian(span, free);
    const ofTied = ofClosed + separations.share * separations.gaussian(span, free + separations.variance);
    const choice = random.uniform() * (ofTied + 1 - separations.share);
    const tie = choice < ofClosed ? 0 : separations.variance;
    let miss = f32x4.sub(Points.low(span), this.wander(0, left));
    miss = f32x4.add(miss, this.wander(1, right));
    miss = f32x4.add(miss, random.normal(Simd.scale(this.cell.perUnit, <f32>sqrt(tie))));
    const drift = Simd.scale(miss, choice < ofTied ? <f32>(this.variance / (free + tie)) : 0);
    this.settle(0, left, 0, drift);
    this.settle(1, right, 0, f32x4.neg(drift));
    if (choice < ofClosed && left > 0) this.join(0, right > 0 ? this.walks[1].at(0) : this.at(1, 0, 0));
    else if (choice < ofClosed) this.join(1, this.at(0, 0, 0));
    if (Math.log(random.uniform()) >= this.logRatio(0, left, 0) + this.logRatio(1, right, 0)) return;
    this.accept(0, left, 0);
    this.accept(1, right, 0);
  }

  /** Fills `odds` with the running sum of the free propagators from a position to the closed atoms in a slice. */
  private weigh(from: v128, half: i32, slice: i32): f64 {
    const scale = <f32>(-0.5 / (slice * this.variance));
    let total: f64 = 0;
    for (let j = 1; j < this.cell.count; j++) {
      const squared = <f32>this.separations.squared(i32x4.sub(this.at(half, slice, j), from));
      this.odds.set(j, (total += f32x4.extract_lane(Simd.exp(f32x4.splat(scale * squared)), 0)));
    }
    return total;
  }

  /** One half's open end takes over another atom's path in the far half, and that atom's own end becomes the open one. */
  private swap(near: i32, links: i32): void {
    const random = this.proposals.random;
    const far = 1 - near;
    const end = this.at(near, 0, 0);
    const otherEnd = this.at(far, 0, 0);
    if (!v128.any_true(Points.nearest(i32x4.sub(end, otherEnd)))) return;
    const forth = this.weigh(end, far, links);
    const choice = random.uniform() * forth;
    let j = 1;
    while (this.odds.at(j) < choice) j++;
    if (!OpenEnds.isNearest(i32x4.sub(this.at(far, 0, j), this.at(far, links, j)))) return;
    const newEnd = this.at(near, 0, j);
    const miss = f32x4.sub(Points.low(i32x4.sub(end, this.at(far, links, j))), this.wander(far, links));
    this.settle(far, links, j, Simd.scale(miss, 1 / <f32>links));
    this.join(far, end);
    const weights =
      this.separations.density(i32x4.sub(newEnd, otherEnd)) / this.separations.density(i32x4.sub(end, otherEnd));
    const odds = (weights * forth) / this.weigh(newEnd, far, links);
    if (Math.log(random.uniform() / odds) >= this.logRatio(far, links, j)) return;
    this.accept(far, links, j);
    // The near half takes the far one's labels, and the image in which the two have met.
    const image = i32x4.sub(this.at(far, 0, j), end);
    const layers = this.halves[near];
    for (let k = 0; k < layers.length; k++) {
      layers[k].particles.set(0, i32x4.add(layers[k].particles.at(0), image));
      layers[k].exchange(0, j);
    }
  }
}
