import { GaussJordan, SMALLEST_PIVOT } from "./gauss-jordan";
import { allocate, TILE, Vectors, vectorsFor } from "./memory";
import { Simd } from "./simd";

/**
 * The transposed inverse B of a matrix A, in single precision: Σ_k B[i][k] A[j][k] = δ_ij.
 * Its padding is zero, so what lies in the padding of a new row or column does not matter.
 *
 * The last update is left pending, B[j] = tiles[j] − factors[j] × pending, and is carried out in the
 * pass that prepares the next one. That reads the matrix once per update instead of twice.
 *
 * A vector holds 2 × 2 entries, and a tile two columns of a band of eight rows. A Slater matrix less
 * its anchor has an even size, so no lane is idle, and a row's sum lies in two lanes instead of four.
 */
@final
export class Inverse {
  /** In a row. */
  private readonly vectors: i32 = max(vectorsFor(this.size), 1);
  private readonly bandBytes: usize = TILE * (2 * this.vectors);
  private readonly tiles: usize = allocate(this.bandBytes * ((this.vectors + 1) >> 1));
  /** Two lanes per row, both the same. */
  private readonly factors: Vectors = Vectors.create(4 * ((this.vectors + 1) >> 1));
  private pending: Vectors = Vectors.create(this.vectors);
  /** The row of B that was last asked for. */
  private asked: Vectors = Vectors.create(this.vectors);

  constructor(private readonly size: i32) {}

  @inline private rowAddress(row: i32): usize {
    return this.tiles + this.bandBytes * (row >> 3) + (row & 7) * 8;
  }

  @inline private entry(row: i32, column: i32): usize {
    return this.rowAddress(row) + TILE * (column >> 1) + (column & 1) * 4;
  }

  /** Four entries of a row, from two tiles. */
  @inline private static four(address: usize): v128 {
    return v128.load64_lane(address, v128.load64_zero(address), 1, TILE);
  }

  @inline factor(row: i32): f32 {
    return this.factors.lane<f32>(2 * row);
  }

  @inline private setFactor(row: i32, factor: f32): void {
    v128.store64_lane(changetype<usize>(this.factors) + row * 8, f32x4.splat(factor), 0);
  }

  /** Four entries of a row, from column 4 × vector on. */
  @inline at(row: i32, vector: i32): v128 {
    return f32x4.sub(Inverse.four(this.entry(row, 4 * vector)), Simd.scale(this.pending.at(vector), this.factor(row)));
  }

  /** Takes over the inverse of Aᵀ. */
  copy(inverted: GaussJordan): void {
    for (let i = 0; i < this.size; i++) {
      const row = inverted.row(i);
      for (let k = 0; k < this.size; k++) store<f32>(this.entry(i, k), <f32>row.at(k));
      this.setFactor(i, 0);
    }
  }

  setToUnit(): void {
    const bands = (this.vectors + 1) >> 1;
    memory.fill(this.tiles, 0, this.bandBytes * bands);
    this.factors.clear(4 * bands);
    this.pending.clear(this.vectors);
    for (let i = 0; i < this.size; i++) store<f32>(this.entry(i, i), 1);
  }

  /** An `update` with the ratio 1 leaves each row's ratio as its factor. This makes it replace one row, and returns that one's. */
  pivotOn(row: i32): f32 {
    const ratio = copysign<f32>(max<f32>(abs(this.factor(row)), SMALLEST_PIVOT), this.factor(row));
    const reciprocal: f32 = 1 / ratio;
    const factors = this.factors;
    const pending = this.pending;
    for (let k = 0; k < this.vectors; k++) {
      pending.set(k, Inverse.four(this.entry(row, 4 * k)));
      factors.set(2 * k, Simd.scale(factors.at(2 * k), reciprocal));
      factors.set(2 * k + 1, Simd.scale(factors.at(2 * k + 1), reciprocal));
    }
    this.setFactor(row, 1 - reciprocal);
    return ratio;
  }

  /** det A′ / det A, where A′ has a new row. */
  @inline rowRatio(row: i32, values: Vectors): f32 {
    const factor = f32x4.splat(this.factor(row));
    const pending = changetype<usize>(this.pending);
    const asked = changetype<usize>(this.asked);
    const tiles = this.rowAddress(row);
    let sum = f32x4.splat(0);
    const bytes = <usize>this.vectors * 16;
    let k: usize = 0;
    do {
      const entries = f32x4.sub(Inverse.four(tiles + k * 8), f32x4.mul(factor, v128.load(pending + k)));
      v128.store(asked + k, entries);
      sum = Simd.mulAdd(entries, v128.load(changetype<usize>(values) + k), sum);
    } while ((k += 16) < bytes);
    return Simd.sum(sum);
  }

  /** Row B[row], which holds until the next is asked for. */
  @inline ask(row: i32): Vectors {
    // Any values will do, since the ratio is dropped.
    this.rowRatio(row, this.pending);
    return this.asked;
  }

  /** The sum of a tile's four vectors, or of a band's factors. */
  @inline private static fold(address: usize): v128 {
    return f32x4.add(
      f32x4.add(v128.load(address, 0), v128.load(address, 16)),
      f32x4.add(v128.load(address, 32), v128.load(address, 48)),
    );
  }

  /** −Σ_j B[j]: the row of B that answers for taking the same values from every row of A. */
  askForAll(): Vectors {
    const bandBytes = this.bandBytes;
    const bands = (this.vectors + 1) >> 1;
    const end = this.tiles + bandBytes * bands;
    let factors = f32x4.splat(0);
    let band = 0;
    do factors = f32x4.add(factors, Inverse.fold(changetype<usize>(this.factors.from(4 * band))));
    while (++band < bands);
    const factor = f32x4.splat(Simd.sum(factors) / 2);
    let k = 0;
    do {
      let left = f32x4.splat(0);
      let right = left;
      let tile = this.tiles + 2 * TILE * k;
      do {
        left = f32x4.add(left, Inverse.fold(tile));
        right = f32x4.add(right, Inverse.fold(tile + TILE));
      } while ((tile += bandBytes) < end);
      const sum = f32x4.add(f64x2.shuffle(left, right, 0, 2), f64x2.shuffle(left, right, 1, 3));
      this.asked.set(k, f32x4.sub(f32x4.mul(factor, this.pending.at(k)), sum));
    } while (++k < this.vectors);
    return this.asked;
  }

  /** det A′ / det A, where A′ has the values taken from every row. */
  @inline ratioForAll(values: Vectors): f32 {
    return this.askForAll().dot(values, this.vectors) + 1;
  }

  /** The update for new values in the row last asked about. */
  @inline replaceRow(row: i32, values: Vectors, ratio: f32): void {
    this.update(values, ratio);
    this.setFactor(row, <f32>1 - <f32>1 / ratio);
  }

  /** Sherman and Morrison's formula: B[j] −= (B[j] · values) asked / ratio. */
  update(values: Vectors, ratio: f32): void {
    const pending = this.pending;
    const bytes = <usize>((this.size + 1) >> 1) * 8;
    const reciprocal = f32x4.splat(1 / ratio);
    let factors = changetype<usize>(this.factors);
    const end = factors + 2 * bytes;
    let band = this.tiles;
    for (; factors + TILE <= end; factors += TILE, band += this.bandBytes) {
      const first = v128.load(factors, 0);
      const second = v128.load(factors, 16);
      const third = v128.load(factors, 32);
      const fourth = v128.load(factors, 48);
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      let tile = band;
      let k: usize = 0;
      do {
        const old = v128.load64_splat(changetype<usize>(pending) + k);
        // V8 keeps this order, and each store beside its load is 3% faster than all four together.
        const rowsA = f32x4.sub(v128.load(tile, 0), f32x4.mul(first, old));
        v128.store(tile, rowsA, 0);
        const rowsB = f32x4.sub(v128.load(tile, 16), f32x4.mul(second, old));
        v128.store(tile, rowsB, 16);
        const rowsC = f32x4.sub(v128.load(tile, 32), f32x4.mul(third, old));
        v128.store(tile, rowsC, 32);
        const rowsD = f32x4.sub(v128.load(tile, 48), f32x4.mul(fourth, old));
        v128.store(tile, rowsD, 48);
        const value = v128.load64_splat(changetype<usize>(values) + k);
        a = Simd.mulAdd(rowsA, value, a);
        b = Simd.mulAdd(rowsB, value, b);
        c = Simd.mulAdd(rowsC, value, c);
        d = Simd.mulAdd(rowsD, value, d);
        tile += TILE;
      } while ((k += 8) < bytes);
      v128.store(factors, Inverse.toFactors(a, reciprocal), 0);
      v128.store(factors, Inverse.toFactors(b, reciprocal), 16);
      v128.store(factors, Inverse.toFactors(c, reciprocal), 32);
      v128.store(factors, Inverse.toFactors(d, reciprocal), 48);
    }
    // The rows that fill no band, two at a time.
    for (; factors < end; factors += 16, band += 16) {
      const factor = v128.load(factors);
      let sum = f32x4.splat(0);
      let tile = band;
      let k: usize = 0;
      do {
        const rows = f32x4.sub(v128.load(tile), f32x4.mul(factor, v128.load64_splat(changetype<usize>(pending) + k)));
        v128.store(tile, rows);
        sum = Simd.mulAdd(rows, v128.load64_splat(changetype<usize>(values) + k), sum);
        tile += TILE;
      } while ((k += 8) < bytes);
      v128.store(factors, Inverse.toFactors(sum, reciprocal));
    }
    this.pending = this.asked;
    this.asked = pending;
  }

  @inline private static toFactors(sums: v128, reciprocal: v128): v128 {
    return f32x4.mul(f32x4.add(sums, f32x4.shuffle(sums, sums, 1, 0, 3, 2)), reciprocal);
  }

  @inline private entryAt(row: i32, column: i32): f32 {
    return load<f32>(this.entry(row, column)) - this.factor(row) * this.pending.lane<f32>(column);
  }

  /** det A′ / det A, where A′ has a new column. */
  columnRatio(column: i32, values: Vectors): f32 {
    let sum: f32 = 0;
    for (let j = 0; j < this.size; j++) sum += this.entryAt(j, column) * values.lane<f32>(j);
    return sum;
  }

  /** The update for a new column c: B[j] −= B[j][c] (Σ_i values[i] B[i] − e_c) / ratio. */
  replaceColumn(column: i32, values: Vectors, ratio: f32): void {
    const mixed = this.asked;
    mixed.clear(this.vectors);
    for (let j = 0; j < this.size; j++) {
      for (let k = 0; k < this.vectors; k++) {
        const entries = this.at(j, k);
        v128.store64_lane(this.entry(j, 4 * k), entries, 0);
        v128.store64_lane(this.entry(j, 4 * k), entries, 1, TILE);
        mixed.add(k, Simd.scale(entries, values.lane<f32>(j)));
      }
      this.setFactor(j, load<f32>(this.entry(j, column)) / ratio);
    }
    mixed.setLane<f32>(column, ratio - 1);
    this.asked = this.pending;
    this.pending = mixed;
  }

  /** Follows an exchange of two rows of A. */
  swapRows(first: i32, second: i32): void {
    for (let k = 0; k < this.size; k += 2) {
      const kept = load<u64>(this.entry(first, k));
      store<u64>(this.entry(first, k), load<u64>(this.entry(second, k)));
      store<u64>(this.entry(second, k), kept);
    }
    const factor = this.factor(first);
    this.setFactor(first, this.factor(second));
    this.setFactor(second, factor);
  }
}
