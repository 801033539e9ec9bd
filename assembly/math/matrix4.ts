// Provides 4 × 4 matrices in single precision, of which the network is built.
import { Vectors } from "./memory";
import { Simd } from "./simd";

const BYTES = 64;

/**
 * This is a view of four consecutive vectors, which are the matrix's rows. A method that needs single lanes of a vector
 * takes it in memory, where a lane can be loaded into all four at no cost.
 */
@final
@unmanaged
export class Matrix4 {
  x: v128;
  y: v128;
  z: v128;
  w: v128;

  /** Allocates consecutive matrices of zeros, and returns the first. */
  static create(count: i32): Matrix4 {
    return Matrix4.at(Vectors.create(4 * count));
  }

  /** Returns a view of the four vectors that start an array. */
  @inline static at(rows: Vectors): Matrix4 {
    return changetype<Matrix4>(rows);
  }

  /** Returns the matrix that lies `places` further on. */
  @inline after(places: i32): Matrix4 {
    return changetype<Matrix4>(changetype<usize>(this) + places * BYTES);
  }

  @inline get rows(): Vectors {
    return changetype<Vectors>(this);
  }

  /** Sets `count` consecutive matrices to zero. */
  @inline clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, count * BYTES);
  }

  /** Returns the sum of the first three rows, each times its lane of a vector. */
  @inline combineThree(factors: Vectors): v128 {
    const address = changetype<usize>(factors);
    const first = f32x4.mul(this.x, v128.load32_splat(address));
    return Simd.mulAdd(
      this.z,
      v128.load32_splat(address, 8),
      Simd.mulAdd(this.y, v128.load32_splat(address, 4), first),
    );
  }

  /** Returns the sum of the rows, each times its lane of a vector. That is vᵀM. */
  @inline combine(factors: Vectors): v128 {
    return Simd.mulAdd(this.w, v128.load32_splat(changetype<usize>(factors), 12), this.combineThree(factors));
  }

  /** Returns the dot product of each row with a vector. That is M v. */
  @inline times(v: v128): v128 {
    return Simd.sums(f32x4.mul(this.x, v), f32x4.mul(this.y, v), f32x4.mul(this.z, v), f32x4.mul(this.w, v));
  }

  /** Returns the products of the first three rows with another matrix's, summed lane by lane. */
  @inline dotThree(other: Matrix4): v128 {
    return Simd.mulAdd(this.z, other.z, Simd.mulAdd(this.y, other.y, f32x4.mul(this.x, other.x)));
  }

  /** Adds the outer product a bᵀ. */
  @inline addOuter(a: Vectors, b: v128): void {
    this.x = Simd.mulAdd(a.splat(0), b, this.x);
    this.y = Simd.mulAdd(a.splat(1), b, this.y);
    this.z = Simd.mulAdd(a.splat(2), b, this.z);
    this.w = Simd.mulAdd(a.splat(3), b, this.w);
  }

  /** Adds A Bᵀ, which holds the dot product of each row of A with each row of B. */
  @inline addRowProducts(A: Matrix4, B: Matrix4): void {
    const x = B.times(A.x);
    const y = B.times(A.y);
    const z = B.times(A.z);
    const w = B.times(A.w);
    this.x = f32x4.add(this.x, x);
    this.y = f32x4.add(this.y, y);
    this.z = f32x4.add(this.z, z);
    this.w = f32x4.add(this.w, w);
  }

  /** Returns Σ_nm A_n M_nm B_m, lane by lane, where A_n and B_m are rows. */
  between(A: Matrix4, B: Matrix4): v128 {
    let sum = f32x4.splat(0);
    for (let n = 0; n < 4; n++) sum = Simd.mulAdd(A.rows.at(n), B.combine(this.rows.from(n)), sum);
    return sum;
  }
}
