import { SPLINE_BITS } from "../host/constants";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { TableIndex } from "./table";

const FRACTION_BITS = 23 - SPLINE_BITS;

/** A function of r² as piecewise cubics, the four coefficients of each in one vector. */
@final
@unmanaged
export class Spline {
  /** Where clamped r² lies in its piece, from 0 to 2^FRACTION_BITS: the cubics' variable. */
  @inline static fraction(clamped: v128): v128 {
    return f32x4.convert_i32x4_s(v128.and(clamped, i32x4.splat((1 << FRACTION_BITS) - 1)));
  }

  /** r² times the derivative of `fraction` by r²: the float's whole mantissa. */
  @inline static stretch(clamped: v128): v128 {
    return f32x4.convert_i32x4_s(v128.or(v128.and(clamped, i32x4.splat((1 << 23) - 1)), i32x4.splat(1 << 23)));
  }

  /** The byte offsets of the pieces for four clamped r², the same in every spline. */
  @inline static offsets(clamped: v128): v128 {
    return TableIndex.addresses(TableIndex.origin(0, SPLINE_BITS, 4), clamped, SPLINE_BITS, 4);
  }

  @inline piece(offset: i32): v128 {
    return v128.load(changetype<usize>(this) + offset);
  }

  @inline static value(a: v128, b: v128, c: v128, d: v128, t: v128): v128 {
    const high = Simd.mulAdd(Simd.lanesOf(a, b, c, d, 3), t, Simd.lanesOf(a, b, c, d, 2));
    return Simd.mulAdd(Simd.mulAdd(high, t, Simd.lanesOf(a, b, c, d, 1)), t, Simd.lanesOf(a, b, c, d, 0));
  }

  /** The derivative by `fraction`. */
  @inline static slope(a: v128, b: v128, c: v128, d: v128, t: v128): v128 {
    const cubic = f32x4.mul(Simd.lanesOf(a, b, c, d, 3), t);
    const high = f32x4.add(cubic, Simd.lanesOf(a, b, c, d, 2));
    return Simd.mulAdd(f32x4.add(f32x4.add(high, high), cubic), t, Simd.lanesOf(a, b, c, d, 1));
  }

  /** The function at the first four of some clamped r², whose `offsets` a pass of its own has stored. */
  @inline at(squares: Vectors, offsets: Vectors): v128 {
    const a = this.piece(offsets.lane<i32>(0));
    const b = this.piece(offsets.lane<i32>(1));
    const c = this.piece(offsets.lane<i32>(2));
    return Spline.value(a, b, c, this.piece(offsets.lane<i32>(3)), Spline.fraction(squares.at(0)));
  }

  /** Writes it at so many vectors of them. */
  @inline tabulate(squares: Vectors, offsets: Vectors, vectors: i32, values: Vectors): void {
    const end = squares.from(vectors);
    do {
      values.set(0, this.at(squares, offsets));
      offsets = offsets.from(1);
      values = values.from(1);
    } while ((squares = squares.from(1)) != end);
  }
}
