// The three-body factor.
import { Groups } from "../cell/groups";
import { Metric } from "../cell/metric";
import { Neighbourhood } from "../cell/neighbourhood";
import { PairField } from "../cell/pair-field";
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
  isDear: bool = true;
  /** ξ is in Å⁻¹. */
  private readonly terms: PairField = new PairField(this.description, this.particles);
  private readonly unit: f64 = this.particles.cell.unit;
  /** Makes ln f of Σ |G|². */
  private readonly strength: f32 = <f32>(this.unit * this.unit);
  private readonly near: Neighbourhood = new Neighbourhood(this.description, this.particles);
  /** In `Groups`: G; the partners' G, if they are not all; and theirs after the last proposal. And its particle's own. */
  private G: Vectors = Groups.create(this.particles);
  private readonly nearG: Vectors = Groups.create(this.particles);
  private proposed: Vectors = Groups.create(this.particles);
  private ownProposed: v128 = f32x4.splat(0);
  /** Room for a vector for each particle: of G, and of ∇ ln f. */
  private readonly field: Vectors = Vectors.create(this.particles.count);
  private readonly gradient: Vectors = Vectors.create(this.particles.count);

  /** Proposes a change for one vector of G, and returns the change in its squares. */
  @inline private static change(G: Vectors, proposed: Vectors, index: i32, by: v128): v128 {
    const before = G.at(index);
    const after = f32x4.add(before, by);
    proposed.set(index, after);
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
    const near = this.near;
    const own = near.find(i, this.particles.at(i), targets.at(i));
    const G = near.searches ? this.gatherG() : this.G;
    const proposed = this.proposed;
    const xi = this.terms.xi;
    const fromXy = this.particles.probeXy(i);
    const fromZw = this.particles.probeZw(i);
    const toXy = targets.probeXy(i);
    const toZw = targets.probeZw(i);
    let rise = f32x4.splat(0);
    let sumX = rise;
    let sumY = rise;
    let sumZ = rise;
    for (let k = 0; k < near.vectors; k++) {
      const oldXy = i16x8.sub(near.xy.at(k), fromXy);
      const oldZw = i16x8.sub(near.zw.at(k), fromZw);
      const newXy = i16x8.sub(near.xy.at(k), toXy);
      const newZw = i16x8.sub(near.zw.at(k), toZw);
      const before = xi.at(Metric.clamped(metric, oldXy, oldZw));
      const after = xi.at(Metric.clampedBut(Groups.only(own, k), metric, newXy, newZw));
      const x = Metric.stretched(0, Triplets.less(after, Points.low(newXy), before, Points.low(oldXy)), metric);
      const y = Metric.stretched(1, Triplets.less(after, Points.high(newXy), before, Points.high(oldXy)), metric);
      const z = Metric.stretched(2, Triplets.less(after, Points.low(newZw), before, Points.low(oldZw)), metric);
      rise = f32x4.add(
        f32x4.add(rise, Triplets.change(G, proposed, 3 * k, x)),
        Triplets.change(G, proposed, 3 * k + 1, y),
      );
      rise = f32x4.add(rise, Triplets.change(G, proposed, 3 * k + 2, z));
      sumX = f32x4.add(sumX, x);
      sumY = f32x4.add(sumY, y);
      sumZ = f32x4.add(sumZ, z);
    }
    // Σ G = 0, so G_i takes up the others' changes.
    const before = Groups.get(this.G, i);
    const after = f32x4.sub(before, Simd.sums(sumX, sumY, sumZ, f32x4.splat(0)));
    this.ownProposed = after;
    return this.strength * Simd.sum(Simd.mulAdd(f32x4.sub(after, before), f32x4.add(after, before), rise));
  }

  private gatherG(): Vectors {
    const near = this.near;
    const G = this.G;
    for (let k = 0; k < near.vectors; k++) {
      const a = Groups.laneOf(near.numberOf(4 * k), 0);
      const b = Groups.laneOf(near.numberOf(4 * k + 1), 0);
      const c = Groups.laneOf(near.numberOf(4 * k + 2), 0);
      const d = Groups.laneOf(near.numberOf(4 * k + 3), 0);
      for (let axis = 0; axis < 3; axis++) this.nearG.set(3 * k + axis, G.from(axis).lanesAt(a, b, c, d));
    }
    return this.nearG;
  }

  accept(i: i32, _proposals: Proposals): void {
    const near = this.near;
    const proposed = this.proposed;
    if (near.searches) {
      for (let k = 0; k < 4 * near.vectors; k++) Groups.put(this.G, near.numberOf(k), Groups.get(proposed, k));
    } else {
      this.proposed = this.G;
      this.G = proposed;
    }
    Groups.put(this.G, i, this.ownProposed);
    near.follow(i);
  }

  recompute(): void {
    this.near.followAll();
    this.particles.pairs().update();
    this.evaluate();
  }

  evaluate(): f64 {
    this.terms.evaluate(this.terms.stretch, this.field);
    for (let i = 0; i < this.particles.count; i++) Groups.put(this.G, i, this.field.at(i));
    return this.logValue();
  }

  logValue(): f64 {
    return this.strength * this.G.dot(this.G, 3 * this.particles.vectors);
  }

  /** ∇ ln f = 2 Σ_k G_k · ∇G_k, and ∇² ln f = 2 Σ_k (|∇G_k|² + G_k · ∇²G_k). */
  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const count = this.particles.count;
    const gradient = this.gradient;
    Groups.unpack(this.G, count, this.field);
    this.terms.tabulate();
    const bend = this.terms.pullBack(this.field, gradient, into.wantsLaplacian);
    for (let i = 0; i < count; i++) gradient.set(i, Simd.scale(gradient.at(i), <f32>(2 * this.unit)));
    into.addFromLogarithm(gradient, into.wantsLaplacian ? 2 * (this.terms.squaredJacobian() + bend) : 0, weight);
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    // With shadows, this comes before the measurement's own update.
    this.terms.table.update();
    Groups.unpack(this.G, this.particles.count, this.field);
    this.terms.addParameterDerivatives(this.field, into, 2 * weight * this.strength);
  }
}
