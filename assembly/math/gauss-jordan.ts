// The inverse and determinant of a matrix, from scratch.
import { Complex } from "./complex";
import { Doubles, Vectors } from "./memory";

/** A smaller pivot is raised to this, so that a singular matrix gets a large inverse but a finite one. */
const SMALLEST_PIVOT: f64 = 1e-9;

const shared: GaussJordan[] = [];

/** A square matrix, real or complex, that is inverted in place, in double precision, with partial pivoting. */
@final
export class GaussJordan {
  /** The determinant is sign × phase × e^logAbs. A real one's phase is 1. */
  sign: f32 = 1;
  phase: v128 = Complex.of(1, 0);
  logAbs: f64 = 0;
  private readonly stride: i32 = (this.parts * this.size + 3) & ~3;
  /** With a row to spare, for i times the pivot's. */
  private readonly entries: Doubles = Doubles.create((this.size + 1) * this.stride);
  private readonly pivotRows: StaticArray<i32> = new StaticArray<i32>(this.size);

  /** An entry has one part, or a real and an imaginary one. */
  private constructor(
    readonly size: i32,
    private readonly parts: i32,
  ) {}

  /** Room for one matrix at a time, which all of its kind share. */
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

  /** Replaces the matrix by its inverse, and leaves its determinant. */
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
    for (let column = this.size - 1; column >= 0; column--) {
      const other = this.pivotRows[column];
      for (let r = 0; other != column && r < this.size; r++)
        swap(this.row(r).from(parts * column), this.row(r).from(parts * other), parts);
    }
  }

  private choosePivot(column: i32): void {
    let best = column;
    let largest: f64 = 0;
    for (let r = column; r < this.size; r++) {
      const size = abs(this.real(r, column)) + abs(this.imaginary(r, column));
      if (size <= largest) continue;
      largest = size;
      best = r;
    }
    this.pivotRows[column] = best;
    if (largest < SMALLEST_PIVOT) this.set(best, column, copysign(SMALLEST_PIVOT, this.real(best, column)), 0);
    if (best == column) return;
    this.sign = -this.sign;
    swap(this.row(best), this.row(column), this.stride);
  }

  private dividePivotRow(column: i32): void {
    const row = this.row(column);
    const real = this.real(column, column);
    const imaginary = this.imaginary(column, column);
    const squared = real * real + imaginary * imaginary;
    this.logAbs += Math.log(squared) / 2;
    this.set(column, column, 1, 0);
    if (this.parts == 1) {
      if (real < 0) this.sign = -this.sign;
      for (let k = 0; k < this.size; k++) row.set(k, row.at(k) * (1 / real));
      return;
    }
    const a = real / squared;
    const b = -imaginary / squared;
    this.phase = Complex.multiply(
      this.phase,
      Complex.of(<f32>(real / sqrt(squared)), <f32>(imaginary / sqrt(squared))),
    );
    for (let k = 0; k < this.size; k++) {
      const x = a * row.at(2 * k) - b * row.at(2 * k + 1);
      const y = a * row.at(2 * k + 1) + b * row.at(2 * k);
      this.set(column, k, x, y);
      this.set(this.size, k, -y, x);
    }
  }

  private eliminate(column: i32): void {
    const inverseReal = this.real(column, column);
    const inverseImaginary = this.imaginary(column, column);
    for (let r = 0; r < this.size; r++) {
      if (r == column) continue;
      const real = this.real(r, column);
      const imaginary = this.imaginary(r, column);
      this.subtract(r, real, column);
      if (this.parts == 2) this.subtract(r, imaginary, this.size);
      this.set(
        r,
        column,
        imaginary * inverseImaginary - real * inverseReal,
        -real * inverseImaginary - imaginary * inverseReal,
      );
    }
  }

  /** Takes a multiple of another row from a row. */
  @inline private subtract(row: i32, factor: f64, other: i32): void {
    const factors = f64x2.splat(factor);
    const target = changetype<usize>(this.row(row));
    const source = changetype<usize>(this.row(other));
    const bytes = <usize>this.stride * 8;
    for (let k: usize = 0; k < bytes; k += 32) {
      v128.store(target + k, f64x2.sub(v128.load(target + k), f64x2.mul(factors, v128.load(source + k))));
      v128.store(target + k, f64x2.sub(v128.load(target + k, 16), f64x2.mul(factors, v128.load(source + k, 16))), 16);
    }
  }
}

function swap(first: Doubles, second: Doubles, count: i32): void {
  for (let k = 0; k < count; k++) {
    const kept = first.at(k);
    first.set(k, second.at(k));
    second.set(k, kept);
  }
}
