// Evaluates the functions of a pair's distance that one layer of the network has.
import { Description } from "../../host/description";
import { Matrix4 } from "../../math/matrix4";
import { Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";

/** This holds the cubics of one piece of the splines. Row n of a matrix multiplies the power n of the fraction. */
@final
@unmanaged
export class Piece {
  /** The lanes are the four densities' functions g. */
  @inline get densities(): Matrix4 {
    return changetype<Matrix4>(this);
  }

  /** The lanes are the two fields' functions f, and then their derivatives by t. */
  @inline get fields(): Matrix4 {
    return changetype<Matrix4>(this).after(1);
  }

  @inline static value(cubic: Matrix4, fraction: v128): v128 {
    return Simd.mulAdd(Simd.mulAdd(Simd.mulAdd(cubic.w, fraction, cubic.z), fraction, cubic.y), fraction, cubic.x);
  }

  /** Returns the derivative by t. */
  @inline static slope(cubic: Matrix4, fraction: v128): v128 {
    const highest = f32x4.mul(cubic.w, fraction);
    const high = f32x4.add(highest, cubic.z);
    return Simd.mulAdd(f32x4.add(f32x4.add(high, high), highest), fraction, cubic.y);
  }

  /** Returns the second derivative by t. */
  @inline static curvature(cubic: Matrix4, fraction: v128): v128 {
    return Simd.mulAdd(Simd.scale(cubic.w, 6), fraction, f32x4.add(cubic.z, cubic.z));
  }
}

/** A piece has 2^PIECE_SHIFT bytes. */
const PIECE_SHIFT = 7;

/** Row k has the coefficients of the powers 0 to 3 of the fraction in the k-th B-spline over a piece, times 6. */
const BASIS: StaticArray<f32> = [1, -3, 3, -1, 4, 0, -6, 3, 1, 3, 3, -3, 0, 0, 0, 1];

/**
 * Each function is a cubic B-spline with knots at the integers of t = scale × q²/(q² + softness), where q is the distance.
 * This variable is cheap, smooth at q = 0, and puts the knots closest at the edge of the atoms' core. Piece k is made of the
 * coefficients k to k + 3.
 *
 * The weights list all functions' values of each coefficient in turn. For fermions a second such list follows, which is
 * added for a pair of like spins and subtracted for a pair of unlike ones.
 */
@final
export class PairFunctions {
  readonly scale: f32 = <f32>this.description.number("scale");
  /** This is in Å². */
  readonly softness: f32 = <f32>this.description.number("softness");
  /** The functions are 0 from this t on. */
  readonly pieceCount: i32 = <i32>this.description.number("pieces");
  /** That t lies at this distance, in Å. */
  readonly cutoff: f64 = this.description.number("cutoff");
  /** There are four functions g, and there may be two functions f after them. */
  private readonly functionCount: i32 = <i32>this.description.number("functions");
  /** This counts the coefficients in each list of weights. */
  private readonly storedCount: i32 = <i32>this.description.number("storedCoefficients");
  /** Only this many of them are used, because the others would reach beyond half of a small box. */
  private readonly usedCount: i32 = <i32>this.description.number("usedCoefficients");
  private readonly weights: Vectors = this.description.array<Vectors>("weights");
  private readonly derivatives: Vectors = this.description.array<Vectors>("derivatives");
  /** This is 2 if like and unlike spins have their own functions, and otherwise 1. */
  private readonly tables: i32 = this.description.number("hasSpins") ? 2 : 1;
  /** A table has all pieces and then one of zeros, and a piece has two matrices. */
  private readonly matrixCount: i32 = 2 * this.tables * (this.pieceCount + 1);
  /** This holds the table for like spins, and then that for unlike ones. */
  private readonly pieces: Matrix4 = Matrix4.create(this.matrixCount);
  /** This has the layout of `pieces`, and holds the derivative of ln |ψ| by each of their entries. */
  private readonly moments: Matrix4 = Matrix4.create(this.matrixCount);

  constructor(private readonly description: Description) {}

  /** Returns the addresses of four pieces, given their indices and a mask of the pairs that have unlike spins. */
  @inline addressesOf(indices: v128, areUnlike: v128): v128 {
    const places = i32x4.add(indices, v128.and(areUnlike, i32x4.splat((this.tables - 1) * (this.pieceCount + 1))));
    return i32x4.add(i32x4.shl(places, PIECE_SHIFT), i32x4.splat(changetype<i32>(this.pieces)));
  }

  /** Computes the cubics from the weights. */
  readWeights(): void {
    this.pieces.clear(this.matrixCount);
    this.transform(this.weights, this.pieces, true);
    for (let k = 0; k < this.matrixCount / 2; k++) {
      const fields = this.pieces.after(2 * k + 1).rows;
      for (let power = 1; power < 4; power++)
        for (let m = 0; m < 2; m++)
          fields.from(power - 1).setLane<f32>(2 + m, <f32>power * fields.from(power).lane<f32>(m));
    }
  }

  /** Adds one pair's derivatives of ln |ψ| by its functions' values. `flush` turns their sums into those by the weights. */
  @inline addDerivatives(piece: Piece, fraction: v128, byDensities: v128, byFields: v128): void {
    const offset = changetype<usize>(piece) - changetype<usize>(this.pieces);
    const moments = changetype<Piece>(changetype<usize>(this.moments) + offset);
    for (let power = 0; power < 4; power++) {
      moments.densities.rows.add(power, byDensities);
      moments.fields.rows.add(power, byFields);
      byDensities = f32x4.mul(byDensities, fraction);
      byFields = f32x4.mul(byFields, fraction);
    }
  }

  flush(): void {
    this.transform(this.derivatives, this.moments, false);
    this.moments.clear(this.matrixCount);
  }

  /** Applies the linear map from coefficients to cubics, or else its transpose, and adds the result to its target. */
  private transform(coefficients: Vectors, cubics: Matrix4, isForward: bool): void {
    for (let unlike = 0; unlike < this.tables; unlike++)
      for (let list = 0; list < this.tables; list++) {
        const sign: f32 = list == 1 && unlike == 1 ? -1 : 1;
        for (let piece = 0; piece < this.pieceCount; piece++)
          for (let k = 0; k < 4 && piece + k < this.usedCount; k++) {
            const first = this.functionCount * (list * this.storedCount + piece + k);
            const own = cubics.after(2 * (unlike * (this.pieceCount + 1) + piece));
            this.transformOne(coefficients.fromByte(4 * first), own, k, sign, isForward);
          }
      }
  }

  /** Does the part of `transform` that links one piece with the k-th of its coefficients. */
  private transformOne(coefficients: Vectors, cubics: Matrix4, k: i32, sign: f32, isForward: bool): void {
    for (let power = 0; power < 4; power++) {
      const factor = (sign * BASIS[4 * k + power]) / 6;
      for (let n = 0; n < this.functionCount; n++) {
        const row = cubics.after(n >> 2).rows.from(power);
        if (isForward) row.setLane<f32>(n & 3, row.lane<f32>(n & 3) + factor * coefficients.lane<f32>(n));
        else coefficients.setLane<f32>(n, coefficients.lane<f32>(n) + factor * row.lane<f32>(n & 3));
      }
    }
  }
}
