// Computes the derivatives of the backflow coordinates by the positions.
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { PairField } from "../pairs/pair-field";
import { Particles } from "../pairs/particles";

/** These are the byte offsets of the six entries of a symmetric block, and then its size. */
const XX = 0;
const YY = 16;
const ZZ = 32;
const XY = 48;
const YZ = 64;
const ZX = 80;
const BLOCK = 96;

/**
 * This holds the matrix A_ij = √w_i ∂x_j/∂r_i, for x_i = r_i + Σ_j η(r_ij) (r_i − r_j) and the inverse masses w_i. So
 * AᵀA holds the products of gradients that the Laplacian needs. A consists of symmetric 3 × 3 blocks, and is stored in
 * panels. A panel belongs to a quad of four x_j, one in each lane, and has a block for each r_i.
 */
@final
export class BackflowJacobian {
  private readonly count: i32 = this.particles.count;
  private readonly panelBytes: usize = BLOCK * this.count;
  private readonly panels: usize = changetype<usize>(
    Vectors.create((BLOCK / 16) * this.count * this.particles.vectors),
  );
  /** This lists, for each x_j, the byte offsets in a panel of the blocks whose r_i affects it. */
  private readonly nonZeroBlocks: Vectors = Vectors.create(this.count * this.particles.vectors);
  /** This holds the length of each x_j's list of blocks. */
  private readonly nonZeroCounts: Vectors = Vectors.create(this.particles.vectors);
  /** This holds √w_i for each atom. */
  private readonly rowScales: Vectors = Vectors.create(this.particles.vectors);
  /** This is the block of AᵀA that `multiply` computed last. */
  readonly block: Vectors = Vectors.create(9);

  constructor(
    private readonly pairField: PairField,
    private readonly particles: Particles,
  ) {
    for (let i = 0; i < particles.count; i++) this.rowScales.setLane<f32>(i, sqrt(particles.masses.inverseOf(i)));
  }

  /** Returns the address of x_j's lane in the first block of its panel. */
  @inline private columnOf(j: i32): usize {
    return this.panels + this.panelBytes * (j >> 2) + 4 * (j & 3);
  }

  @inline private nonZeroBlocksOf(j: i32): Vectors {
    return this.nonZeroBlocks.from(j * this.particles.vectors);
  }

  /** Fills the matrix. The pair field's `pullBack` must have been called with Laplacians. */
  update(): void {
    const pairField = this.pairField;
    const pairs = pairField.table.pairs;
    memory.fill(this.panels, 0, this.panelBytes * this.particles.vectors);
    this.nonZeroCounts.clear(this.particles.vectors);
    for (let i = 0, pair = 0; i < this.count; i++) {
      this.setBlock(i, i, f32x4.add(pairField.diagonals.at(i), f32x4.splat(1)), pairField.offDiagonals.at(i));
      for (const end = pairField.table.endOf(i); pair < end; pair++) {
        const j = <i32>(pairs.partner(pair) >> 4);
        const d = f32x4.mul(pairs.steps(pair), pairField.aspectRatios);
        const scaled = f32x4.mul(pairField.etas.splat(pair), d);
        const diagonal = f32x4.neg(PairField.diagonal(d, scaled, pairField.xis.splat(pair)));
        const offDiagonal = f32x4.neg(PairField.offDiagonal(d, scaled));
        this.setBlock(i, j, diagonal, offDiagonal);
        this.setBlock(j, i, diagonal, offDiagonal);
      }
    }
  }

  /** Stores the block for ∂x_j/∂r_i. */
  @inline private setBlock(i: i32, j: i32, diagonal: v128, offDiagonal: v128): void {
    const block = this.columnOf(j) + BLOCK * i;
    const listed = this.nonZeroCounts.lane<i32>(j);
    diagonal = f32x4.mul(diagonal, this.rowScales.splat(i));
    offDiagonal = f32x4.mul(offDiagonal, this.rowScales.splat(i));
    v128.store32_lane(block, diagonal, 0, XX);
    v128.store32_lane(block, diagonal, 1, YY);
    v128.store32_lane(block, diagonal, 2, ZZ);
    v128.store32_lane(block, offDiagonal, 0, XY);
    v128.store32_lane(block, offDiagonal, 1, YZ);
    v128.store32_lane(block, offDiagonal, 2, ZX);
    this.nonZeroBlocksOf(j).setLane<i32>(listed, BLOCK * i);
    this.nonZeroCounts.setLane<i32>(j, listed + 1);
  }

  /** Fills `block` with ∇x_j^α · ∇x_k^β at the index 3α + β, for the four k of a quad. */
  multiply(j: i32, quad: i32): void {
    this.multiplyRow(j, quad, this.block, XX, XY, ZX);
    this.multiplyRow(j, quad, this.block.from(3), XY, YY, YZ);
    this.multiplyRow(j, quad, this.block.from(6), ZX, YZ, ZZ);
  }

  /**
   * Computes the three sums for one α, whose row of a block lies at the given offsets. All nine would not fit in the
   * registers.
   */
  @inline private multiplyRow(j: i32, quad: i32, into: Vectors, xOffset: usize, yOffset: usize, zOffset: usize): void {
    const column = this.columnOf(j);
    const panel = this.columnOf(4 * quad);
    let nonZeroBlocks = this.nonZeroBlocksOf(j);
    const end = nonZeroBlocks.fromByte(4 * this.nonZeroCounts.lane<i32>(j));
    let x = f32x4.splat(0);
    let y = x;
    let z = x;
    do {
      const own = column + nonZeroBlocks.lane<usize>(0);
      const other = panel + nonZeroBlocks.lane<usize>(0);
      const a = v128.load32_splat(own + xOffset);
      const b = v128.load32_splat(own + yOffset);
      const c = v128.load32_splat(own + zOffset);
      x = BackflowJacobian.addProducts(x, a, v128.load(other, XX), b, v128.load(other, XY), c, v128.load(other, ZX));
      y = BackflowJacobian.addProducts(y, a, v128.load(other, XY), b, v128.load(other, YY), c, v128.load(other, YZ));
      z = BackflowJacobian.addProducts(z, a, v128.load(other, ZX), b, v128.load(other, YZ), c, v128.load(other, ZZ));
    } while ((nonZeroBlocks = nonZeroBlocks.fromByte(4)) != end);
    into.set(0, x);
    into.set(1, y);
    into.set(2, z);
  }

  @inline private static addProducts(sum: v128, a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
    return Simd.mulAdd(c, z, Simd.mulAdd(b, y, Simd.mulAdd(a, x, sum)));
  }
}
