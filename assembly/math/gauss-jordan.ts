// Computes the inverse and the determinant of a matrix from scratch, in double precision.
import { Complex } from "./complex";
import { Doubles, Vectors } from "./memory";

/** A smaller pivot is raised to this, so that a singular matrix gets a large but finite inverse. */
export const SMALLEST_PIVOT: f32 = 1e-9;

/** This mask has enough bits for the index of any row. */
export const ROW_BITS = 2047;

const shared: GaussJordan[] = [];

/** This is a square matrix, real or complex, that is inverted in place with partial pivoting. */
@final
export class GaussJordan {
  /** The determinant is sign × phase × e^logAbs. A real matrix has the phase 1. */
  sign: f32 = 1;
  phase: v128 = Complex.of(1, 0);
  logAbs: f64 = 0;
  /** This is the product of the squared pivots that have not yet been added to `logAbs`. */
  private squares: f64 = 1;
  /** This counts the doubles from one row to the next. */
  private readonly stride: i32 = (this.parts * this.size + 3) & ~3;
  /** A row of zeros follows the matrix, so that rows can be processed in pairs. */
  private readonly entries: Doubles = Doubles.create((this.size + 1) * this.stride);
  /** This holds the pivot's row divided by the pivot, and then i times that row. */
  private readonly divided: Doubles = Doubles.create(2 * this.stride);
  private readonly pivotRows: StaticArray<i32> = new StaticArray<i32>(this.size);

  /** `parts` is 1 for real entries, and 2 for complex ones. */
  private constructor(
    readonly size: i32,
    private readonly parts: i32,
  ) {}

  /** Returns the workspace that all matrices of one size and type share. The first call allocates it. */
  static shared(size: i32, isComplex: bool): GaussJordan {
    const parts = isComplex ? 2 : 1;
    for (let k = 0; k < shared.length; k++) if (shared[k].size == size && shared[k].parts == parts) return shared[k];
    shared.push(new GaussJordan(size, parts));
    return shared.at(-1);
  }

  @inline row(index: i32): Doubles {
    return this.entries.from(index * this.stride);
  }

  @inline set(row: i32, column: i32, real: f64, imaginary: f64): void {
    this.row(row).set(this.parts * column, real);
    if (this.parts == 2) this.row(row).set(2 * column + 1, imaginary);
  }

  setColumn(column: i32, values: Vectors): void {
    for (let k = 0, lane = 0; k < this.size; k++, lane += this.parts)
      this.set(k, column, values.lane<f32>(lane), values.lane<f32>(lane + 1));
  }

  @inline private real(row: i32, column: i32): f64 {
    return this.row(row).at(this.parts * column);
  }

  @inline private imaginary(row: i32, column: i32): f64 {
    return this.parts == 2 ? this.row(row).at(2 * column + 1) : 0;
  }

  /** Replaces the matrix by its inverse, and sets `sign`, `phase` and `logAbs` to its determinant. */
  invert(): void {
    const parts = this.parts;
    this.sign = 1;
    this.phase = Complex.of(1, 0);
    this.logAbs = 0;
    for (let column = 0; column < this.size; column++) {
      this.choosePivot(column);
      this.dividePivotRow(column);
      this.eliminate(column);
    }
    this.flushSquares();
    for (let column = this.size - 1; column >= 0; column--)
      if (this.pivotRows[column] != column) this.swapColumns(parts * column, parts * this.pivotRows[column]);
  }

  private swapColumns(first: i32, second: i32): void {
    const stride = this.stride;
    const end = this.size * stride;
    for (let part = 0; part < this.parts; part++) {
      const a = this.entries.from(first + part);
      const b = this.entries.from(second + part);
      for (let k = 0; k < end; k += stride) {
        const kept = a.at(k);
        a.set(k, b.at(k));
        b.set(k, kept);
      }
    }
  }

  private choosePivot(column: i32): void {
    const stride = this.stride;
    const last = this.parts - 1;
    let entry = this.row(column).from(this.parts * column);
    // Positive floats are ordered as their bits are. With the row in the lowest bits, no branch is needed.
    let largest = 0;
    for (let r = column; r < this.size; r++, entry = entry.from(stride))
      largest = max(largest, (reinterpret<i32>(<f32>(abs(entry.at(0)) + abs(entry.at(last)))) & ~ROW_BITS) | r);
    const best = largest & ROW_BITS;
    this.pivotRows[column] = best;
    if (reinterpret<f32>(largest) < SMALLEST_PIVOT)
      this.set(best, column, copysign<f64>(SMALLEST_PIVOT, this.real(best, column)), 0);
    if (best != column) this.sign = -this.sign;
  }

  /** Fills `divided` from the pivot's row, and moves the row with this column's index into that row's place. */
  private dividePivotRow(column: i32): void {
    const best = this.pivotRows[column];
    const real = this.real(best, column);
    const imaginary = this.imaginary(best, column);
    const squared = real * real + imaginary * imaginary;
    this.multiplyDeterminant(real, imaginary, squared);
    this.set(best, column, 1, 0);
    const a = f64x2.splat(real / squared);
    const b = f64x2.splat(-imaginary / squared);
    const pivotRow = changetype<usize>(this.row(best));
    const ownRow = changetype<usize>(this.row(column));
    const divided = changetype<usize>(this.divided);
    const bytes = <usize>this.stride * 8;
    for (let k: usize = 0; k < bytes; k += 16) {
      const entries = v128.load(pivotRow + k);
      const quotients = f64x2.add(f64x2.mul(a, entries), f64x2.mul(b, GaussJordan.timesI(entries)));
      v128.store(divided + k, quotients);
      v128.store(divided + bytes + k, GaussJordan.timesI(quotients));
      v128.store(pivotRow + k, v128.load(ownRow + k));
    }
  }

  /** Multiplies the determinant by a pivot, whose squared modulus is given too. */
  @inline private multiplyDeterminant(real: f64, imaginary: f64, squared: f64): void {
    this.squares *= squared;
    if (this.squares > 1e200 || this.squares < 1e-200) this.flushSquares();
    if (this.parts == 1) {
      this.sign *= <f32>copysign(1, real);
      return;
    }
    const size = sqrt(squared);
    this.phase = Complex.multiply(this.phase, Complex.of(<f32>(real / size), <f32>(imaginary / size)));
  }

  /** Moves the product of the pivots into `logAbs`, before it can overflow. */
  private flushSquares(): void {
    this.logAbs += Math.log(this.squares) / 2;
    this.squares = 1;
  }

  /**
   * Eliminates a column. With 1 added to that entry of `divided`, the same subtraction leaves the inverse's entries
   * there.
   */
  private eliminate(column: i32): void {
    const lane = this.parts * column;
    const divided = this.divided;
    const turned = divided.from(this.stride);
    const reciprocal = divided.at(lane);
    divided.add(lane, 1);
    if (this.parts == 2) {
      turned.add(lane + 1, 1);
      this.subtractComplex(lane);
    } else {
      this.subtractReal(lane);
    }
    memory.copy(changetype<usize>(this.row(column)), changetype<usize>(divided), 8 * this.stride);
    this.row(column).set(lane, reciprocal);
  }

  /** Subtracts from every row the product of `divided` and the row's own entry at the index `lane`. */
  private subtractReal(lane: i32): void {
    const bytes = <usize>this.stride * 8;
    const divided = changetype<usize>(this.divided);
    const end = changetype<usize>(this.row(this.size));
    let row = changetype<usize>(this.entries);
    do {
      const next = row + bytes;
      const first = v128.load64_splat(row + 8 * lane);
      const second = v128.load64_splat(next + 8 * lane);
      let k: usize = 0;
      do {
        const low = v128.load(divided + k);
        const high = v128.load(divided + k, 16);
        v128.store(row + k, f64x2.sub(v128.load(row + k), f64x2.mul(first, low)));
        v128.store(row + k, f64x2.sub(v128.load(row + k, 16), f64x2.mul(first, high)), 16);
        v128.store(next + k, f64x2.sub(v128.load(next + k), f64x2.mul(second, low)));
        v128.store(next + k, f64x2.sub(v128.load(next + k, 16), f64x2.mul(second, high)), 16);
      } while ((k += 32) < bytes);
    } while ((row += 2 * bytes) < end);
  }

  /** Subtracts from every complex row the product of `divided` and the row's own entry at the index `lane`. */
  private subtractComplex(lane: i32): void {
    const bytes = <usize>this.stride * 8;
    const divided = changetype<usize>(this.divided);
    const turned = divided + bytes;
    const end = changetype<usize>(this.row(this.size));
    let row = changetype<usize>(this.entries);
    do {
      const real = v128.load64_splat(row + 8 * lane);
      const imaginary = v128.load64_splat(row + 8 * lane, 8);
      let k: usize = 0;
      do {
        const low = f64x2.add(f64x2.mul(real, v128.load(divided + k)), f64x2.mul(imaginary, v128.load(turned + k)));
        const high = f64x2.add(
          f64x2.mul(real, v128.load(divided + k, 16)),
          f64x2.mul(imaginary, v128.load(turned + k, 16)),
        );
        v128.store(row + k, f64x2.sub(v128.load(row + k), low));
        v128.store(row + k, f64x2.sub(v128.load(row + k, 16), high), 16);
      } while ((k += 32) < bytes);
    } while ((row += bytes) < end);
  }

  @inline private static timesI(number: v128): v128 {
    return v128.xor(f64x2.shuffle(number, number, 1, 0), f64x2(-0.0, 0));
  }
}
