// A vector for each particle that is a sum over its partners, as the triplets and backflow have.
import { Description } from "../host/description";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Metric } from "./metric";
import { PairMoments } from "./pair-moments";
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

/** What a row holds of four partners, in vectors: d = r_i − r_j, ξ, η, the Laplacian's factor, and r². */
export const enum Partner {
  X,
  Y,
  Z,
  Xi,
  Eta,
  Bend,
  Squared,
  Size,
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
  private readonly row: Vectors = Vectors.create(Partner.Size * this.particles.vectors);

  constructor(
    private readonly description: Description,
    private readonly particles: Particles,
  ) {
    const stretch = particles.cell.stretch;
    this.stretch.set(0, f32x4.shuffle(stretch, stretch, 0, 0, 0, 0));
    this.stretch.set(1, f32x4.shuffle(stretch, stretch, 1, 1, 1, 1));
    this.stretch.set(2, f32x4.shuffle(stretch, stretch, 2, 2, 2, 2));
  }

  /** From steps of an axis to steps of the shortest side. */
  @inline stretched(axis: i32, steps: v128, metric: Metric | null): v128 {
    return metric ? f32x4.mul(steps, this.stretch.at(axis)) : steps;
  }

  /** Particle i's terms: a `Partner` for each group. They hold until the next call. */
  rowOf(i: i32): Vectors {
    const points = this.particles;
    const metric = points.metric;
    const xy = points.probeXy(i);
    const zw = points.probeZw(i);
    const trace = f32x4.splat(<f32>(points.cell.dimensions + 2));
    let partner = this.row;
    let k = 0;
    do {
      const dxy = i16x8.sub(xy, points.xy.at(k));
      const dzw = i16x8.sub(zw, points.zw.at(k));
      partner.set(Partner.Squared, Metric.clampedBut(Groups.only(i, k), metric, dxy, dzw));
      partner.set(Partner.X, this.stretched(0, Points.low(dxy), metric));
      partner.set(Partner.Y, this.stretched(1, Points.high(dxy), metric));
      partner.set(Partner.Z, this.stretched(2, Points.low(dzw), metric));
      partner = partner.from(Partner.Size);
    } while (++k < points.vectors);
    const end = partner;
    const xi = this.xi;
    const eta = this.eta;
    partner = this.row;
    do {
      const squared = partner.at(Partner.Squared);
      const value = eta.withSlopeAt(squared, partner.from(Partner.Bend));
      partner.set(Partner.Eta, value);
      partner.add(Partner.Bend, f32x4.mul(value, trace));
      partner.set(Partner.Xi, xi.at(squared));
    } while ((partner = partner.from(Partner.Size)) != end);
    return this.row;
  }

  /** Adds a factor times Σ_i g_i · ∂G_i/∂p = Σ_{i>j} ∂ξ/∂p d · (g_i − g_j), for each entry of the parameters. */
  addParameterDerivatives(g: Vectors, into: Doubles, factor: f64): void {
    const points = this.particles;
    const metric = points.metric;
    for (let i = 1; i < points.count; i++) {
      const xy = points.probeXy(i);
      const zw = points.probeZw(i);
      for (let k = 0; 4 * k < i; k++) {
        const dxy = i16x8.sub(xy, points.xy.at(k));
        const dzw = i16x8.sub(zw, points.zw.at(k));
        let along = f32x4.mul(this.stretched(0, Points.low(dxy), metric), Groups.difference(g, i, k, 0));
        along = Simd.mulAdd(this.stretched(1, Points.high(dxy), metric), Groups.difference(g, i, k, 1), along);
        along = Simd.mulAdd(this.stretched(2, Points.low(dzw), metric), Groups.difference(g, i, k, 2), along);
        this.byParameter.add(points.clampedTo(4 * k, i, xy, zw), along);
      }
    }
    this.byParameter.flush(into, factor);
  }
}
