import { Vectors, vectorsFor } from "../math/memory";
import { Points } from "../math/points";
import { Simd } from "../math/simd";
import { Spline } from "../math/spline";
import { TableIndex } from "../math/table";

/** So many vectors are summed in single precision. A longer sum would round the far pairs away. */
const BATCH = 32;

/** The field F_i = Σ_j f(r_ij) (r_i − r_j) and its divergence, with the sum of a pair potential on the way. */
@final
export class PairField {
  /** A vector per particle. */
  readonly field: Vectors;
  /** Σ_i ∇_i · F_i */
  divergence: f64 = 0;
  potential: f64 = 0;
  /** The field's components, a lane per particle, while it is summed. */
  private readonly x: Vectors;
  private readonly y: Vectors;
  private readonly z: Vectors;
  /** For each particle, a row of whole vectors for those before it: clamped r², and later f. */
  private readonly pairs: Vectors;
  /** Where the pairs' cubics lie. */
  private readonly offsets: Vectors;

  constructor(count: i32) {
    const vectors = vectorsFor(count);
    this.field = Vectors.create(count);
    this.x = Vectors.create(vectors);
    this.y = Vectors.create(vectors);
    this.z = Vectors.create(vectors);
    this.pairs = Vectors.create(2 * vectors * (vectors + 1));
    this.offsets = Vectors.create(2 * vectors * (vectors + 1));
  }

  /**
   * `unit` is the grid's spacing in the field's unit of length.
   * Each pass goes over all pairs: within one short row, the next would wait for the last one's results.
   */
  compute(points: Points, f: Spline, potential: Spline, unit: f32): void {
    const vectors = this.locate(points);
    this.divergence = 0;
    this.potential = 0;
    for (let first = 0; first < vectors; first += BATCH)
      this.evaluate(first, min(first + BATCH, vectors), f, potential);
    this.addForces(points);
    for (let i = 0; i < points.count; i++) {
      const reaction = f32x4(this.x.lane<f32>(i), this.y.lane<f32>(i), this.z.lane<f32>(i), 0);
      this.field.set(i, Simd.scale(f32x4.sub(this.field.at(i), reaction), unit));
    }
  }

  /** Returns the number of vectors that the pairs fill. */
  private locate(points: Points): i32 {
    const pairs = this.pairs;
    const offsets = this.offsets;
    const othersXy = points.xy;
    const othersZw = points.zw;
    let next = 0;
    let i = 0;
    do {
      const xy = points.probeXy(i);
      const zw = points.probeZw(i);
      let k = 0;
      do {
        const squared = Points.squared(i16x8.sub(xy, othersXy.at(k)), i16x8.sub(zw, othersZw.at(k)));
        // Lanes from i on are sent beyond the cutoff.
        const clamped = TableIndex.clamp(v128.or(squared, v128.not(Simd.firstLanes(i - 4 * k))));
        pairs.set(next, clamped);
        offsets.set(next++, Spline.offsets(clamped));
      } while (4 * ++k < i);
    } while (++i < points.count);
    return next;
  }

  private evaluate(from: i32, to: i32, f: Spline, potential: Spline): void {
    let pairs = this.pairs.from(from);
    let offsets = this.offsets.from(from);
    const end = this.pairs.from(to);
    let energy = f32x4.splat(0);
    let divergence = energy;
    do {
      const t = Spline.fraction(pairs.at(0));
      const first = offsets.lane<i32>(0);
      const second = offsets.lane<i32>(1);
      const third = offsets.lane<i32>(2);
      const fourth = offsets.lane<i32>(3);
      const pairEnergy = Spline.value(
        potential.piece(first),
        potential.piece(second),
        potential.piece(third),
        potential.piece(fourth),
        t,
      );
      energy = f32x4.add(energy, pairEnergy);
      const a = f.piece(first);
      const b = f.piece(second);
      const c = f.piece(third);
      const d = f.piece(fourth);
      const value = Spline.value(a, b, c, d, t);
      // ∇ · (f r) = 3 f + 2 r² df/dr², halved here and counted for both particles below.
      divergence = f32x4.add(
        divergence,
        Simd.mulAdd(Spline.slope(a, b, c, d, t), Spline.stretch(pairs.at(0)), Simd.scale(value, 1.5)),
      );
      pairs.set(0, value);
      offsets = offsets.from(1);
    } while ((pairs = pairs.from(1)) != end);
    this.potential += Simd.sum(energy);
    this.divergence += 4 * Simd.sum(divergence);
  }

  private addForces(points: Points): void {
    const othersXy = points.xy;
    const othersZw = points.zw;
    const reactionX = this.x;
    const reactionY = this.y;
    const reactionZ = this.z;
    reactionX.clear(points.vectors);
    reactionY.clear(points.vectors);
    reactionZ.clear(points.vectors);
    let pairs = this.pairs;
    let i = 0;
    do {
      const xy = points.probeXy(i);
      const zw = points.probeZw(i);
      let x = f32x4.splat(0);
      let y = x;
      let z = x;
      let k = 0;
      do {
        const value = pairs.at(0);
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
        pairs = pairs.from(1);
      } while (4 * ++k < i);
      this.field.set(i, Simd.sums(x, y, z, f32x4.splat(0)));
    } while (++i < points.count);
  }
}
