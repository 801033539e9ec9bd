// The derivatives of the backflow coordinates by the positions.
import { PairField } from "../cell/pair-field";
import { Particles } from "../cell/particles";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";

/** Where a symmetric block has its entries, in bytes, and how many those are. */
const XX = 0;
const YY = 16;
const ZZ = 32;
const XY = 48;
const YZ = 64;
const ZX = 80;
const BLOCK = 96;

/**
 * The symmetric matrix A = ∂x/∂r, for x_i = r_i + Σ_j η(r_ij) (r_i − r_j), in 3 × 3 blocks that are symmetric too. It is
 * kept in panels, one for each group of four x_j: a panel has their blocks with each r_i, a lane each.
 */
@final
export class BackflowJacobian {
  private readonly count: i32 = this.particles.count;
  private readonly panelBytes: usize = BLOCK * this.count;
  private readonly panels: usize = changetype<usize>(
    Vectors.create((BLOCK / 16) * this.count * this.particles.vectors),
  );
  /** For each x_j: where a panel has the blocks of the r_i that move it, and how many those are. */
  private readonly movers: Vectors = Vectors.create(this.count * this.particles.vectors);
  private readonly moverCounts: Vectors = Vectors.create(this.particles.vectors);
  /** The last block of AᵀA that was asked for. */
  readonly block: Vectors = Vectors.create(9);

  constructor(
    private readonly terms: PairField,
    private readonly particles: Particles,
  ) {}

  /** The address of x_j's lane. */
  @inline private columnOf(j: i32): usize {
    return this.panels + this.panelBytes * (j >> 2) + 4 * (j & 3);
  }

  @inline private moversOf(j: i32): Vectors {
    return this.movers.from(j * this.particles.vectors);
  }

  /** After a `pullBack` of the terms, with Laplacians. */
  update(): void {
    const terms = this.terms;
    const pairs = terms.table.pairs;
    memory.fill(this.panels, 0, this.panelBytes * this.particles.vectors);
    this.moverCounts.clear(this.particles.vectors);
    for (let i = 0, pair = 0; i < this.count; i++) {
      this.put(i, i, f32x4.add(terms.diagonals.at(i), f32x4.splat(1)), terms.corners.at(i));
      for (const end = terms.table.endOf(i); pair < end; pair++) {
        const j = <i32>(pairs.partner(pair) >> 4);
        const d = f32x4.mul(pairs.steps(pair), terms.stretch);
        const scaled = f32x4.mul(terms.etas.splat(pair), d);
        const diagonal = f32x4.neg(PairField.diagonal(d, scaled, terms.xis.splat(pair)));
        const corner = f32x4.neg(PairField.corner(d, scaled));
        this.put(i, j, diagonal, corner);
        this.put(j, i, diagonal, corner);
      }
    }
  }

  /** ∂x_j/∂r_i */
  @inline private put(i: i32, j: i32, diagonal: v128, corner: v128): void {
    const block = this.columnOf(j) + BLOCK * i;
    const movers = this.moverCounts.lane<i32>(j);
    v128.store32_lane(block, diagonal, 0, XX);
    v128.store32_lane(block, diagonal, 1, YY);
    v128.store32_lane(block, diagonal, 2, ZZ);
    v128.store32_lane(block, corner, 0, XY);
    v128.store32_lane(block, corner, 1, YZ);
    v128.store32_lane(block, corner, 2, ZX);
    this.moversOf(j).setLane<i32>(movers, BLOCK * i);
    this.moverCounts.setLane<i32>(j, movers + 1);
  }

  /** Fills `block` with ∇x_j^α · ∇x_k^β at 3α + β, for the four k of a group. */
  multiply(j: i32, group: i32): void {
    const column = this.columnOf(j);
    const panel = this.columnOf(4 * group);
    const movers = this.moversOf(j);
    const count = this.moverCounts.lane<i32>(j);
    let xx = f32x4.splat(0);
    let xy = xx;
    let xz = xx;
    let yx = xx;
    let yy = xx;
    let yz = xx;
    let zx = xx;
    let zy = xx;
    let zz = xx;
    let k = 0;
    do {
      const own = column + movers.lane<usize>(k);
      const other = panel + movers.lane<usize>(k);
      let x = v128.load(other, XX);
      let y = v128.load(other, XY);
      let z = v128.load(other, ZX);
      let entry = v128.load32_splat(own, XX);
      xx = Simd.mulAdd(entry, x, xx);
      xy = Simd.mulAdd(entry, y, xy);
      xz = Simd.mulAdd(entry, z, xz);
      entry = v128.load32_splat(own, XY);
      yx = Simd.mulAdd(entry, x, yx);
      yy = Simd.mulAdd(entry, y, yy);
      yz = Simd.mulAdd(entry, z, yz);
      entry = v128.load32_splat(own, ZX);
      zx = Simd.mulAdd(entry, x, zx);
      zy = Simd.mulAdd(entry, y, zy);
      zz = Simd.mulAdd(entry, z, zz);
      x = v128.load(other, XY);
      y = v128.load(other, YY);
      z = v128.load(other, YZ);
      entry = v128.load32_splat(own, XY);
      xx = Simd.mulAdd(entry, x, xx);
      xy = Simd.mulAdd(entry, y, xy);
      xz = Simd.mulAdd(entry, z, xz);
      entry = v128.load32_splat(own, YY);
      yx = Simd.mulAdd(entry, x, yx);
      yy = Simd.mulAdd(entry, y, yy);
      yz = Simd.mulAdd(entry, z, yz);
      entry = v128.load32_splat(own, YZ);
      zx = Simd.mulAdd(entry, x, zx);
      zy = Simd.mulAdd(entry, y, zy);
      zz = Simd.mulAdd(entry, z, zz);
      x = v128.load(other, ZX);
      y = v128.load(other, YZ);
      z = v128.load(other, ZZ);
      entry = v128.load32_splat(own, ZX);
      xx = Simd.mulAdd(entry, x, xx);
      xy = Simd.mulAdd(entry, y, xy);
      xz = Simd.mulAdd(entry, z, xz);
      entry = v128.load32_splat(own, YZ);
      yx = Simd.mulAdd(entry, x, yx);
      yy = Simd.mulAdd(entry, y, yy);
      yz = Simd.mulAdd(entry, z, yz);
      entry = v128.load32_splat(own, ZZ);
      zx = Simd.mulAdd(entry, x, zx);
      zy = Simd.mulAdd(entry, y, zy);
      zz = Simd.mulAdd(entry, z, zz);
    } while (++k < count);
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
