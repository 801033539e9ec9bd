// The derivatives of the backflow coordinates by the positions.
import { Groups, PairField, Partner } from "../cell/pair-field";
import { Particles } from "../cell/particles";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";

/**
 * The symmetric matrix A = ∂x/∂r, for x_i = r_i + Σ_j η(r_ij) (r_i − r_j). It is kept in panels, one for each group of
 * four x_j: a panel has a row of their three axes for each coordinate of r.
 */
@final
export class BackflowJacobian {
  private readonly count: i32 = this.particles.count;
  /** The vectors in a panel. */
  private readonly size: i32 = 9 * this.count;
  private readonly panels: Vectors = Vectors.create(this.size * this.particles.vectors);
  /** Σ_k ∇_k² x_i, in Å⁻¹. */
  readonly laplacians: Vectors = Vectors.create(this.count);
  /** The last block of AᵀA that was asked for. */
  readonly block: Vectors = Vectors.create(9);

  constructor(
    private readonly terms: PairField,
    private readonly particles: Particles,
  ) {}

  @inline private panel(group: i32): Vectors {
    return this.panels.from(group * this.size);
  }

  update(): void {
    for (let i = 0; i < this.count; i++) this.fillRows(i);
  }

  private fillRows(i: i32): void {
    const zero = f32x4.splat(0);
    let partner = this.terms.rowOf(i);
    let bendX = zero;
    let bendY = zero;
    let bendZ = zero;
    let xx = zero;
    let yy = zero;
    let zz = zero;
    let xy = zero;
    let yz = zero;
    let zx = zero;
    for (let k = 0; k < this.particles.vectors; k++, partner = partner.from(Partner.Size)) {
      const x = partner.at(Partner.X);
      const y = partner.at(Partner.Y);
      const z = partner.at(Partner.Z);
      const xi = f32x4.sub(zero, partner.at(Partner.Xi));
      const eta = f32x4.sub(zero, partner.at(Partner.Eta));
      const rows = this.panel(k).from(9 * i);
      xx = BackflowJacobian.put(rows, 0, 0, Simd.mulAdd(f32x4.mul(eta, x), x, xi), xx);
      yy = BackflowJacobian.put(rows, 1, 1, Simd.mulAdd(f32x4.mul(eta, y), y, xi), yy);
      zz = BackflowJacobian.put(rows, 2, 2, Simd.mulAdd(f32x4.mul(eta, z), z, xi), zz);
      xy = BackflowJacobian.put(rows, 0, 1, f32x4.mul(f32x4.mul(eta, x), y), xy);
      yz = BackflowJacobian.put(rows, 1, 2, f32x4.mul(f32x4.mul(eta, y), z), yz);
      zx = BackflowJacobian.put(rows, 2, 0, f32x4.mul(f32x4.mul(eta, z), x), zx);
      bendX = Simd.mulAdd(partner.at(Partner.Bend), x, bendX);
      bendY = Simd.mulAdd(partner.at(Partner.Bend), y, bendY);
      bendZ = Simd.mulAdd(partner.at(Partner.Bend), z, bendZ);
    }
    // Moving all particles alike moves x_i alike, so its own block takes up the rest.
    const rows = this.panel(i >> 2).from(9 * i);
    const own = Groups.only(i, i >> 2);
    BackflowJacobian.mend(rows, 0, 0, own, 1 - Simd.sum(xx));
    BackflowJacobian.mend(rows, 1, 1, own, 1 - Simd.sum(yy));
    BackflowJacobian.mend(rows, 2, 2, own, 1 - Simd.sum(zz));
    BackflowJacobian.mend(rows, 0, 1, own, -Simd.sum(xy));
    BackflowJacobian.mend(rows, 1, 2, own, -Simd.sum(yz));
    BackflowJacobian.mend(rows, 2, 0, own, -Simd.sum(zx));
    this.laplacians.set(i, Simd.scale(Simd.sums(bendX, bendY, bendZ, zero), <f32>(2 / this.particles.cell.unit)));
  }

  /** Writes two entries of four symmetric blocks, and returns their running sum. */
  @inline private static put(rows: Vectors, a: i32, b: i32, entries: v128, sum: v128): v128 {
    rows.set(3 * a + b, entries);
    if (a != b) rows.set(3 * b + a, entries);
    return f32x4.add(sum, entries);
  }

  @inline private static mend(rows: Vectors, a: i32, b: i32, lane: v128, entry: f32): void {
    BackflowJacobian.put(rows, a, b, v128.bitselect(f32x4.splat(entry), rows.at(3 * a + b), lane), lane);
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
    const end = row.from(this.size);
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
