// The move of a path.
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Move } from "./move";

/** How much of a fall in the logarithm the slices and factors that are yet to be asked may make up for. */
const LEEWAY: f32 = 1.5;

/**
 * Redraws each atom's positions in a window of time slices from the free propagators, which so drop out of the ratio: as
 * a Brownian bridge between the slices on either side, or as a random walk where the window takes in an end.
 *
 * Its line of slices is a whole path, and then one window covers the `middle`; or one half, from the middle outwards,
 * and then the windows cover all but that.
 *
 * Most bridges run into a core, so acceptance is delayed: the odds are the least of those of the whole, and of any first
 * or last part of the slices with a leeway. The reverse move has the opposite parts, which keeps the balance.
 */
@final
export class Bridge extends Move {
  private readonly line: Layer[] = Layer.listed(this.description.get("line"));
  private readonly middle: i32 = <i32>this.description.number("middle");
  /** For each slice, the variance along an axis of the link to it from the one before, in Å². */
  private readonly variances: Doubles = this.description.array<Doubles>("variances");
  /** The slices in a window. */
  private readonly length: Doubles = this.description.array<Doubles>("length");
  /** The first atom's path is cut in the middle, and has a move of its own there. */
  private readonly isOpen: bool = this.description.number("isOpen") != 0;
  /** The line is only the last few slices of a half, which all go at once. */
  private readonly isTip: bool = this.description.number("isTip") != 0;
  /** The middle slice's moves count as the atoms'. */
  private readonly triedInMiddle: Doubles = this.description.column("triedInMiddle");
  private readonly acceptedInMiddle: Doubles = this.description.column("acceptedInMiddle");
  /** For each slice of a window, and one for the last link. */
  private readonly targets: Proposals[] = this.createTargets(<i32>this.description.number("longest") + 1);
  /** A window's slices, in the order in which they are asked. */
  private readonly order: StaticArray<i32> = new StaticArray<i32>(this.targets.length);

  private createTargets(count: i32): Proposals[] {
    const targets: Proposals[] = [];
    for (let k = 0; k < count; k++) targets.push(new Proposals(this.proposals.random, new Points(this.cell.count)));
    return targets;
  }

  attempt(_credit: i32): void {
    const random = this.proposals.random;
    const last = this.line.length - 1;
    const length = min(<i32>this.length.at(0), last);
    if (this.middle > 0) {
      const first = min(max(this.middle - random.below(length), 0), last + 1 - length);
      const accepted = this.redraw(first, first + length, <i32>this.isOpen);
      this.triedInMiddle.add(0, this.cell.count);
      this.acceptedInMiddle.add(0, accepted);
      this.count(length - 1, accepted);
      return;
    }
    if (this.isTip) return this.count(last, this.redraw(1, last + 1, 0));
    // A free end strays as far as a bridge of four times its length.
    for (let end = last + 1, size = 1 + random.below((length + 1) / 2); end > 1; end -= size, size = length) {
      size = min(size, end - 1);
      this.count(size, this.redraw(end - size, end, 0));
    }
  }

  private count(slices: i32, accepted: i32): void {
    this.tried.add(0, slices * this.cell.count);
    this.accepted.add(0, slices * accepted);
  }

  /** Tries the slices from `first` up to `end`, for each atom from `firstAtom` on. Returns the number of atoms moved. */
  private redraw(first: i32, end: i32, firstAtom: i32): i32 {
    const line = this.line;
    const targets = this.targets;
    this.draw(first, end);
    if (firstAtom > 0) this.proposals.thresholds.setLane<f32>(0, f32.POSITIVE_INFINITY);
    this.proposals.keepThresholds();
    for (let slice = first; slice < end; slice++) {
      targets[slice - first].from = line[slice].particles;
      line[slice].beginSweep(targets[slice - first]);
    }
    const leading = this.arrange(first, end);
    let accepted = 0;
    for (let i = 0; i < this.cell.count; i++) {
      if (!this.accepts(i, first, end, leading)) continue;
      for (let slice = first; slice < end; slice++) line[slice].accept(i, targets[slice - first]);
      accepted++;
    }
    return accepted;
  }

  /** Slices with a factor of ψ or a guide must be asked about every atom, and lead. Returns their number. */
  private arrange(first: i32, end: i32): i32 {
    let leading = 0;
    for (let slice = first; slice < end; slice++)
      if (this.line[slice].sampled.length > 1) this.order[leading++] = slice;
    // The others go from the centre, where a bridge strays farthest.
    for (let k = 0, next = leading; k < end - first; k++) {
      const slice = ((first + end) >> 1) + (k & 1 ? -((k + 1) >> 1) : k >> 1);
      if (this.line[slice].sampled.length == 1) this.order[next++] = slice;
    }
    return leading;
  }

  @inline private accepts(i: i32, first: i32, end: i32, leading: i32): bool {
    const threshold = this.proposals.drawn.lane<f32>(i);
    let logRatio = threshold - this.proposals.thresholds.lane<f32>(i);
    let highest: f32 = 0;
    for (let k = 0; k < end - first; k++) {
      const slice = this.order[k];
      logRatio += this.line[slice].cheapLogRatio(i, this.targets[slice - first]);
      if (k + 1 < leading) continue;
      if (!(threshold < logRatio + LEEWAY)) return false;
      highest = -Simd.least(-highest, -logRatio);
    }
    for (let k = 0; k < leading; k++) {
      const slice = this.order[k];
      logRatio += this.line[slice].dearLogRatio(i, this.targets[slice - first]);
    }
    return threshold < logRatio + Simd.least(LEEWAY - highest, 0);
  }

  /** A walk goes on from a fixed slice. If there is one on its other side too, each link takes up its share of the miss. */
  private draw(first: i32, end: i32): void {
    const count = this.cell.count;
    const size = end - first;
    const isBridge = first > 0 && end < this.line.length;
    const start = this.line[first > 0 ? first - 1 : end].particles.positions;
    let total: f64 = 0;
    for (let k = 0; k < size + <i32>isBridge; k++) {
      const variance = this.varianceOf(first, end, k);
      const walk = this.walkAt(first, size, k);
      total += variance;
      this.proposals.random.drawNormalSteps(walk, Simd.scale(this.cell.perUnit, <f32>sqrt(variance)));
      const before = this.walkAt(first, size, max(k - 1, 0));
      for (let i = 0; k > 0 && i < count; i++) walk.add(i, before.at(i));
    }
    const misses = this.targets[size].to.positions;
    for (let i = 0; isBridge && i < count; i++) {
      const span = f32x4.convert_i32x4_s(i32x4.sub(this.line[end].particles.at(i), start.at(i)));
      misses.set(i, f32x4.sub(span, misses.at(i)));
    }
    if (!isBridge) misses.clear(count);
    let covered: f64 = 0;
    for (let k = 0; k < size; k++) {
      const walk = this.walkAt(first, size, k);
      covered += this.varianceOf(first, end, k);
      const share = f32x4.splat(<f32>(covered / total));
      for (let i = 0; i < count; i++)
        walk.set(i, i32x4.add(start.at(i), Simd.round(Simd.mulAdd(misses.at(i), share, walk.at(i)))));
    }
    for (let k = 0; k < size; k++) this.targets[k].to.rewrap();
  }

  /** Of the walk's step k, which goes backwards if the window starts at the line's first slice. */
  @inline private varianceOf(first: i32, end: i32, k: i32): f64 {
    return this.variances.at(first > 0 ? first + k : end - k);
  }

  @inline private walkAt(first: i32, size: i32, k: i32): Vectors {
    return this.targets[first > 0 ? k : size - 1 - k].to.positions;
  }
}
