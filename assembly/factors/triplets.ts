// The three-body factor.
import { Metric } from "../cell/metric";
import { Groups, PairField } from "../cell/pair-field";
import { PairTable } from "../cell/pair-table";
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Doubles, Vectors, vectorsFor } from "../math/memory";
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
  /** `Groups`: Σ_j M g, and the diagonal and the rest of Σ_j M. */
  private readonly forces: Vectors = Groups.create(this.particles);
  private readonly diagonals: Vectors = Groups.create(this.particles);
  private readonly corners: Vectors = Groups.create(this.particles);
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

  /**
   * With d = r_i − r_j, g = G_i − G_j and the matrix M = ξ + η d dᵀ: ∇_i ln f = 2 Σ_j M g, and in D dimensions
   * ½ ∇_i² ln f = |Σ_j M|² + Σ_j (|M|² + ((D + 2) η + r η′) d · g).
   */
  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const points = this.particles;
    this.terms.tabulate();
    this.forces.clear(3 * points.vectors);
    this.diagonals.clear(3 * points.vectors);
    this.corners.clear(3 * points.vectors);
    let laplacian: f64 = 0;
    for (let i = 1, first = 1; i < points.count; first += vectorsFor(i++)) {
      laplacian += 2 * this.addForces(i, first);
      this.addMatrices(i, first);
    }
    for (let i = 0; i < points.count; i++) {
      const corners = Groups.get(this.corners, i);
      laplacian += Simd.sum(Simd.norm(v128.and(Groups.get(this.diagonals, i), points.cell.axes), corners, corners));
      this.field.set(i, Simd.scale(Groups.get(this.forces, i), <f32>(2 * this.unit)));
    }
    into.addFromLogarithm(this.field, 2 * laplacian, weight);
    return weight;
  }

  /** For the pairs of particle i with those before it, whose row starts at `first`. Returns their own share of the Laplacian. */
  private addForces(i: i32, first: i32): f32 {
    const terms = this.terms;
    const G = this.G;
    const squares = this.pairs.pairs;
    const across = f32x4.splat(<f32>(this.particles.cell.dimensions - 1));
    let forces = this.forces;
    let sum = f32x4.splat(0);
    let forceX = sum;
    let forceY = sum;
    let forceZ = sum;
    let k = 0;
    do {
      const xi = terms.xis.at(first + k);
      const eta = terms.etas.at(first + k);
      const x = terms.separation(i, k, 0);
      const y = terms.separation(i, k, 1);
      const z = terms.separation(i, k, 2);
      const gx = Groups.difference(G, i, k, 0);
      const gy = Groups.difference(G, i, k, 1);
      const gz = Groups.difference(G, i, k, 2);
      const along = Simd.mulAdd(x, gx, Simd.mulAdd(y, gy, f32x4.mul(z, gz)));
      const pull = f32x4.mul(eta, along);
      forceX = Triplets.oppose(forces, 0, Simd.mulAdd(xi, gx, f32x4.mul(pull, x)), forceX);
      forceY = Triplets.oppose(forces, 1, Simd.mulAdd(xi, gy, f32x4.mul(pull, y)), forceY);
      forceZ = Triplets.oppose(forces, 2, Simd.mulAdd(xi, gz, f32x4.mul(pull, z)), forceZ);
      // M has the eigenvalue ξ + η r² along d, and ξ across it.
      const radial = Simd.mulAdd(eta, squares.at(first + k), xi);
      sum = Simd.mulAdd(f32x4.mul(xi, across), xi, Simd.mulAdd(radial, radial, sum));
      sum = Simd.mulAdd(terms.bends.at(first + k), along, sum);
      forces = forces.from(3);
    } while (4 * ++k < i);
    const totals = Simd.sums(forceX, forceY, forceZ, sum);
    Groups.put(this.forces, i, totals);
    return f32x4.extract_lane(totals, 3);
  }

  private addMatrices(i: i32, first: i32): void {
    const terms = this.terms;
    const zero = f32x4.splat(0);
    let diagonals = this.diagonals;
    let corners = this.corners;
    let xx = zero;
    let yy = zero;
    let zz = zero;
    let xy = zero;
    let yz = zero;
    let zx = zero;
    let k = 0;
    do {
      const xi = terms.xis.at(first + k);
      const eta = terms.etas.at(first + k);
      const x = terms.separation(i, k, 0);
      const y = terms.separation(i, k, 1);
      const z = terms.separation(i, k, 2);
      xx = Triplets.share(diagonals, 0, Simd.mulAdd(f32x4.mul(eta, x), x, xi), xx);
      yy = Triplets.share(diagonals, 1, Simd.mulAdd(f32x4.mul(eta, y), y, xi), yy);
      zz = Triplets.share(diagonals, 2, Simd.mulAdd(f32x4.mul(eta, z), z, xi), zz);
      xy = Triplets.share(corners, 0, f32x4.mul(f32x4.mul(eta, x), y), xy);
      yz = Triplets.share(corners, 1, f32x4.mul(f32x4.mul(eta, y), z), yz);
      zx = Triplets.share(corners, 2, f32x4.mul(f32x4.mul(eta, z), x), zx);
      diagonals = diagonals.from(3);
      corners = corners.from(3);
    } while (4 * ++k < i);
    Groups.put(this.diagonals, i, Simd.sums(xx, yy, zz, zero));
    Groups.put(this.corners, i, Simd.sums(xy, yz, zx, zero));
  }

  /** Gives four partners their pairs' terms, or the opposite, and returns the particle's own running sum. */
  @inline private static share(group: Vectors, axis: i32, terms: v128, sum: v128): v128 {
    group.add(axis, terms);
    return f32x4.add(sum, terms);
  }

  @inline private static oppose(group: Vectors, axis: i32, terms: v128, sum: v128): v128 {
    group.set(axis, f32x4.sub(group.at(axis), terms));
    return f32x4.add(sum, terms);
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    this.terms.addParameterDerivatives(this.G, into, 2 * weight * this.strength);
  }
}
