// Computes squared distances from differences of grid coordinates.
import { GRID } from "../host/constants";
import { Simd } from "../math/simd";

const CUTOFF_SQUARED = (GRID / 2) * (GRID / 2);

/**
 * Every side has GRID steps, so in a box that is no cube the length of a step depends on its axis. Squared distances
 * are measured in steps of the shortest side. They are "clamped" when they are limited to the cutoff, which is half
 * that side. A cube has no metric, and uses the cheaper `Cube`.
 */
@final
export class Metric {
  /** These three are the squared aspect ratios, each in all lanes. */
  readonly xx: v128 = f32x4.splat(f32x4.extract_lane(this.aspectRatios, 0) ** 2);
  readonly yy: v128 = f32x4.splat(f32x4.extract_lane(this.aspectRatios, 1) ** 2);
  readonly zz: v128 = f32x4.splat(f32x4.extract_lane(this.aspectRatios, 2) ** 2);
  /** This is the squared cutoff, in all lanes. */
  readonly limit: v128 = Metric.cutoff();

  private constructor(private readonly aspectRatios: v128) {}

  /** Returns the metric for the given aspect ratios, or null if they are all 1. */
  static of(aspectRatios: v128): Metric | null {
    return i32x4.all_true(f32x4.eq(aspectRatios, f32x4.splat(1))) ? null : new Metric(aspectRatios);
  }

  /** Returns the largest clamped r², in all lanes. */
  @inline static cutoff(): v128 {
    return f32x4.splat(<f32>CUTOFF_SQUARED);
  }

  /** Returns clamped r² as floats, from four differences of wrapped coordinates. */
  @inline clamped(dxy: v128, dzw: v128): v128 {
    return f32x4.pmin(Metric.squaredInBox(dxy, dzw, this.xx, this.yy, this.zz), this.limit);
  }

  /** Returns clamped r², with the masked lanes set to the cutoff. It compares positive floats by their bits. */
  @inline clampedWithMask(mask: v128, dxy: v128, dzw: v128): v128 {
    return i32x4.min_u(v128.or(Metric.squaredInBox(dxy, dzw, this.xx, this.yy, this.zz), mask), this.limit);
  }

  /** Converts steps along an axis to steps of the shortest side. */
  @inline toShortestSteps(axis: i32, steps: v128): v128 {
    return f32x4.mul(steps, v128.load32_splat(changetype<usize>(this) + 4 * axis, offsetof<Metric>("aspectRatios")));
  }

  /** Returns r² without clamping. It is static so that a hot loop can keep the metric's weights in registers. */
  @inline static squaredInBox(dxy: v128, dzw: v128, xWeight: v128, yWeight: v128, zWeight: v128): v128 {
    const x = i32x4.shl(dxy, 16);
    const xx = i32x4.dot_i16x8_s(x, x);
    const yy = i32x4.sub(i32x4.dot_i16x8_s(dxy, dxy), xx);
    const zz = f32x4.mul(f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(dzw, dzw)), zWeight);
    return Simd.mulAdd(f32x4.convert_i32x4_s(yy), yWeight, Simd.mulAdd(f32x4.convert_i32x4_s(xx), xWeight, zz));
  }
}

/**
 * This has the methods of `Metric` for a cube, so that a loop that is generic in the two is compiled once for each.
 * Inlining the loop twice, once with a null metric, would not do: the optimiser merges the copies, and tests for the
 * metric in every iteration.
 */
@final
@unmanaged
export class Cube {
  @inline clamped(dxy: v128, dzw: v128): v128 {
    return Cube.clamp(Cube.squared(dxy, dzw));
  }

  @inline clampedWithMask(mask: v128, dxy: v128, dzw: v128): v128 {
    return Cube.clamp(v128.or(Cube.squared(dxy, dzw), mask));
  }

  @inline toShortestSteps(_axis: i32, steps: v128): v128 {
    return steps;
  }

  @inline private static squared(dxy: v128, dzw: v128): v128 {
    return i32x4.add(i32x4.dot_i16x8_s(dxy, dxy), i32x4.dot_i16x8_s(dzw, dzw));
  }

  @inline private static clamp(squared: v128): v128 {
    return f32x4.convert_i32x4_s(i32x4.min_u(squared, i32x4.splat(CUTOFF_SQUARED)));
  }
}

/** A `Cube` has no fields, so this instance needs no memory. */
export const CUBE = changetype<Cube>(0);
