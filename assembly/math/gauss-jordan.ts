// The inverse and determinant of a matrix, from scratch.
import { Doubles } from "./memory";

/** A smaller pivot is raised to this, so that a singular matrix gets a large inverse but a finite one. */
const SMALLEST_PIVOT: f64 = 1e-9;

const shared: GaussJordan[] = [];

/** A square matrix that is inverted in place, in double precision, with partial pivoting. */
@final
export class GaussJordan {
  sign: f32 = 1;
  logAbs: f64 = 0;
  private readonly stride: i32 = (this.size + 3) & ~3;
  private readonly entries: Doubles = Doubles.create(this.size * this.stride);
  private readonly pivotRows: StaticArray<i32> = new StaticArray<i32>(this.size);

  private constructor(readonly size: i32) {}

  /** Room for one matrix at a time, which all of its size share. */
  static shared(size: i32): GaussJordan {
    for (let k = 0; k < shared.length; k++) if (shared[k].size == size) return shared[k];
    shared.push(new GaussJordan(size));
    return shared.at(-1);
  }

  @inline row(index: i32): Doubles {
    return this.entries.from(index * this.stride);
  }

  /** Replaces the matrix by its inverse, and leaves its determinant in `sign` and `logAbs`. */
  invert(): void {
    this.sign = 1;
    this.logAbs = 0;
    for (let column = 0; column < this.size; column++) {
      this.choosePivot(column);
      this.eliminate(column);
    }
    for (let column = this.size - 1; column >= 0; column--) {
      const other = this.pivotRows[column];
      for (let r = 0; r < this.size; r++) swap(this.row(r), column, this.row(r), other);
    }
  }

  private choosePivot(column: i32): void {
    let best = column;
    for (let r = column + 1; r < this.size; r++) {
      if (abs(this.row(r).at(column)) > abs(this.row(best).at(column))) best = r;
    }
    this.pivotRows[column] = best;
    if (best == column) return;
    this.sign = -this.sign;
    for (let k = 0; k < this.size; k++) swap(this.row(best), k, this.row(column), k);
  }

  private eliminate(column: i32): void {
    const pivotRow = this.row(column);
    const pivot = copysign(max(abs(pivotRow.at(column)), SMALLEST_PIVOT), pivotRow.at(column));
    if (pivot < 0) this.sign = -this.sign;
    this.logAbs += Math.log(abs(pivot));
    pivotRow.set(column, 1);
    const reciprocal = 1 / pivot;
    for (let k = 0; k < this.size; k++) pivotRow.set(k, pivotRow.at(k) * reciprocal);
    const source = changetype<usize>(pivotRow);
    const bytes = <usize>this.stride * 8;
    for (let r = 0; r < this.size; r++) {
      if (r == column) continue;
      const row = this.row(r);
      const factor = row.at(column);
      const factors = f64x2.splat(factor);
      const target = changetype<usize>(row);
      for (let k: usize = 0; k < bytes; k += 32) {
        v128.store(target + k, f64x2.sub(v128.load(target + k), f64x2.mul(factors, v128.load(source + k))));
        v128.store(target + k, f64x2.sub(v128.load(target + k, 16), f64x2.mul(factors, v128.load(source + k, 16))), 16);
      }
      row.set(column, -factor * reciprocal);
    }
  }
}

function swap(first: Doubles, i: i32, second: Doubles, j: i32): void {
  const kept = first.at(i);
  first.set(i, second.at(j));
  second.set(j, kept);
}
