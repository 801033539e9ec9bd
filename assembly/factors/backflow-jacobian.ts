// The derivatives of the backflow coordinates by the positions.
import { PairField } from "../cell/pair-field";
import { Particles } from "../cell/particles";
import { Vectors, vectorsFor } from "../math/memory";
import { Simd } from "../math/simd";

/**
 * The symmetric matrix A = ∂x/∂r, for x_i = r_i + Σ_j η(r_ij) (r_i − r_j). It is kept in panels, one for each group of
 * four x_j: a panel has a row of their three axes for each coordinate of r.
 */
@final
export class BackflowJacobian {
  private readonly count: i32 = this.particles.count;
  /** The vectors in a panel. The rows beyond the last particle's are zeros. */
  private readonly size: i32 = 36 * this.particles.vectors;
  private readonly panels: Vectors = Vectors.create(this.size * this.particles.vectors);
  /** The last block of AᵀA that was asked for. */
  readonly block: Vectors = Vectors.create(9);

  constructor(
    private readonly terms: PairField,
    private readonly particles: Particles,
  ) {}

  @inline private panel(group: i32): Vectors {
    return this.panels.from(group * this.size);
  }

  /** The particles' pairs must be up to date. */
  update(): void {
    this.terms.tabulate();
    for (let i = 1, first = 1; i < this.count; first += vectorsFor(i++)) this.fillRows(i, first);
    for (let group = 0; group < this.particles.vectors; group++) this.mirror(group);
    for (let i = 0; i < this.count; i++) this.fillOwnBlock(i);
  }

  /** The blocks of particle i with those before it, whose row in the pairs' table starts at `first`. */
  private fillRows(i: i32, first: i32): void {
    const terms = this.terms;
    for (let k = 0; 4 * k < i; k++) {
      const x = terms.separation(i, k, 0);
      const y = terms.separation(i, k, 1);
      const z = terms.separation(i, k, 2);
      const xi = f32x4.neg(terms.xis.at(first + k));
      const eta = f32x4.neg(terms.etas.at(first + k));
      const rows = this.panel(k).from(9 * i);
      BackflowJacobian.put(rows, 0, 0, Simd.mulAdd(f32x4.mul(eta, x), x, xi));
      BackflowJacobian.put(rows, 1, 1, Simd.mulAdd(f32x4.mul(eta, y), y, xi));
      BackflowJacobian.put(rows, 2, 2, Simd.mulAdd(f32x4.mul(eta, z), z, xi));
      BackflowJacobian.put(rows, 0, 1, f32x4.mul(f32x4.mul(eta, x), y));
      BackflowJacobian.put(rows, 1, 2, f32x4.mul(f32x4.mul(eta, y), z));
      BackflowJacobian.put(rows, 2, 0, f32x4.mul(f32x4.mul(eta, z), x));
    }
  }

  @inline private static put(rows: Vectors, a: i32, b: i32, entries: v128): void {
    rows.set(3 * a + b, entries);
    if (a != b) rows.set(3 * b + a, entries);
  }

  /** Fills a panel's rows for the particles before each of its own, by symmetry. */
  private mirror(group: i32): void {
    for (let k = 0; k <= group; k++) {
      let from = this.panel(k).from(36 * group);
      let to = this.panel(group).from(36 * k);
      for (let entry = 0; entry < 9; entry++, from = from.from(1), to = to.from(1)) {
        const a = k < group ? from.at(0) : f32x4.splat(0);
        const b = from.at(9);
        const c = from.at(18);
        const d = from.at(27);
        // Within a group the rows already have their earlier half.
        const kept = i32x4.splat(k < group ? 0 : -1);
        to.set(0, Simd.lanesOf(a, b, c, d, 0));
        to.set(9, f32x4.add(Simd.lanesOf(a, b, c, d, 1), v128.and(b, kept)));
        to.set(18, f32x4.add(Simd.lanesOf(a, b, c, d, 2), v128.and(c, kept)));
        to.set(27, f32x4.add(Simd.lanesOf(a, b, c, d, 3), v128.and(d, kept)));
      }
    }
  }

  /** Moving all particles alike moves x_i alike, so its own block takes up the rest of its rows. */
  private fillOwnBlock(i: i32): void {
    const own = this.panel(i >> 2).from(9 * i);
    for (let entry = 0; entry < 9; entry++) {
      let sum = f32x4.splat(0);
      for (let k = 0; k < this.particles.vectors; k++) sum = f32x4.add(sum, this.panel(k).at(9 * i + entry));
      own.from(entry).setLane<f32>(i & 3, f32(entry % 4 == 0) - Simd.sum(sum));
    }
  }

  /** Σ_i g_i · Σ_k ∇_k² x_i, for `Groups` g, with lengths in Å. */
  bend(g: Vectors): f64 {
    const terms = this.terms;
    let sum = f32x4.splat(0);
    for (let i = 1, pair = 1; i < this.count; i++) {
      for (let k = 0; 4 * k < i; k++) sum = Simd.mulAdd(terms.bends.at(pair++), terms.along(g, i, k), sum);
    }
    return (2 * Simd.sum(sum)) / this.particles.cell.unit;
  }

  /** Writes the gradient by the positions, a vector each, of a function whose gradient by x is given as `Groups`. */
  pullBack(byX: Vectors, into: Vectors): void {
    for (let i = 0; i < this.count; i++) {
      let x = f32x4.splat(0);
      let y = x;
      let z = x;
      for (let k = 0; k < this.particles.vectors; k++) {
        const rows = this.panel(k).from(9 * i);
        x = f32x4.add(x, BackflowJacobian.dot(rows, byX.from(3 * k)));
        y = f32x4.add(y, BackflowJacobian.dot(rows.from(3), byX.from(3 * k)));
        z = f32x4.add(z, BackflowJacobian.dot(rows.from(6), byX.from(3 * k)));
      }
      into.set(i, Simd.sums(x, y, z, f32x4.splat(0)));
    }
  }

  @inline private static dot(a: Vectors, b: Vectors): v128 {
    return Simd.mulAdd(a.at(0), b.at(0), Simd.mulAdd(a.at(1), b.at(1), f32x4.mul(a.at(2), b.at(2))));
  }

  /** Fills `block` with ∇x_j^α · ∇x_k^β at 3α + β, for the four k of a group. */
  multiply(j: i32, group: i32): void {
    let own = changetype<usize>(this.panel(j >> 2)) + 4 * (j & 3);
    let row = this.panel(group);
    const end = row.from(9 * this.count);
    let xx = f32x4.splat(0);
    let xy = xx;
    let xz = xx;
    let yx = xx;
    let yy = xx;
    let yz = xx;
    let zx = xx;
    let zy = xx;
    let zz = xx;
    do {
      const x = row.at(0);
      const y = row.at(1);
      const z = row.at(2);
      let entry = v128.load32_splat(own);
      xx = Simd.mulAdd(entry, x, xx);
      xy = Simd.mulAdd(entry, y, xy);
      xz = Simd.mulAdd(entry, z, xz);
      entry = v128.load32_splat(own, 16);
      yx = Simd.mulAdd(entry, x, yx);
      yy = Simd.mulAdd(entry, y, yy);
      yz = Simd.mulAdd(entry, z, yz);
      entry = v128.load32_splat(own, 32);
      zx = Simd.mulAdd(entry, x, zx);
      zy = Simd.mulAdd(entry, y, zy);
      zz = Simd.mulAdd(entry, z, zz);
      own += 48;
    } while ((row = row.from(3)) != end);
    const block = this.block;
    block.set(0, xx);
    block.set(1, xy);
    block.set(2, xz);
    block.set(3, yx);
    block.set(4, yy);
    block.set(5, yz);
    block.set(6, zx);
    block.set(7, zy);
    block.set(8, zz);
  }
}
