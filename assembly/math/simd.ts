// Sums, shuffles and elementary functions of vectors.

/** Adding 1.5 × 2²³ to a float leaves its nearest integer in the low bits. */
const ROUNDING: f32 = 12582912;

/** Arithmetic on four single-precision lanes. Every result is the same on every processor. */
export class Simd {
  /** a b + c */
  @inline static mulAdd(a: v128, b: v128, c: v128): v128 {
    return f32x4.add(f32x4.mul(a, b), c);
  }

  @inline static scale(a: v128, factor: f32): v128 {
    return f32x4.mul(a, f32x4.splat(factor));
  }

  /** One step of Horner's rule: p x + c. */
  @inline static horner(p: v128, x: v128, c: f32): v128 {
    return Simd.mulAdd(p, x, f32x4.splat(c));
  }

  @inline static sum(a: v128): f32 {
    const pairs = f32x4.add(a, f32x4.shuffle(a, a, 2, 3, 2, 3));
    return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
  }

  /** The sum, in all lanes. */
  @inline static spreadSum(a: v128): v128 {
    const pairs = f32x4.add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
    return f32x4.add(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2));
  }

  /** The sums of four vectors, one to a lane. */
  @inline static sums(a: v128, b: v128, c: v128, d: v128): v128 {
    const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
    const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
    return f32x4.add(f64x2.shuffle(ab, cd, 0, 2), f64x2.shuffle(ab, cd, 1, 3));
  }

  /** One lane of each of four vectors. Inlined side by side, the calls for all lanes make one transposition. */
  @inline static lanesOf(a: v128, b: v128, c: v128, d: v128, lane: i32): v128 {
    const ab = lane < 2 ? f32x4.shuffle(a, b, 0, 4, 1, 5) : f32x4.shuffle(a, b, 2, 6, 3, 7);
    const cd = lane < 2 ? f32x4.shuffle(c, d, 0, 4, 1, 5) : f32x4.shuffle(c, d, 2, 6, 3, 7);
    return lane & 1 ? f64x2.shuffle(ab, cd, 1, 3) : f64x2.shuffle(ab, cd, 0, 2);
  }

  /** x² + y² + z², lane by lane. */
  @inline static norm(x: v128, y: v128, z: v128): v128 {
    return Simd.mulAdd(x, x, Simd.mulAdd(y, y, f32x4.mul(z, z)));
  }

  /** The lesser of two numbers. Scalar `min` branches, and unpredictably. */
  @inline static least(a: f32, b: f32): f32 {
    return f32x4.extract_lane(f32x4.pmin(f32x4.splat(a), f32x4.splat(b)), 0);
  }

  /** All bits set in the first `count` lanes. */
  @inline static firstLanes(count: i32): v128 {
    return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
  }

  /** The nearest integers, for |x| < 2²². */
  @inline static round(x: v128): v128 {
    return i32x4.sub(f32x4.add(x, f32x4.splat(ROUNDING)), f32x4.splat(ROUNDING));
  }

  /** eˣ for x ≤ 87, to 2e-7; it stops falling at e⁻⁶⁰, which keeps subnormal numbers out. */
  @inline static exp(power: v128): v128 {
    const x = f32x4.pmax(power, f32x4.splat(-60));
    const octaves = Simd.round(Simd.scale(x, Mathf.LOG2E));
    const r = f32x4.sub(x, Simd.scale(f32x4.convert_i32x4_s(octaves), Mathf.LN2));
    let p = Simd.horner(f32x4.splat(1.0 / 720), r, 1.0 / 120);
    p = Simd.horner(Simd.horner(p, r, 1.0 / 24), r, 1.0 / 6);
    p = Simd.horner(Simd.horner(Simd.horner(p, r, 0.5), r, 1), r, 1);
    return i32x4.add(p, i32x4.shl(octaves, 23));
  }

  /** ln x for x ≥ 0, to 1e-7, from the series of artanh; ln 0 comes out as −88. */
  @inline static log(x: v128): v128 {
    const octaves = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
    const mantissa = i32x4.sub(x, i32x4.shl(octaves, 23));
    const s = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
    const s2 = f32x4.mul(s, s);
    const p = Simd.horner(Simd.horner(Simd.horner(f32x4.splat(2.0 / 7), s2, 0.4), s2, 2.0 / 3), s2, 2);
    return Simd.mulAdd(p, s, Simd.scale(f32x4.convert_i32x4_s(octaves), Mathf.LN2));
  }

  /** The cosine of integer angles, 2³² to the turn, to 7e-7: folded onto a quarter wave of the sine. */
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

  @inline static sin(angle: v128): v128 {
    return Simd.cos(i32x4.sub(angle, i32x4.splat(1 << 30)));
  }
}
