import { Complex } from "./complex";
import { GaussJordan } from "./gauss-jordan";
import { Vectors, vectorsFor } from "./memory";
import { Simd } from "./simd";

/**
 * What `Inverse` is to a real matrix, for a complex one. It holds the conjugate, M = B*, so that the real part of a
 * ratio is a plain product of lanes. A ratio is given and taken as its modulus, and the phase stays here.
 *
 * Rows lie in pairs, a vector of one and then of the other, so that both share their loads.
 */
@final
export class ComplexInverse {
  /** Of det A. */
  phase: v128 = Complex.of(1, 0);
  /** The conjugate of the last ratio. */
  private ratio: v128 = Complex.of(1, 0);
  /** In a row; as many as there are pairs of rows. */
  private readonly vectors: i32 = max(vectorsFor(2 * this.size), 1);
  private readonly entries: Vectors = Vectors.create(2 * this.vectors * this.vectors);
  /** A vector for each pair of rows. */
  private readonly factors: Vectors = Vectors.create(this.vectors);
  /** Four for each vector of a row: the pending row and i times it, then the new values and i times them. */
  private readonly operands: Vectors = Vectors.create(4 * this.vectors);
  private readonly asked: Vectors = Vectors.create(this.vectors);

  constructor(private readonly size: i32) {}

  /** Its vectors lie two apart. */
  @inline private rowOf(row: i32): Vectors {
    return this.entries.from((row & ~1) * this.vectors + (row & 1));
  }

  /** Entries less a complex multiple of the pending row's. */
  @inline private static updated(entries: v128, real: v128, imaginary: v128, pending: v128, turned: v128): v128 {
    return f32x4.sub(entries, Simd.mulAdd(real, pending, f32x4.mul(imaginary, turned)));
  }

  /** Takes over the inverse of Aᵀ. */
  copy(inverted: GaussJordan): void {
    for (let i = 0; i < this.size; i++) {
      const row = inverted.row(i);
      for (let k = 0; k < 2 * this.size; k++)
        this.rowOf(i).setLane<f32>(8 * (k >> 2) + (k & 3), <f32>(k & 1 ? -row.at(k) : row.at(k)));
    }
    this.factors.clear(this.vectors);
    this.phase = inverted.phase;
  }

  /** Row M[row], which holds until the next is asked for. */
  @inline ask(row: i32): Vectors {
    const real = this.factors.splat(2 * row);
    const imaginary = this.factors.splat(2 * row + 1);
    const entries = this.rowOf(row);
    const operands = this.operands;
    const asked = this.asked;
    const vectors = this.vectors;
    let k = 0;
    do
      asked.set(
        k,
        ComplexInverse.updated(entries.at(2 * k), real, imaginary, operands.at(4 * k), operands.at(4 * k + 1)),
      );
    while (++k < vectors);
    return asked;
  }

  /** −Σ_j M[j]: the row that answers for taking the same values from every row of A. */
  askForAll(): Vectors {
    const vectors = this.vectors;
    let factor = f32x4.splat(0);
    for (let pair = 0; pair < vectors; pair++) factor = f32x4.add(factor, this.factors.at(pair));
    factor = f32x4.add(factor, f64x2.shuffle(factor, factor, 1, 0));
    for (let k = 0; k < vectors; k++) {
      let sum = Complex.multiply(this.operands.at(4 * k), factor);
      let rows = this.entries.from(2 * k);
      for (let pair = 0; pair < vectors; pair++, rows = rows.from(2 * vectors))
        sum = f32x4.sub(sum, f32x4.add(rows.at(0), rows.at(1)));
      this.asked.set(k, sum);
    }
    return this.asked;
  }

  /** |det A′ / det A|, where A′ has a new row. */
  @inline rowRatio(row: i32, values: Vectors): f32 {
    return this.modulusOf(this.ask(row), values, 0);
  }

  /** The same, where A′ has the values taken from every row. */
  @inline ratioForAll(values: Vectors): f32 {
    return this.modulusOf(this.askForAll(), values, 1);
  }

  @inline private modulusOf(asked: Vectors, values: Vectors, offset: f32): f32 {
    const vectors = this.vectors;
    let real = f32x4(offset, 0, 0, 0);
    let crossed = f32x4.splat(0);
    let k = 0;
    do {
      const value = values.at(k);
      real = Simd.mulAdd(asked.at(k), value, real);
      crossed = Simd.mulAdd(asked.at(k), f32x4.shuffle(value, value, 1, 0, 3, 2), crossed);
    } while (++k < vectors);
    const imaginary = f32x4.neg(Complex.conjugate(crossed));
    return Complex.modulus((this.ratio = Simd.sums(real, imaginary, real, imaginary)));
  }

  /** Of the last ratio. */
  ratioPhase(): v128 {
    return Simd.scale(Complex.conjugate(this.ratio), 1 / max<f32>(Complex.modulus(this.ratio), 1e-30));
  }

  /** The update for new values in the row last asked about. */
  @inline replaceRow(row: i32, values: Vectors, modulus: f32): void {
    this.update(values, modulus);
    const factor = f32x4.sub(Complex.of(1, 0), this.reciprocal(modulus));
    v128.store64_lane(changetype<usize>(this.factors) + row * 8, factor, 0);
  }

  @inline private reciprocal(modulus: f32): v128 {
    return Simd.scale(Complex.conjugate(this.ratio), 1 / (modulus * modulus));
  }

  /** Sherman and Morrison's formula, which is left pending. */
  update(values: Vectors, modulus: f32): void {
    const vectors = this.vectors;
    const operands = this.operands;
    const end = operands.from(4 * vectors);
    for (let k = 0; k < vectors; k++) {
      operands.set(4 * k + 2, values.at(k));
      operands.set(4 * k + 3, Complex.timesI(values.at(k)));
    }
    let rows = this.entries;
    let factors = this.factors;
    const lastFactors = factors.from(vectors);
    do {
      const firstReal = factors.splat(0);
      const firstImaginary = factors.splat(1);
      const secondReal = factors.splat(2);
      const secondImaginary = factors.splat(3);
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
      factors.set(0, Simd.sums(a, b, c, d));
    } while ((factors = factors.from(1)) != lastFactors);
    const reciprocal = this.reciprocal(modulus);
    for (let k = 0; k < vectors; k++) {
      this.factors.set(k, Complex.multiply(reciprocal, this.factors.at(k)));
      operands.set(4 * k, this.asked.at(k));
      operands.set(4 * k + 1, Complex.timesI(this.asked.at(k)));
    }
    this.phase = Complex.multiply(this.phase, Simd.scale(reciprocal, modulus));
  }

  /** Follows an exchange of two rows of A. */
  swapRows(first: i32, second: i32): void {
    for (let k = 0; k < this.vectors; k++) {
      const kept = this.rowOf(first).at(2 * k);
      this.rowOf(first).set(2 * k, this.rowOf(second).at(2 * k));
      this.rowOf(second).set(2 * k, kept);
    }
    for (let part = 0; part < 2; part++) {
      const kept = this.factors.lane<f32>(2 * first + part);
      this.factors.setLane<f32>(2 * first + part, this.factors.lane<f32>(2 * second + part));
      this.factors.setLane<f32>(2 * second + part, kept);
    }
  }
}
