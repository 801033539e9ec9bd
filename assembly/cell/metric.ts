// Distances in the box.
import { GRID } from "../host/constants";
import { Simd } from "../math/simd";

const CUTOFF_SQUARED = (GRID / 2) * (GRID / 2);

/**
 * Every side has GRID steps, so in a box that is no cube a step's length depends on its axis. Squared distances are
 * in steps of the shortest side, and are clamped at half of it. A cube has no metric, and skips its arithmetic.
 */
@final
export class Metric {
  /** The squares of the sides over the shortest, each in all lanes. */
  readonly xx: v128 = f32x4.splat(f32x4.extract_lane(this.stretch, 0) ** 2);
  readonly yy: v128 = f32x4.splat(f32x4.extract_lane(this.stretch, 1) ** 2);
  readonly zz: v128 = f32x4.splat(f32x4.extract_lane(this.stretch, 2) ** 2);
  readonly limit: v128 = Metric.cutoff();

  private constructor(private readonly stretch: v128) {}

  /** From the sides over the shortest, in the first three lanes, and 1 in the fourth. */
  static of(stretch: v128): Metric | null {
    return i32x4.all_true(f32x4.eq(stretch, f32x4.splat(1))) ? null : new Metric(stretch);
  }

  /** The largest clamped r². */
  @inline static cutoff(): v128 {
    return f32x4.splat(<f32>CUTOFF_SQUARED);
  }

  /** r² as floats, from four differences of wrapped coordinates. */
  @inline clamped(dxy: v128, dzw: v128): v128 {
    return f32x4.pmin(Metric.weighted(dxy, dzw, this.xx, this.yy, this.zz), this.limit);
  }

  /** The same, but the lanes of a mask are sent to the cutoff. Positive floats compare as their bits do. */
  @inline clampedBut(beyond: v128, dxy: v128, dzw: v128): v128 {
    return i32x4.min_u(v128.or(Metric.weighted(dxy, dzw, this.xx, this.yy, this.zz), beyond), this.limit);
  }

  /** From steps of an axis to steps of the shortest side. */
  @inline stretched(axis: i32, steps: v128): v128 {
    return f32x4.mul(steps, v128.load32_splat(changetype<usize>(this) + 4 * axis, offsetof<Metric>("stretch")));
  }

  /** r² in a box, unclamped, for a hot loop that keeps the metric's fields in its registers. */
  @inline static weighted(dxy: v128, dzw: v128, ofX: v128, ofY: v128, ofZ: v128): v128 {
    const x = i32x4.shl(dxy, 16);
    const xx = i32x4.dot_i16x8_s(x, x);
    const yy = i32x4.sub(i32x4.dot_i16x8_s(dxy, dxy), xx);
    const zz = f32x4.mul(f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(dzw, dzw)), ofZ);
    return Simd.mulAdd(f32x4.convert_i32x4_s(yy), ofY, Simd.mulAdd(f32x4.convert_i32x4_s(xx), ofX, zz));
  }
}

/**
 * Takes the place of a `Metric` in a cube, so that a loop that is generic in the two is compiled for each. Inlining it
 * twice, once with null, would not do: the optimiser merges the copies, and asks for the metric at every turn.
 */
@final
@unmanaged
export class Cube {
  @inline clamped(dxy: v128, dzw: v128): v128 {
    return Cube.clamp(Cube.squared(dxy, dzw));
  }

  @inline clampedBut(beyond: v128, dxy: v128, dzw: v128): v128 {
    return Cube.clamp(v128.or(Cube.squared(dxy, dzw), beyond));
  }

  @inline stretched(_axis: i32, steps: v128): v128 {
    return steps;
  }

  @inline private static squared(dxy: v128, dzw: v128): v128 {
    return i32x4.add(i32x4.dot_i16x8_s(dxy, dxy), i32x4.dot_i16x8_s(dzw, dzw));
  }

  @inline private static clamp(squared: v128): v128 {
    return f32x4.convert_i32x4_s(i32x4.min_u(squared, i32x4.splat(CUTOFF_SQUARED)));
  }
}

export const CUBE = changetype<Cube>(0);
