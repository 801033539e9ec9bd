// A vector for each particle that is a sum over its partners, as the triplets and backflow have.
import { Description } from "../host/description";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { PairMoments } from "./pair-moments";
import { PairTable } from "./pair-table";
import { Particles } from "./particles";
import { Spline } from "./spline";

/**
 * G_i = Σ_j ξ(r_ij) d, with d = r_i − r_j in steps of the shortest side. One term's Jacobian is M = ξ + η d dᵀ with
 * η = ξ′/r, and in D dimensions its Laplacian is ((D + 2) η + r η′) d. The particles' pairs must be up to date.
 */
@final
export class PairField {
  readonly xi: Spline = this.description.array<Spline>("xi");
  private readonly eta: Spline = this.description.array<Spline>("eta");
  /** ∂ξ/∂p for each entry of the parameters. */
  private readonly byParameter: PairMoments = new PairMoments(this.description.get("byParameter"));
  private readonly allPairs: PairTable = this.particles.pairs();
  /** A function with a `reach` has a table of its own. */
  readonly table: PairTable = this.description.find("reach")
    ? new PairTable(this.particles, this.particles.cell, this.description.number("reach"))
    : this.allPairs;
  /** Makes d of a pair's steps. */
  readonly stretch: v128 = v128.and(this.particles.cell.stretch, this.particles.cell.axes);
  /** In each pair's lane: ξ, and after `tabulate` η and the Laplacian's factor. */
  readonly xis: Vectors = this.table.createLanes();
  readonly etas: Vectors = this.table.createLanes();
  private readonly bends: Vectors = this.table.createLanes();
  /** Of `allPairs`, for which `xis` holds. */
  private edition: u32 = 0;
  /** After `pullBack`, for each particle: xx, yy and zz of Σ_j M; and its xy, yz and zx. */
  readonly diagonals: Vectors = Vectors.create(this.particles.count);
  readonly corners: Vectors = Vectors.create(this.particles.count);

  constructor(
    private readonly description: Description,
    private readonly particles: Particles,
  ) {}

  private tabulateXi(): void {
    if (this.edition == this.allPairs.edition) return;
    this.edition = this.allPairs.edition;
    if (this.table != this.allPairs) this.table.update();
    this.table.tabulate(this.xi, this.xis);
  }

  /** Writes G, with `units` for a step along each axis. */
  evaluate(units: v128, into: Vectors): void {
    this.tabulateXi();
    this.table.gather(this.xis, units, into);
  }

  /** For all that follows. */
  tabulate(): void {
    this.tabulateXi();
    this.table.tabulateWithSlope(this.eta, <f32>(this.particles.cell.dimensions + 2), this.etas, this.bends);
  }

  /**
   * Writes ∇_i Σ_k g_k · G_k = Σ_j M (g_i − g_j) for constant g. If Laplacians are wanted, it returns the sum of that
   * function's, and fills `diagonals` and `corners`.
   */
  pullBack(g: Vectors, into: Vectors, wantsLaplacian: bool): f64 {
    return wantsLaplacian ? this.pullBackWith(g, into, true) : this.pullBackWith(g, into, false);
  }

  @inline private pullBackWith(g: Vectors, into: Vectors, wantsLaplacian: bool): f64 {
    const pairs = this.table.pairs;
    const stretch = this.stretch;
    const xis = this.xis;
    const etas = this.etas;
    const bends = this.bends;
    const diagonals = this.diagonals;
    const corners = this.corners;
    let laplacian: f64 = 0;
    for (let i = 0, pair = 0; i < this.particles.count; i++) {
      const here = g.at(i);
      let own = f32x4.splat(0);
      let ownDiagonal = own;
      let ownCorner = own;
      let bent = own;
      for (const end = this.table.endOf(i); pair < end; pair++) {
        const j = pairs.partner(pair);
        const xi = xis.splat(pair);
        const d = f32x4.mul(pairs.steps(pair), stretch);
        const scaled = f32x4.mul(etas.splat(pair), d);
        const difference = f32x4.sub(here, g.fromByte(j).at(0));
        const along = Simd.spreadSum(f32x4.mul(d, difference));
        const term = Simd.mulAdd(scaled, along, f32x4.mul(xi, difference));
        own = f32x4.add(own, term);
        into.fromByte(j).subtract(0, term);
        if (!wantsLaplacian) continue;
        const diagonal = PairField.diagonal(d, scaled, xi);
        const corner = PairField.corner(d, scaled);
        bent = Simd.mulAdd(bends.splat(pair), along, bent);
        ownDiagonal = f32x4.add(ownDiagonal, diagonal);
        ownCorner = f32x4.add(ownCorner, corner);
        diagonals.fromByte(j).add(0, diagonal);
        corners.fromByte(j).add(0, corner);
      }
      into.set(i, own);
      diagonals.set(i, ownDiagonal);
      corners.set(i, ownCorner);
      laplacian += 2 * f32x4.extract_lane(bent, 0);
    }
    return laplacian;
  }

  /** Of one pair's M, from d and η d. The diagonal has ξ in its spare lanes. */
  @inline static diagonal(d: v128, scaled: v128, xi: v128): v128 {
    return Simd.mulAdd(scaled, d, xi);
  }

  @inline static corner(d: v128, scaled: v128): v128 {
    return f32x4.mul(scaled, f32x4.shuffle(d, d, 1, 2, 0, 3));
  }

  /** Σ_ik |∂G_k/∂r_i|², summed over the axes of both, after `pullBack`. */
  squaredJacobian(): f64 {
    const cell = this.particles.cell;
    const across = f32x4.splat(<f32>(cell.dimensions - 1));
    let sum = f32x4.splat(0);
    for (let k = 0; k < this.table.vectors; k++) {
      // M has the eigenvalue ξ + η r² along d, and ξ across it.
      const xi = this.xis.at(k);
      const radial = Simd.mulAdd(this.etas.at(k), this.table.squares.at(k), xi);
      sum = f32x4.add(sum, Simd.mulAdd(f32x4.mul(xi, across), xi, f32x4.mul(radial, radial)));
    }
    let own = f32x4.splat(0);
    for (let i = 0; i < this.particles.count; i++)
      own = f32x4.add(
        own,
        Simd.norm(v128.and(this.diagonals.at(i), cell.axes), this.corners.at(i), this.corners.at(i)),
      );
    return 2 * <f64>Simd.sum(sum) + Simd.sum(own);
  }

  /** Adds a factor times Σ_i g_i · ∂G_i/∂p = Σ_{i>j} ∂ξ/∂p d · (g_i − g_j), for each entry of the parameters. */
  addParameterDerivatives(g: Vectors, into: Doubles, factor: f64): void {
    const table = this.table;
    const pairs = table.pairs;
    const alongs = this.bends;
    for (let i = 0, pair = 0; i < this.particles.count; i++) {
      for (; pair < table.endOf(i); pair++) {
        const difference = f32x4.sub(g.at(i), g.fromByte(pairs.partner(pair)).at(0));
        alongs.setLane<f32>(pair, Simd.sum(f32x4.mul(f32x4.mul(pairs.steps(pair), this.stretch), difference)));
      }
    }
    for (let k = 0; k < table.vectors; k++) this.byParameter.add(table.squares.at(k), alongs.at(k));
    this.byParameter.flush(into, factor);
  }
}
