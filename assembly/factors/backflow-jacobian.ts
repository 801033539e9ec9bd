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
    this.multiplyRow(j, group, this.block, XX, XY, ZX);
    this.multiplyRow(j, group, this.block.from(3), XY, YY, YZ);
    this.multiplyRow(j, group, this.block.from(6), ZX, YZ, ZZ);
  }

  /** One α, whose row of a block has its entries at `ofX`, `ofY` and `ofZ`. All nine sums would not fit into the registers. */
  @inline private multiplyRow(j: i32, group: i32, into: Vectors, ofX: usize, ofY: usize, ofZ: usize): void {
    const column = this.columnOf(j);
    const panel = this.columnOf(4 * group);
    let movers = this.moversOf(j);
    const end = movers.fromByte(4 * this.moverCounts.lane<i32>(j));
    let x = f32x4.splat(0);
    let y = x;
    let z = x;
    do {
      const own = column + movers.lane<usize>(0);
      const other = panel + movers.lane<usize>(0);
      const a = v128.load32_splat(own + ofX);
      const b = v128.load32_splat(own + ofY);
      const c = v128.load32_splat(own + ofZ);
      x = BackflowJacobian.addProducts(x, a, v128.load(other, XX), b, v128.load(other, XY), c, v128.load(other, ZX));
      y = BackflowJacobian.addProducts(y, a, v128.load(other, XY), b, v128.load(other, YY), c, v128.load(other, YZ));
      z = BackflowJacobian.addProducts(z, a, v128.load(other, ZX), b, v128.load(other, YZ), c, v128.load(other, ZZ));
    } while ((movers = movers.fromByte(4)) != end);
    into.set(0, x);
    into.set(1, y);
    into.set(2, z);
  }

  @inline private static addProducts(sum: v128, a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
    return Simd.mulAdd(c, z, Simd.mulAdd(b, y, Simd.mulAdd(a, x, sum)));
  }
}
