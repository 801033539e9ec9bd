// A vector for each particle that is a sum over its partners, as the triplets and backflow have.
import { Description } from "../host/description";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Metric } from "./metric";
import { PairMoments } from "./pair-moments";
import { PairTable } from "./pair-table";
import { Particles } from "./particles";
import { Points } from "./points";
import { Spline } from "./spline";

/** Vectors of particles, in groups: x, y and z of four particles, then of the next four. */
export class Groups {
  static create(particles: Particles): Vectors {
    return Vectors.create(3 * particles.vectors);
  }

  /** Where an axis of particle i lies among the lanes. */
  @inline static laneOf(i: i32, axis: i32): i32 {
    return 12 * (i >> 2) + 4 * axis + (i & 3);
  }

  @inline static get(groups: Vectors, i: i32): v128 {
    const lane = Groups.laneOf(i, 0);
    return f32x4(groups.lane<f32>(lane), groups.lane<f32>(lane + 4), groups.lane<f32>(lane + 8), 0);
  }

  @inline static put(groups: Vectors, i: i32, value: v128): void {
    const lane = Groups.laneOf(i, 0);
    groups.setLane<f32>(lane, f32x4.extract_lane(value, 0));
    groups.setLane<f32>(lane + 4, f32x4.extract_lane(value, 1));
    groups.setLane<f32>(lane + 8, f32x4.extract_lane(value, 2));
  }

  /** One axis of g_i − g_j, for the four j of group k. */
  @inline static difference(groups: Vectors, i: i32, k: i32, axis: i32): v128 {
    return f32x4.sub(groups.splat(Groups.laneOf(i, axis)), groups.at(3 * k + axis));
  }

  /** All bits set in particle i's lane, if it is in group k. */
  @inline static only(i: i32, k: i32): v128 {
    return i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(i - 4 * k));
  }
}

/**
 * G_i = Σ_j ξ(r_ij) d, with d = r_i − r_j in steps of the shortest side. One term's Jacobian is ξ + η d dᵀ with
 * η = ξ′/r, and in D dimensions its Laplacian is ((D + 2) η + r η′) d.
 */
@final
export class PairField {
  readonly xi: Spline = this.description.array<Spline>("xi");
  private readonly eta: Spline = this.description.array<Spline>("eta");
  /** ∂ξ/∂p for each entry of the parameters. */
  private readonly byParameter: PairMoments = new PairMoments(this.description.get("byParameter"));
  /** Each side over the shortest, in all lanes. */
  private readonly stretch: Vectors = Vectors.create(3);
  /** In the rows of the particles' `PairTable`, after `tabulate`: ξ, η, and the Laplacian's factor. */
  readonly xis: Vectors = PairTable.rows(this.particles);
  readonly etas: Vectors = PairTable.rows(this.particles);
  readonly bends: Vectors = PairTable.rows(this.particles);

  constructor(
    private readonly description: Description,
    private readonly particles: Particles,
  ) {
    const stretch = particles.cell.stretch;
    particles.pairs();
    this.stretch.set(0, f32x4.shuffle(stretch, stretch, 0, 0, 0, 0));
    this.stretch.set(1, f32x4.shuffle(stretch, stretch, 1, 1, 1, 1));
    this.stretch.set(2, f32x4.shuffle(stretch, stretch, 2, 2, 2, 2));
  }

  /** From steps of an axis to steps of the shortest side. */
  @inline stretched(axis: i32, steps: v128, metric: Metric | null): v128 {
    return metric ? f32x4.mul(steps, this.stretch.at(axis)) : steps;
  }

  /** One axis of d, for the four j of group k. */
  @inline separation(i: i32, k: i32, axis: i32): v128 {
    const points = this.particles;
    const wrapped =
      axis == 2 ? i16x8.sub(points.probeZw(i), points.zw.at(k)) : i16x8.sub(points.probeXy(i), points.xy.at(k));
    return f32x4.mul(axis == 1 ? Points.high(wrapped) : Points.low(wrapped), this.stretch.at(axis));
  }

  /** d · (g_i − g_j), for `Groups` g. */
  @inline along(g: Vectors, i: i32, k: i32): v128 {
    const x = f32x4.mul(this.separation(i, k, 0), Groups.difference(g, i, k, 0));
    const xy = Simd.mulAdd(this.separation(i, k, 1), Groups.difference(g, i, k, 1), x);
    return Simd.mulAdd(this.separation(i, k, 2), Groups.difference(g, i, k, 2), xy);
  }

  /** The pairs must be up to date. */
  tabulate(): void {
    this.particles.pairs().tabulate(this.xi, this.xis);
    this.particles.pairs().tabulateBent(this.eta, this.etas, this.bends);
  }

  /** Adds a factor times Σ_i g_i · ∂G_i/∂p = Σ_{i>j} ∂ξ/∂p d · (g_i − g_j), for each entry of the parameters. */
  addParameterDerivatives(g: Vectors, into: Doubles, factor: f64): void {
    const points = this.particles;
    for (let i = 1; i < points.count; i++) {
      const xy = points.probeXy(i);
      const zw = points.probeZw(i);
      for (let k = 0; 4 * k < i; k++) this.byParameter.add(points.clampedTo(4 * k, i, xy, zw), this.along(g, i, k));
    }
    this.byParameter.flush(into, factor);
  }
}
