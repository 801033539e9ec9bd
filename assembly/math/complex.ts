// Provides complex arithmetic in SIMD vectors.
import { Simd } from "./simd";

/** These functions treat a vector as two complex numbers, each a real part followed by an imaginary part. */
export class Complex {
  /** Returns a vector that holds the same number twice. */
  @inline static of(real: f32, imaginary: f32): v128 {
    return f32x4(real, imaginary, real, imaginary);
  }

  @inline static conjugate(a: v128): v128 {
    return v128.xor(a, f32x4(0, -0.0, 0, -0.0));
  }

  @inline static timesI(a: v128): v128 {
    return v128.xor(f32x4.shuffle(a, a, 1, 0, 3, 2), f32x4(-0.0, 0, -0.0, 0));
  }

  @inline static multiply(a: v128, b: v128): v128 {
    const turned = f32x4.mul(Complex.timesI(a), f32x4.shuffle(b, b, 1, 1, 3, 3));
    return Simd.mulAdd(a, f32x4.shuffle(b, b, 0, 0, 2, 2), turned);
  }

  /** Returns the modulus of the vector's first number. */
  @inline static modulus(a: v128): f32 {
    const squares = f32x4.mul(a, a);
    return sqrt(f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1));
  }

  /** Returns e^{iφ} for an integer angle φ, with 2³² to the turn. */
  @inline static ofAngle(angle: i32): v128 {
    return Simd.cos(i32x4.sub(i32x4.splat(angle), i32x4(0, 1 << 30, 0, 1 << 30)));
  }
}
