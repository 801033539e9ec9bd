// Keeps the inverse of a complex matrix up to date as its rows are replaced.
import { Complex } from "./complex";
import { GaussJordan } from "./gauss-jordan";
import { Vectors, vectorsFor } from "./memory";
import { Simd } from "./simd";

/**
 * This is the complex counterpart of `Inverse`, with the same pending update. It holds M = B*, the conjugate of the
 * transposed inverse, so that the real part of a ratio is a plain dot product. Callers pass and receive only the
 * modulus of a ratio, and its phase is kept here.
 *
 * Rows are stored in pairs, alternating vector by vector, so that both rows share their loads.
 */
@final
export class ComplexInverse {
  /** This is the phase of det A. */
  phase: v128 = Complex.of(1, 0);
  /** This is the conjugate of the last ratio. */
  private ratio: v128 = Complex.of(1, 0);
  /** This counts the vectors in a row, and also the pairs of rows. */
  private readonly vectors: i32 = max(vectorsFor(2 * this.size), 1);
  private readonly entries: Vectors = Vectors.create(2 * this.vectors * this.vectors);
  /** One vector holds the complex multipliers of the pending update for each pair of rows. */
  private readonly multipliers: Vectors = Vectors.create(this.vectors);
  /** Four vectors belong to each vector of a row: the pending row, i times it, the new values, and i times them. */
  private readonly operands: Vectors = Vectors.create(4 * this.vectors);
  private readonly loadedRow: Vectors = Vectors.create(this.vectors);

  constructor(private readonly size: i32) {}

  /** Returns the start of a row, whose vectors lie two apart. */
  @inline private rowOf(row: i32): Vectors {
    return this.entries.from((row & ~1) * this.vectors + (row & 1));
  }

  /** Returns entries minus a complex multiple of the pending row. `turned` is i times that row. */
  @inline private static updated(entries: v128, real: v128, imaginary: v128, pending: v128, turned: v128): v128 {
    return f32x4.sub(entries, Simd.mulAdd(real, pending, f32x4.mul(imaginary, turned)));
  }

  /** Sets M from a workspace in which Aᵀ has been inverted. */
  copy(inverted: GaussJordan): void {
    for (let i = 0; i < this.size; i++) {
      const row = inverted.row(i);
      for (let k = 0; k < 2 * this.size; k++)
        this.rowOf(i).setLane<f32>(8 * (k >> 2) + (k & 3), <f32>(k & 1 ? -row.at(k) : row.at(k)));
    }
    this.multipliers.clear(this.vectors);
    this.phase = inverted.phase;
  }

  /** Returns the row M[row], which stays valid until another is loaded. */
  @inline loadRow(row: i32): Vectors {
    const real = this.multipliers.splat(2 * row);
    const imaginary = this.multipliers.splat(2 * row + 1);
    const entries = this.rowOf(row);
    const operands = this.operands;
    const loadedRow = this.loadedRow;
    const vectors = this.vectors;
    let k = 0;
    do
      loadedRow.set(
        k,
        ComplexInverse.updated(entries.at(2 * k), real, imaginary, operands.at(4 * k), operands.at(4 * k + 1)),
      );
    while (++k < vectors);
    return loadedRow;
  }

  /** Returns −Σ_j M[j], which acts as the row of M for a change that subtracts the same values from every row of A. */
  loadAnchorRow(): Vectors {
    const vectors = this.vectors;
    let multiplier = f32x4.splat(0);
    for (let pair = 0; pair < vectors; pair++) multiplier = f32x4.add(multiplier, this.multipliers.at(pair));
    multiplier = f32x4.add(multiplier, f64x2.shuffle(multiplier, multiplier, 1, 0));
    for (let k = 0; k < vectors; k++) {
      let sum = Complex.multiply(this.operands.at(4 * k), multiplier);
      let rows = this.entries.from(2 * k);
      for (let pair = 0; pair < vectors; pair++, rows = rows.from(2 * vectors))
        sum = f32x4.sub(sum, f32x4.add(rows.at(0), rows.at(1)));
      this.loadedRow.set(k, sum);
    }
    return this.loadedRow;
  }

  /** Returns |det A′ / det A|, where A′ has new values in one row. */
  @inline rowRatio(row: i32, values: Vectors): f32 {
    return this.modulusOf(this.loadRow(row), values, 0);
  }

  /** Returns |det A′ / det A|, where A′ has the same values subtracted from every row. */
  @inline anchorRatio(values: Vectors): f32 {
    return this.modulusOf(this.loadAnchorRow(), values, 1);
  }

  @inline private modulusOf(loadedRow: Vectors, values: Vectors, offset: f32): f32 {
    const vectors = this.vectors;
    let real = f32x4(offset, 0, 0, 0);
    let crossed = f32x4.splat(0);
    let k = 0;
    do {
      const value = values.at(k);
      real = Simd.mulAdd(loadedRow.at(k), value, real);
      crossed = Simd.mulAdd(loadedRow.at(k), f32x4.shuffle(value, value, 1, 0, 3, 2), crossed);
    } while (++k < vectors);
    const imaginary = f32x4.neg(Complex.conjugate(crossed));
    return Complex.modulus((this.ratio = Simd.sums(real, imaginary, real, imaginary)));
  }

  /** Returns the phase of the last ratio. */
  ratioPhase(): v128 {
    return Simd.scale(Complex.conjugate(this.ratio), 1 / max<f32>(Complex.modulus(this.ratio), 1e-30));
  }

  /** Updates M for new values in the row whose ratio was computed last. */
  @inline replaceRow(row: i32, values: Vectors, modulus: f32): void {
    this.update(values, modulus);
    const multiplier = f32x4.sub(Complex.of(1, 0), this.reciprocal(modulus));
    v128.store64_lane(changetype<usize>(this.multipliers) + row * 8, multiplier, 0);
  }

  @inline private reciprocal(modulus: f32): v128 {
    return Simd.scale(Complex.conjugate(this.ratio), 1 / (modulus * modulus));
  }

  /** Applies Sherman and Morrison's formula, and leaves it pending. */
  update(values: Vectors, modulus: f32): void {
    const vectors = this.vectors;
    const operands = this.operands;
    const end = operands.from(4 * vectors);
    for (let k = 0; k < vectors; k++) {
      operands.set(4 * k + 2, values.at(k));
      operands.set(4 * k + 3, Complex.timesI(values.at(k)));
    }
    let rows = this.entries;
    let multipliers = this.multipliers;
    const multipliersEnd = multipliers.from(vectors);
    do {
      const firstReal = multipliers.splat(0);
      const firstImaginary = multipliers.splat(1);
      const secondReal = multipliers.splat(2);
      const secondImaginary = multipliers.splat(3);
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      let operand = operands;
      do {
        const pending = operand.at(0);
        const turned = operand.at(1);
        const first = ComplexInverse.updated(rows.at(0), firstReal, firstImaginary, pending, turned);
        rows.set(0, first);
        const second = ComplexInverse.updated(rows.at(1), secondReal, secondImaginary, pending, turned);
        rows.set(1, second);
        const value = operand.at(2);
        a = Simd.mulAdd(first, value, a);
        c = Simd.mulAdd(second, value, c);
        const turnedValue = operand.at(3);
        b = Simd.mulAdd(first, turnedValue, b);
        d = Simd.mulAdd(second, turnedValue, d);
        rows = rows.from(2);
      } while ((operand = operand.from(4)) != end);
      multipliers.set(0, Simd.sums(a, b, c, d));
    } while ((multipliers = multipliers.from(1)) != multipliersEnd);
    const reciprocal = this.reciprocal(modulus);
    for (let k = 0; k < vectors; k++) {
      this.multipliers.set(k, Complex.multiply(reciprocal, this.multipliers.at(k)));
      operands.set(4 * k, this.loadedRow.at(k));
      operands.set(4 * k + 1, Complex.timesI(this.loadedRow.at(k)));
    }
    this.phase = Complex.multiply(this.phase, Simd.scale(reciprocal, modulus));
  }

  /** Updates M for an exchange of two rows of A. */
  swapRows(first: i32, second: i32): void {
    for (let k = 0; k < this.vectors; k++) {
      const kept = this.rowOf(first).at(2 * k);
      this.rowOf(first).set(2 * k, this.rowOf(second).at(2 * k));
      this.rowOf(second).set(2 * k, kept);
    }
    for (let part = 0; part < 2; part++) {
      const kept = this.multipliers.lane<f32>(2 * first + part);
      this.multipliers.setLane<f32>(2 * first + part, this.multipliers.lane<f32>(2 * second + part));
      this.multipliers.setLane<f32>(2 * second + part, kept);
    }
  }
}
