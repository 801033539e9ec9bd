// The three-body factor.
import { Metric } from "../cell/metric";
import { Groups, PairField, Partner } from "../cell/pair-field";
import { PairTable } from "../cell/pair-table";
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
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
  /** ξ is in Å⁻¹. */
  private readonly terms: PairField = new PairField(this.description, this.particles);
  private readonly unit: f64 = this.particles.cell.unit;
  /** Makes ln f of Σ |G|². */
  private readonly strength: f32 = <f32>(this.unit * this.unit);
  /** G, now and after the last proposal, in `Groups`. */
  private G: Vectors = Groups.create(this.particles);
  private proposed: Vectors = Groups.create(this.particles);
  private readonly pairs: PairTable = this.particles.pairs();
  /** Room for a vector for each particle. */
  private readonly field: Vectors = Vectors.create(this.particles.count);

  /** Proposes a change for one vector of G, and returns the change in its squares. */
  @inline private change(index: i32, by: v128): v128 {
    const before = this.G.at(index);
    const after = f32x4.add(before, by);
    this.proposed.set(index, after);
    return f32x4.mul(by, f32x4.add(before, after));
  }

  /** a b − c d */
  @inline private static less(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const metric = this.particles.metric;
    return metric ? this.logRatioWith(i, proposals.to, metric) : this.logRatioWith(i, proposals.to, null);
  }

  @inline private logRatioWith(i: i32, targets: Points, metric: Metric | null): f32 {
    const points = this.particles;
    const terms = this.terms;
    const xi = terms.xi;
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
      const after = xi.at(Metric.clampedBut(Groups.only(i, k), metric, newXy, newZw));
      const x = terms.stretched(0, Triplets.less(after, Points.low(newXy), before, Points.low(oldXy)), metric);
      const y = terms.stretched(1, Triplets.less(after, Points.high(newXy), before, Points.high(oldXy)), metric);
      const z = terms.stretched(2, Triplets.less(after, Points.low(newZw), before, Points.low(oldZw)), metric);
      rise = f32x4.add(f32x4.add(rise, this.change(3 * k, x)), this.change(3 * k + 1, y));
      rise = f32x4.add(rise, this.change(3 * k + 2, z));
      sumX = f32x4.add(sumX, x);
      sumY = f32x4.add(sumY, y);
      sumZ = f32x4.add(sumZ, z);
    }
    // Σ G = 0, so G_i takes up the others' changes.
    const before = Groups.get(this.G, i);
    const after = f32x4.sub(before, Simd.sums(sumX, sumY, sumZ, f32x4.splat(0)));
    Groups.put(this.proposed, i, after);
    return this.strength * Simd.sum(Simd.mulAdd(f32x4.sub(after, before), f32x4.add(after, before), rise));
  }

  accept(_i: i32, _proposals: Proposals): void {
    const spare = this.G;
    this.G = this.proposed;
    this.proposed = spare;
  }

  recompute(): void {
    this.pairs.update();
    this.evaluate();
  }

  evaluate(): f64 {
    this.pairs.field(this.terms.xi, this.particles.cell.stretch, this.field);
    for (let i = 0; i < this.particles.count; i++) Groups.put(this.G, i, this.field.at(i));
    return this.logValue();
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
    const G = this.G;
    let partner = this.terms.rowOf(i);
    for (let k = 0; k < points.vectors; k++, partner = partner.from(Partner.Size)) {
      const xi = partner.at(Partner.Xi);
      const eta = partner.at(Partner.Eta);
      const x = partner.at(Partner.X);
      const y = partner.at(Partner.Y);
      const z = partner.at(Partner.Z);
      const gx = Groups.difference(G, i, k, 0);
      const gy = Groups.difference(G, i, k, 1);
      const gz = Groups.difference(G, i, k, 2);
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
      const radial = Simd.mulAdd(eta, partner.at(Partner.Squared), xi);
      sum = Simd.mulAdd(Simd.scale(xi, dimensions - 1), xi, Simd.mulAdd(radial, radial, sum));
      sum = Simd.mulAdd(partner.at(Partner.Bend), along, sum);
    }
    const zero = f32x4.splat(0);
    const diagonal = v128.and(Simd.sums(xx, yy, zz, zero), points.cell.axes);
    const offDiagonal = Simd.sums(xy, yz, zx, zero);
    this.field.set(i, Simd.scale(Simd.sums(forceX, forceY, forceZ, zero), <f32>(2 * this.unit)));
    return Simd.sum(f32x4.add(sum, Simd.norm(diagonal, offDiagonal, offDiagonal)));
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    this.terms.addParameterDerivatives(this.G, into, 2 * weight * this.strength);
  }
}
