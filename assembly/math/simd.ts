// Provides sums, shuffles and elementary functions of SIMD vectors.

/** Adding this number, 1.5 × 2²³, to a float leaves its nearest integer in the low bits. */
const ROUNDING: f32 = 12582912;

/** These functions work on four single-precision lanes. Each gives the same result on every processor. */
export class Simd {
  /** Returns a b + c, rounded twice. */
  @inline static mulAdd(a: v128, b: v128, c: v128): v128 {
    return f32x4.add(f32x4.mul(a, b), c);
  }

  @inline static scale(a: v128, factor: f32): v128 {
    return f32x4.mul(a, f32x4.splat(factor));
  }

  /** Returns p x + c, which is one step of Horner's rule. */
  @inline static horner(p: v128, x: v128, c: f32): v128 {
    return Simd.mulAdd(p, x, f32x4.splat(c));
  }

  /** Returns the sum of the four lanes. */
  @inline static sum(a: v128): f32 {
    const pairs = f32x4.add(a, f32x4.shuffle(a, a, 2, 3, 2, 3));
    return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
  }

  /** Returns a vector with the sum of the four lanes in each. */
  @inline static sumInAllLanes(a: v128): v128 {
    const pairs = f32x4.add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
    return f32x4.add(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2));
  }

  /** Returns the sums of four vectors, one in each lane. */
  @inline static sums(a: v128, b: v128, c: v128, d: v128): v128 {
    const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
    const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
    return f32x4.add(f64x2.shuffle(ab, cd, 0, 2), f64x2.shuffle(ab, cd, 1, 3));
  }

  /** Gathers the same lane of four vectors. Inlined side by side, the calls for all lanes make one transposition. */
  @inline static lanesOf(a: v128, b: v128, c: v128, d: v128, lane: i32): v128 {
    const ab = lane < 2 ? f32x4.shuffle(a, b, 0, 4, 1, 5) : f32x4.shuffle(a, b, 2, 6, 3, 7);
    const cd = lane < 2 ? f32x4.shuffle(c, d, 0, 4, 1, 5) : f32x4.shuffle(c, d, 2, 6, 3, 7);
    return lane & 1 ? f64x2.shuffle(ab, cd, 1, 3) : f64x2.shuffle(ab, cd, 0, 2);
  }

  /** Returns x² + y² + z², lane by lane. */
  @inline static squaredNorm(x: v128, y: v128, z: v128): v128 {
    return Simd.mulAdd(x, x, Simd.mulAdd(y, y, f32x4.mul(z, z)));
  }

  /** Returns the lesser of two numbers. The scalar `min` branches, and the processor cannot predict which way. */
  @inline static branchlessMin(a: f32, b: f32): f32 {
    return f32x4.extract_lane(f32x4.pmin(f32x4.splat(a), f32x4.splat(b)), 0);
  }

  /** Returns a mask with all bits set in the first `count` lanes. */
  @inline static firstLanesMask(count: i32): v128 {
    return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
  }

  /** Rounds floats with |x| < 2²² to the nearest integers. */
  @inline static round(x: v128): v128 {
    return i32x4.sub(f32x4.add(x, f32x4.splat(ROUNDING)), f32x4.splat(ROUNDING));
  }

  /** Returns eˣ for x ≤ 87, to a relative 2e-7. It stops falling at e⁻⁶⁰, which keeps slow subnormal numbers out. */
  @inline static exp(power: v128): v128 {
    const x = f32x4.pmax(power, f32x4.splat(-60));
    const octaves = Simd.round(Simd.scale(x, Mathf.LOG2E));
    const r = f32x4.sub(x, Simd.scale(f32x4.convert_i32x4_s(octaves), Mathf.LN2));
    let p = Simd.horner(f32x4.splat(1.0 / 720), r, 1.0 / 120);
    p = Simd.horner(Simd.horner(p, r, 1.0 / 24), r, 1.0 / 6);
    p = Simd.horner(Simd.horner(Simd.horner(p, r, 0.5), r, 1), r, 1);
    return i32x4.add(p, i32x4.shl(octaves, 23));
  }

  /** Returns ln x for x ≥ 0, to 1e-7, from the series of artanh. It gives −88 for ln 0. */
  @inline static log(x: v128): v128 {
    const octaves = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
    const mantissa = i32x4.sub(x, i32x4.shl(octaves, 23));
    const s = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
    const s2 = f32x4.mul(s, s);
    const p = Simd.horner(Simd.horner(Simd.horner(f32x4.splat(2.0 / 7), s2, 0.4), s2, 2.0 / 3), s2, 2);
    return Simd.mulAdd(p, s, Simd.scale(f32x4.convert_i32x4_s(octaves), Mathf.LN2));
  }

  /**
   * Returns the cosine of integer angles, with 2³² to the turn, to 7e-7. It folds them onto a quarter wave of the sine.
   */
  @inline static cos(angle: v128): v128 {
    const folded = i32x4.sub(i32x4.splat(1 << 30), i32x4.abs(angle));
    const x = Simd.scale(f32x4.convert_i32x4_s(folded), 1.0 / <f32>(1 << 30));
    const x2 = f32x4.mul(x, x);
    const p = Simd.horner(
      Simd.horner(Simd.horner(f32x4.splat(-0.004333095), x2, 0.079434345), x2, -0.64589285),
      x2,
      1.57079101,
    );
    return f32x4.mul(p, x);
  }

  /** Returns the sine of integer angles, with 2³² to the turn. */
  @inline static sin(angle: v128): v128 {
    return Simd.cos(i32x4.sub(angle, i32x4.splat(1 << 30)));
  }
}
