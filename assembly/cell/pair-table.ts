// Sums and fields over all pairs of a layer.
import { Vectors, vectorsFor } from "../math/memory";
import { Packing } from "../math/packing";
import { Simd } from "../math/simd";
import { Cell } from "./cell";
import { Cube, CUBE, Metric } from "./metric";
import { Points } from "./points";
import { Spline } from "./spline";

/** So many vectors are summed in single precision. A longer sum would round the far pairs away. */
const BATCH = 32;
/** Where a partner's number stands in the lane that it shares with z: in the high half, and as a vector's byte offset. */
const PARTNER_SHIFT = 20;

/**
 * The pairs of some points that lie within the cutoff, which in a cube is half of them: row after row, each particle's
 * with those before it. A spline takes four pairs at a time, whatever their rows, and gives each a lane. Geometry takes
 * one pair at a time, with an axis in each lane.
 */
@final
export class PairTable {
  /** A lane for each pair: r², and where its cubic lies in a spline. The last vector is filled up with the cutoff. */
  readonly squares: Vectors = this.createLanes();
  private readonly offsets: Vectors = this.createLanes();
  private readonly values: Vectors = this.createLanes();
  /** Four 16-bit numbers for each pair: r_i − r_j, and j. */
  private readonly links: Vectors = Vectors.create(2 * this.capacity);
  /** For each particle, the number of pairs up to its row's end. */
  private readonly ends: Vectors = Vectors.create(this.points.vectors);
  /** That the pairs fill. */
  vectors: i32 = 0;
  /** Counts the updates. */
  edition: u32 = 0;

  /** The `reach`, in Å, leaves out more pairs than the cutoff does. */
  constructor(
    private readonly points: Points,
    private readonly cell: Cell,
    private readonly reach: f64 = Infinity,
  ) {
    this.update();
  }

  private get capacity(): i32 {
    return vectorsFor((this.points.count * (this.points.count - 1)) >> 1) + 1;
  }

  /** Room for a lane for each pair. */
  createLanes(): Vectors {
    return Vectors.create(this.capacity);
  }

  /** Where particle i's row ends, and the next one starts. */
  @inline endOf(i: i32): i32 {
    return this.ends.lane<i32>(i);
  }

  @inline get pairs(): Pairs {
    return changetype<Pairs>(this.links);
  }

  update(): void {
    const metric = this.cell.metric;
    const count = metric ? this.collect<Metric>(metric) : this.collect<Cube>(CUBE);
    const squares = this.squares;
    const offsets = this.offsets;
    const vectors = max(vectorsFor(count), 1);
    squares.setFromLane(count, Metric.cutoff());
    let k = 0;
    do offsets.set(k, Spline.offsets(squares.at(k)));
    while (++k < vectors);
    this.vectors = vectors;
    this.edition++;
  }

  /** Returns the number of pairs. */
  private collect<M>(metric: M): i32 {
    const points = this.points;
    const squares = this.squares;
    const links = this.links;
    const othersXy = points.xy;
    const othersZw = points.zw;
    const packing = Packing.shared();
    const limit = f32x4.pmin(Metric.cutoff(), f32x4.splat(<f32>((this.reach / this.cell.unit) ** 2)));
    let count = 0;
    let i = 0;
    do {
      const xy = points.probeXy(i);
      const zw = points.probeZw(i);
      const own = i32x4.splat(i << PARTNER_SHIFT);
      let partners = i32x4.shl(i32x4(0, 1, 2, 3), PARTNER_SHIFT);
      let k = 0;
      do {
        const dxy = i16x8.sub(xy, othersXy.at(k));
        const dzw = i16x8.sub(zw, othersZw.at(k));
        const clamped = metric.clamped(dxy, dzw);
        const kept = i32x4.bitmask(v128.and(f32x4.lt(clamped, limit), i32x4.lt_s(partners, own)));
        const order = packing.of(kept);
        const first = i8x16.swizzle(dxy, order);
        const second = i8x16.swizzle(i16x8.shuffle(dzw, partners, 0, 9, 2, 11, 4, 13, 6, 15), order);
        squares.setFromLane(count, i8x16.swizzle(clamped, order));
        links.setFromLane(2 * count, i32x4.shuffle(first, second, 0, 4, 1, 5));
        links.setFromLane(2 * count + 4, i32x4.shuffle(first, second, 2, 6, 3, 7));
        count += popcnt(kept);
        partners = i32x4.add(partners, i32x4.splat(4 << PARTNER_SHIFT));
      } while (4 * ++k < i);
      this.ends.setLane<i32>(i, count);
    } while (++i < points.count);
    return count;
  }

  /** Σ_{i<j} f(r_ij) */
  sum(f: Spline): f64 {
    const end = this.squares.from(this.vectors);
    let squares = this.squares;
    let offsets = this.offsets;
    let total: f64 = 0;
    do {
      const stop = PairTable.endOfBatch(squares, end);
      let sum = f32x4.splat(0);
      do {
        sum = f32x4.add(sum, f.at(squares, offsets));
        offsets = offsets.from(1);
      } while ((squares = squares.from(1)) != stop);
      total += Simd.sum(sum);
    } while (squares != end);
    return total;
  }

  @inline private static endOfBatch(start: Vectors, end: Vectors): Vectors {
    return changetype<Vectors>(min(changetype<usize>(start.from(BATCH)), changetype<usize>(end)));
  }

  /** Writes f in each pair's lane. */
  tabulate(f: Spline, values: Vectors): void {
    f.tabulate(this.squares, this.offsets, this.vectors, values);
  }

  /** Writes f, and n f + r f′ unless there is no room for it. Returns the sum of that. */
  @inline tabulateWithSlope(f: Spline, n: f32, values: Vectors, mixed: Vectors | null): f64 {
    const end = this.squares.from(this.vectors);
    const half = f32x4.splat(n / 2);
    let squares = this.squares;
    let offsets = this.offsets;
    let total: f64 = 0;
    let k = 0;
    do {
      const stop = PairTable.endOfBatch(squares, end);
      let sum = f32x4.splat(0);
      do {
        const t = Spline.fraction(squares.at(0));
        const a = f.piece(offsets.lane<i32>(0));
        const b = f.piece(offsets.lane<i32>(1));
        const c = f.piece(offsets.lane<i32>(2));
        const d = f.piece(offsets.lane<i32>(3));
        const value = Spline.value(a, b, c, d, t);
        // r f′ is 2 r² df/dr².
        const terms = Simd.mulAdd(Spline.slope(a, b, c, d, t), Spline.stretch(squares.at(0)), f32x4.mul(value, half));
        sum = f32x4.add(sum, terms);
        if (mixed) mixed.set(k, f32x4.add(terms, terms));
        values.set(k++, value);
        offsets = offsets.from(1);
      } while ((squares = squares.from(1)) != stop);
      total += 2 * Simd.sum(sum);
    } while (squares != end);
    return total;
  }

  /** Writes F_i = Σ_j f(r_ij) (r_i − r_j), with `units` for a step along each axis, and returns Σ_i ∇_i · F_i. */
  field(f: Spline, units: v128, into: Vectors): f64 {
    const divergence = this.tabulateWithSlope(f, <f32>this.cell.dimensions, this.values, null);
    this.gather(this.values, units, into);
    return 2 * divergence;
  }

  /** The same field, from f in each pair's lane. */
  gather(values: Vectors, units: v128, into: Vectors): void {
    const count = this.points.count;
    const pairs = this.pairs;
    for (let i = 0, pair = 0; i < count; i++) {
      let own = f32x4.splat(0);
      for (const end = this.endOf(i); pair < end; pair++) {
        const term = f32x4.mul(values.splat(pair), pairs.steps(pair));
        own = f32x4.add(own, term);
        into.fromByte(pairs.partner(pair)).subtract(0, term);
      }
      into.set(i, own);
    }
    const scale = v128.and(units, this.cell.axes);
    for (let i = 0; i < count; i++) into.set(i, f32x4.mul(into.at(i), scale));
  }
}

/** The geometry of a table's pairs. */
@final
@unmanaged
export class Pairs {
  /** r_i − r_j, in steps of each axis. The fourth lane is not 0. */
  @inline steps(pair: i32): v128 {
    return f32x4.convert_i32x4_s(v128.load16x4_s(changetype<usize>(this) + 8 * pair));
  }

  /** 16 j: where j's vector lies in an array. */
  @inline partner(pair: i32): usize {
    return load<u16>(changetype<usize>(this) + 8 * pair, 6);
  }
}
