// Positions on the box's integer grid.
import { GRID } from "../host/constants";
import { Vectors, vectorsFor } from "../math/memory";

/** The fourth coordinate of every point, in the high half of `zw`. */
const W = 1 << 16;
/** The padding's lies where every pseudopotential has vanished. One step more, and r² to the box's centre would overflow. */
const PADDING_W = (GRID / 2 - 1) * W;

/**
 * The positions of N atoms or shadows on the integer grid. They are kept twice: unwrapped, a vector
 * (x, y, z, 0) each, for the springs; and wrapped to 16 bits, two to a lane, for the pair loops.
 */
export class Points {
  readonly vectors: i32 = vectorsFor(this.count);
  readonly positions: Vectors = Vectors.create(4 * this.vectors);
  readonly xy: Vectors = Vectors.create(this.vectors);
  /** z, and a fourth coordinate: 1 for a point, which multiplies a wave's phase. */
  readonly zw: Vectors = Vectors.create(this.vectors);

  constructor(readonly count: i32) {
    this.padding();
  }

  private padding(): void {
    for (let i = this.count; i < this.count + 4; i++) this.zw.setLane<i32>(i, PADDING_W);
  }

  /** Point i's wrapped (x, y) in every lane. */
  @inline probeXy(i: i32): v128 {
    return this.xy.splat(i);
  }

  /** Its (z, 0) in every lane: 1 away from every point in the fourth coordinate, so that r² is never 0. */
  @inline probeZw(i: i32): v128 {
    return i32x4.splat(load<u16>(changetype<usize>(this.zw) + i * 4));
  }

  /** The same two, of a position. */
  @inline static xyProbeAt(position: v128): v128 {
    return i16x8.shuffle(position, position, 0, 2, 0, 2, 0, 2, 0, 2);
  }

  @inline static zwProbeAt(position: v128): v128 {
    return i32x4.splat(i16x8.extract_lane_u(position, 4));
  }

  /** The low 16 bits of each lane, as signed floats: x, z, or the minimum image of a difference. */
  @inline static low(lanes: v128): v128 {
    return Points.high(i32x4.shl(lanes, 16));
  }

  /** The high 16 bits of each lane, as signed floats: y. */
  @inline static high(lanes: v128): v128 {
    return f32x4.convert_i32x4_s(i32x4.shr_s(lanes, 16));
  }

  @inline at(i: i32): v128 {
    return this.positions.at(i);
  }

  @inline set(i: i32, position: v128): void {
    this.positions.set(i, position);
    this.xy.setLane<i32>(i, (i32x4.extract_lane(position, 0) & 0xffff) | (i32x4.extract_lane(position, 1) << 16));
    this.zw.setLane<i32>(i, (i32x4.extract_lane(position, 2) & 0xffff) | W);
  }

  /** Σ_i (r_i − the others' r_i), unwrapped. */
  shiftFrom(others: Points): v128 {
    let shift = i32x4.splat(0);
    for (let i = 0; i < this.count; i++) shift = i32x4.add(shift, i32x4.sub(this.at(i), others.at(i)));
    return shift;
  }

  /** The minimum image of a difference of positions. */
  @inline static nearest(difference: v128): v128 {
    return i32x4.shr_s(i32x4.shl(difference, 16), 16);
  }

  /** Takes point i from other points. */
  @inline take(i: i32, others: Points): void {
    this.positions.set(i, others.at(i));
    this.xy.setLane<i32>(i, others.xy.lane<i32>(i));
    this.zw.setLane<i32>(i, others.zw.lane<i32>(i));
  }

  /** Takes all its points from others, from their `first` on. */
  takeAll(others: Points, first: i32): void {
    memory.copy(changetype<usize>(this.positions), changetype<usize>(others.positions.from(first)), 16 * this.count);
    this.rewrap();
  }

  /** Takes up positions that were written directly, four at a time. */
  rewrap(): void {
    const positions = this.positions;
    let k = 0;
    do {
      const first = Points.lowHalves(positions.at(4 * k), positions.at(4 * k + 1));
      const second = Points.lowHalves(positions.at(4 * k + 2), positions.at(4 * k + 3));
      this.xy.set(k, i32x4.shuffle(first, second, 0, 2, 4, 6));
      this.zw.set(k, v128.or(i32x4.shuffle(first, second, 1, 3, 5, 7), i32x4.splat(W)));
    } while (++k < this.vectors);
    this.padding();
  }

  @inline private static lowHalves(a: v128, b: v128): v128 {
    return i16x8.narrow_i32x4_u(v128.and(a, i32x4.splat(0xffff)), v128.and(b, i32x4.splat(0xffff)));
  }
}
