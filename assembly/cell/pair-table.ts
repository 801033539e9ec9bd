// Sums and fields over all pairs of a layer.
import { Vectors } from "../math/memory";
import { Cell } from "./cell";
import { Metric } from "./metric";
import { Points } from "./points";
import { Simd } from "../math/simd";
import { Spline } from "./spline";

/** So many vectors are summed in single precision. A longer sum would round the far pairs away. */
const BATCH = 32;

/**
 * The distances of all pairs of some points, ready for any spline: sums over pairs, and the fields that they make.
 * Each pass goes over all pairs: within one short row, the next would wait for the last one's results.
 */
@final
export class PairTable {
  /** For each particle, a row of whole vectors for those before it: clamped r², where its cubic lies, and its value. */
  readonly pairs: Vectors = PairTable.rows(this.points);
  private readonly offsets: Vectors = PairTable.rows(this.points);
  private readonly values: Vectors = PairTable.rows(this.points);
  /** How many vectors the rows fill. */
  private filled: i32 = 0;
  /** The reactions to a field, a lane per particle. */
  private readonly x: Vectors = Vectors.create(this.points.vectors);
  private readonly y: Vectors = Vectors.create(this.points.vectors);
  private readonly z: Vectors = Vectors.create(this.points.vectors);

  constructor(
    private readonly points: Points,
    private readonly cell: Cell,
  ) {
    this.update();
  }

  /** Room for a lane for each pair. */
  static rows(points: Points): Vectors {
    return Vectors.create(2 * points.vectors * (points.vectors + 1));
  }

  update(): void {
    const points = this.points;
    const pairs = this.pairs;
    const offsets = this.offsets;
    const metric = this.cell.metric;
    const othersXy = points.xy;
    const othersZw = points.zw;
    let next = 0;
    let i = 0;
    do {
      const xy = points.probeXy(i);
      const zw = points.probeZw(i);
      let k = 0;
      do {
        const beyond = v128.not(Simd.firstLanes(i - 4 * k));
        const clamped = Metric.clampedBut(beyond, metric, i16x8.sub(xy, othersXy.at(k)), i16x8.sub(zw, othersZw.at(k)));
        pairs.set(next, clamped);
        offsets.set(next++, Spline.offsets(clamped));
      } while (4 * ++k < i);
    } while (++i < points.count);
    this.filled = next;
  }

  /** Σ_{i<j} f(r_ij) */
  sum(f: Spline): f64 {
    const end = this.pairs.from(this.filled);
    let pairs = this.pairs;
    let offsets = this.offsets;
    let total: f64 = 0;
    do {
      const stop = PairTable.endOfBatch(pairs, end);
      let sum = f32x4.splat(0);
      do {
        sum = f32x4.add(sum, PairTable.valueAt(f, pairs, offsets));
        offsets = offsets.from(1);
      } while ((pairs = pairs.from(1)) != stop);
      total += Simd.sum(sum);
    } while (pairs != end);
    return total;
  }

  @inline private static endOfBatch(start: Vectors, end: Vectors): Vectors {
    return changetype<Vectors>(min(changetype<usize>(start.from(BATCH)), changetype<usize>(end)));
  }

  /** Writes f for every pair, in its place in the rows. */
  tabulate(f: Spline, values: Vectors): void {
    const end = this.pairs.from(this.filled);
    let pairs = this.pairs;
    let offsets = this.offsets;
    do {
      values.set(0, PairTable.valueAt(f, pairs, offsets));
      offsets = offsets.from(1);
      values = values.from(1);
    } while ((pairs = pairs.from(1)) != end);
  }

  @inline private static valueAt(f: Spline, pairs: Vectors, offsets: Vectors): v128 {
    const a = f.piece(offsets.lane<i32>(0));
    const b = f.piece(offsets.lane<i32>(1));
    const c = f.piece(offsets.lane<i32>(2));
    return Spline.value(a, b, c, f.piece(offsets.lane<i32>(3)), Spline.fraction(pairs.at(0)));
  }

  /** The same, and (D + 2) f + r f′ in D dimensions. */
  tabulateBent(f: Spline, values: Vectors, bends: Vectors): void {
    const end = this.pairs.from(this.filled);
    const trace = f32x4.splat(<f32>(this.cell.dimensions + 2));
    let pairs = this.pairs;
    do {
      const value = f.withSlopeAt(pairs.at(0), bends);
      values.set(0, value);
      bends.add(0, f32x4.mul(value, trace));
      values = values.from(1);
      bends = bends.from(1);
    } while ((pairs = pairs.from(1)) != end);
  }

  /** Writes F_i = Σ_j f(r_ij) (r_i − r_j), with `units` for a step along each axis, and returns Σ_i ∇_i · F_i. */
  field(f: Spline, units: v128, into: Vectors): f64 {
    const divergence = this.evaluate(f);
    this.addForces(into);
    for (let i = 0; i < this.points.count; i++) {
      const reaction = f32x4(this.x.lane<f32>(i), this.y.lane<f32>(i), this.z.lane<f32>(i), 0);
      into.set(i, f32x4.mul(f32x4.sub(into.at(i), reaction), units));
    }
    return divergence;
  }

  private evaluate(f: Spline): f64 {
    const end = this.pairs.from(this.filled);
    let pairs = this.pairs;
    let offsets = this.offsets;
    let values = this.values;
    const halfDimensions = f32x4.splat(<f32>this.cell.dimensions / 2);
    let total: f64 = 0;
    do {
      const stop = PairTable.endOfBatch(pairs, end);
      let divergence = f32x4.splat(0);
      do {
        const t = Spline.fraction(pairs.at(0));
        const a = f.piece(offsets.lane<i32>(0));
        const b = f.piece(offsets.lane<i32>(1));
        const c = f.piece(offsets.lane<i32>(2));
        const d = f.piece(offsets.lane<i32>(3));
        const value = Spline.value(a, b, c, d, t);
        // ∇ · (f r) = d f + 2 r² df/dr² in d dimensions, halved here and counted for both particles below.
        const half = Simd.mulAdd(
          Spline.slope(a, b, c, d, t),
          Spline.stretch(pairs.at(0)),
          f32x4.mul(value, halfDimensions),
        );
        divergence = f32x4.add(divergence, half);
        values.set(0, value);
        offsets = offsets.from(1);
        values = values.from(1);
      } while ((pairs = pairs.from(1)) != stop);
      total += 4 * Simd.sum(divergence);
    } while (pairs != end);
    return total;
  }

  private addForces(into: Vectors): void {
    const points = this.points;
    const othersXy = points.xy;
    const othersZw = points.zw;
    const reactionX = this.x;
    const reactionY = this.y;
    const reactionZ = this.z;
    reactionX.clear(points.vectors);
    reactionY.clear(points.vectors);
    reactionZ.clear(points.vectors);
    let values = this.values;
    let i = 0;
    do {
      const xy = points.probeXy(i);
      const zw = points.probeZw(i);
      let x = f32x4.splat(0);
      let y = x;
      let z = x;
      let k = 0;
      do {
        const value = values.at(0);
        const dxy = i16x8.sub(xy, othersXy.at(k));
        const pairX = f32x4.mul(value, Points.low(dxy));
        const pairY = f32x4.mul(value, Points.high(dxy));
        const pairZ = f32x4.mul(value, Points.low(i16x8.sub(zw, othersZw.at(k))));
        x = f32x4.add(x, pairX);
        y = f32x4.add(y, pairY);
        z = f32x4.add(z, pairZ);
        reactionX.add(k, pairX);
        reactionY.add(k, pairY);
        reactionZ.add(k, pairZ);
        values = values.from(1);
      } while (4 * ++k < i);
      into.set(i, Simd.sums(x, y, z, f32x4.splat(0)));
    } while (++i < points.count);
  }
}
