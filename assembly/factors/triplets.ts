// The three-body factor.
import { Metric } from "../cell/metric";
import { PairMoments } from "../cell/pair-moments";
import { PairTable } from "../cell/pair-table";
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Spline } from "../cell/spline";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Derivatives } from "./derivatives";
import { Factor } from "./factor";

/**
 * exp(Σ_i |G_i|²), with G_i = Σ_j ξ(r_ij) (r_i − r_j): Schmidt, Kalos, Lee and Chester, Phys. Rev. Lett. 45, 573.
 * A move changes each G_j by one term, so it takes O(N). Separations are in steps of the shortest side.
 */
@final
export class Triplets extends Factor {
  /** ξ in Å⁻¹; and η = ξ′/r, in Å⁻¹ per squared step. */
  private readonly xi: Spline = this.description.array<Spline>("xi");
  private readonly eta: Spline = this.description.array<Spline>("eta");
  /** ∂ξ/∂p for each entry of the parameters. */
  private readonly byParameter: PairMoments = new PairMoments(this.description.get("byParameter"));
  private readonly unit: f64 = this.particles.cell.unit;
  private readonly stretch: Vectors = Triplets.spread(this.particles.cell.stretch);
  /** Makes ln f of Σ |G|². */
  private readonly strength: f32 = <f32>(this.unit * this.unit);
  /** G, now and after the last proposal: x, y and z of four particles, then of the next four. */
  private G: Vectors = Vectors.create(3 * this.particles.vectors);
  private proposed: Vectors = Vectors.create(3 * this.particles.vectors);
  private readonly pairs: PairTable = this.particles.pairs();
  /** Room for a vector for each particle. */
  private readonly field: Vectors = Vectors.create(this.particles.count);

  /** Where an axis of particle i lies among the lanes of G. */
  @inline private static laneOf(i: i32, axis: i32): i32 {
    return 12 * (i >> 2) + 4 * axis + (i & 3);
  }

  private static put(G: Vectors, i: i32, value: v128): void {
    G.setLane<f32>(Triplets.laneOf(i, 0), f32x4.extract_lane(value, 0));
    G.setLane<f32>(Triplets.laneOf(i, 1), f32x4.extract_lane(value, 1));
    G.setLane<f32>(Triplets.laneOf(i, 2), f32x4.extract_lane(value, 2));
  }

  /** One axis of G_i − G_j, for the four j from 4k on. */
  @inline private difference(i: i32, k: i32, axis: i32): v128 {
    return f32x4.sub(this.G.splat(Triplets.laneOf(i, axis)), this.G.at(3 * k + axis));
  }

  /** Each of the first three lanes as a vector of its own. */
  private static spread(lanes: v128): Vectors {
    const vectors = Vectors.create(3);
    vectors.set(0, f32x4.shuffle(lanes, lanes, 0, 0, 0, 0));
    vectors.set(1, f32x4.shuffle(lanes, lanes, 1, 1, 1, 1));
    vectors.set(2, f32x4.shuffle(lanes, lanes, 2, 2, 2, 2));
    return vectors;
  }

  /** From steps of an axis to steps of the shortest side. */
  @inline private stretched(axis: i32, steps: v128, metric: Metric | null): v128 {
    return metric ? f32x4.mul(steps, this.stretch.at(axis)) : steps;
  }

  @inline private static only(lane: i32): v128 {
    return i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(lane));
  }

  /** Proposes a change for one vector of G, and returns the change in its squares. */
  @inline private change(index: i32, by: v128): v128 {
    const before = this.G.at(index);
    const after = f32x4.add(before, by);
    this.proposed.set(index, after);
    return f32x4.mul(by, f32x4.add(before, after));
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const metric = this.particles.metric;
    return metric ? this.logRatioWith(i, proposals.to, metric) : this.logRatioWith(i, proposals.to, null);
  }

  @inline private logRatioWith(i: i32, targets: Points, metric: Metric | null): f32 {
    const points = this.particles;
    const xi = this.xi;
    let rise = f32x4.splat(0);
    let sumX = rise;
    let sumY = rise;
    let sumZ = rise;
    for (let k = 0; k < points.vectors; k++) {
      const oldXy = i16x8.sub(points.xy.at(k), points.probeXy(i));
      const oldZw = i16x8.sub(points.zw.at(k), points.probeZw(i));
      const newXy = i16x8.sub(points.xy.at(k), targets.probeXy(i));
      const newZw = i16x8.sub(points.zw.at(k), targets.probeZw(i));
      const before = xi.at(Metric.clamped(metric, oldXy, oldZw));
      const after = xi.at(Metric.clampedBut(Triplets.only(i - 4 * k), metric, newXy, newZw));
      const x = this.stretched(
        0,
        f32x4.sub(f32x4.mul(after, Points.low(newXy)), f32x4.mul(before, Points.low(oldXy))),
        metric,
      );
      const y = this.stretched(
        1,
        f32x4.sub(f32x4.mul(after, Points.high(newXy)), f32x4.mul(before, Points.high(oldXy))),
        metric,
      );
      const z = this.stretched(
        2,
        f32x4.sub(f32x4.mul(after, Points.low(newZw)), f32x4.mul(before, Points.low(oldZw))),
        metric,
      );
      rise = f32x4.add(f32x4.add(rise, this.change(3 * k, x)), this.change(3 * k + 1, y));
      rise = f32x4.add(rise, this.change(3 * k + 2, z));
      sumX = f32x4.add(sumX, x);
      sumY = f32x4.add(sumY, y);
      sumZ = f32x4.add(sumZ, z);
    }
    // Σ G = 0, so G_i takes up the others' changes.
    const G = this.G;
    const lane = Triplets.laneOf(i, 0);
    const before = f32x4(G.lane<f32>(lane), G.lane<f32>(lane + 4), G.lane<f32>(lane + 8), 0);
    const after = f32x4.sub(before, Simd.sums(sumX, sumY, sumZ, f32x4.splat(0)));
    Triplets.put(this.proposed, i, after);
    return this.strength * Simd.sum(Simd.mulAdd(f32x4.sub(after, before), f32x4.add(after, before), rise));
  }

  accept(_i: i32, _proposals: Proposals): void {
    const spare = this.G;
    this.G = this.proposed;
    this.proposed = spare;
  }

  recompute(): void {
    this.pairs.update();
    this.pairs.field(this.xi, this.particles.cell.stretch, this.field);
    for (let i = 0; i < this.particles.count; i++) Triplets.put(this.G, i, this.field.at(i));
  }

  logValue(): f64 {
    return this.strength * this.G.dot(this.G, 3 * this.particles.vectors);
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    let laplacian: f64 = 0;
    for (let i = 0; i < this.particles.count; i++) laplacian += this.differentiateBy(i);
    into.addFromLogarithm(this.field, 2 * laplacian, weight);
    return weight;
  }

  /**
   * With d = r_i − r_j, g = G_i − G_j and the matrix M = ξ + η d dᵀ, writes ∇_i ln f = 2 Σ_j M g to `field`. Returns
   * ½ ∇_i² ln f = |Σ_j M|² + Σ_j (|M|² + ((D + 2) η + r η′) d · g), in D dimensions.
   */
  private differentiateBy(i: i32): f32 {
    const points = this.particles;
    const dimensions = <f32>points.cell.dimensions;
    let sum = f32x4.splat(0);
    let forceX = sum;
    let forceY = sum;
    let forceZ = sum;
    let xx = sum;
    let yy = sum;
    let zz = sum;
    let xy = sum;
    let yz = sum;
    let zx = sum;
    for (let k = 0; k < points.vectors; k++) {
      const dxy = i16x8.sub(points.probeXy(i), points.xy.at(k));
      const dzw = i16x8.sub(points.probeZw(i), points.zw.at(k));
      const squared = Metric.clampedBut(Triplets.only(i - 4 * k), points.metric, dxy, dzw);
      const xi = this.xi.at(squared);
      const eta = this.eta.at(squared);
      const x = f32x4.mul(Points.low(dxy), this.stretch.at(0));
      const y = f32x4.mul(Points.high(dxy), this.stretch.at(1));
      const z = f32x4.mul(Points.low(dzw), this.stretch.at(2));
      const gx = this.difference(i, k, 0);
      const gy = this.difference(i, k, 1);
      const gz = this.difference(i, k, 2);
      const along = Simd.mulAdd(x, gx, Simd.mulAdd(y, gy, f32x4.mul(z, gz)));
      const etaX = f32x4.mul(eta, x);
      const etaY = f32x4.mul(eta, y);
      const etaZ = f32x4.mul(eta, z);
      forceX = Simd.mulAdd(xi, gx, Simd.mulAdd(etaX, along, forceX));
      forceY = Simd.mulAdd(xi, gy, Simd.mulAdd(etaY, along, forceY));
      forceZ = Simd.mulAdd(xi, gz, Simd.mulAdd(etaZ, along, forceZ));
      xx = f32x4.add(xx, Simd.mulAdd(etaX, x, xi));
      yy = f32x4.add(yy, Simd.mulAdd(etaY, y, xi));
      zz = f32x4.add(zz, Simd.mulAdd(etaZ, z, xi));
      xy = Simd.mulAdd(etaX, y, xy);
      yz = Simd.mulAdd(etaY, z, yz);
      zx = Simd.mulAdd(etaZ, x, zx);
      // M has the eigenvalue ξ + η r² along d, and ξ across it.
      const radial = Simd.mulAdd(eta, squared, xi);
      sum = Simd.mulAdd(Simd.scale(xi, dimensions - 1), xi, Simd.mulAdd(radial, radial, sum));
      sum = Simd.mulAdd(Simd.mulAdd(eta, f32x4.splat(dimensions + 2), this.eta.logSlopeAt(squared)), along, sum);
    }
    const zero = f32x4.splat(0);
    const diagonal = v128.and(Simd.sums(xx, yy, zz, zero), points.cell.axes);
    const offDiagonal = Simd.sums(xy, yz, zx, zero);
    this.field.set(i, Simd.scale(Simd.sums(forceX, forceY, forceZ, zero), <f32>(2 * this.unit)));
    return Simd.sum(f32x4.add(sum, Simd.norm(diagonal, offDiagonal, offDiagonal)));
  }

  /** ∂ ln f/∂p = 2 Σ_{i>j} ∂ξ/∂p d · g */
  addParameterDerivatives(into: Doubles, weight: f64): void {
    const points = this.particles;
    for (let i = 1; i < points.count; i++) {
      const xy = points.probeXy(i);
      const zw = points.probeZw(i);
      for (let k = 0; 4 * k < i; k++) {
        const dxy = i16x8.sub(xy, points.xy.at(k));
        let along = f32x4.mul(this.stretched(0, Points.low(dxy), points.metric), this.difference(i, k, 0));
        along = Simd.mulAdd(this.stretched(1, Points.high(dxy), points.metric), this.difference(i, k, 1), along);
        const dzw = i16x8.sub(zw, points.zw.at(k));
        along = Simd.mulAdd(this.stretched(2, Points.low(dzw), points.metric), this.difference(i, k, 2), along);
        this.byParameter.add(points.clampedTo(4 * k, i, xy, zw), along);
      }
    }
    this.byParameter.flush(into, 2 * weight * this.strength);
  }
}
