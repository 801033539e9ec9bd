// The three-body factor.
import { Groups } from "../cell/groups";
import { Cube, CUBE, Metric } from "../cell/metric";
import { Neighbourhood } from "../cell/neighbourhood";
import { PairField } from "../cell/pair-field";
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
  /** Two vectors for every four partners, from a move's start and from its target: ξ, and where its cubics lie. */
  private readonly xis: Vectors = Vectors.create(2 * this.particles.vectors);
  private readonly offsets: Vectors = Vectors.create(2 * this.particles.vectors);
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
    const targets = proposals.to;
    return metric ? this.logRatioWith<Metric>(i, targets, metric) : this.logRatioWith<Cube>(i, targets, CUBE);
  }

  /** Finds the partners, and fills `xis`. In passes of their own, this and the rest fit into the registers. */
  @inline private tabulate<M>(i: i32, targets: Points, metric: M): void {
    const near = this.near;
    const own = near.find(i, this.particles.at(i), targets.at(i));
    const fromXy = this.particles.probeXy(i);
    const fromZw = this.particles.probeZw(i);
    const toXy = targets.probeXy(i);
    const toZw = targets.probeZw(i);
    const xy = near.xy;
    const zw = near.zw;
    const vectors = near.vectors;
    const squares = this.xis;
    const offsets = this.offsets;
    let k = 0;
    do {
      const before = metric.clamped(i16x8.sub(xy.at(k), fromXy), i16x8.sub(zw.at(k), fromZw));
      const after = metric.clampedBut(Groups.only(own, k), i16x8.sub(xy.at(k), toXy), i16x8.sub(zw.at(k), toZw));
      squares.set(2 * k, before);
      squares.set(2 * k + 1, after);
      offsets.set(2 * k, Spline.offsets(before));
      offsets.set(2 * k + 1, Spline.offsets(after));
    } while (++k < vectors);
    this.terms.xi.tabulate(squares, offsets, 2 * vectors, this.xis);
  }

  private logRatioWith<M>(i: i32, targets: Points, metric: M): f32 {
    this.tabulate<M>(i, targets, metric);
    const near = this.near;
    let G = near.searches ? this.gatherG() : this.G;
    let proposed = this.proposed;
    let xis = this.xis;
    const fromXy = this.particles.probeXy(i);
    const fromZw = this.particles.probeZw(i);
    const toXy = targets.probeXy(i);
    const toZw = targets.probeZw(i);
    const xy = near.xy;
    const zw = near.zw;
    const vectors = near.vectors;
    let rise = f32x4.splat(0);
    let sumX = rise;
    let sumY = rise;
    let sumZ = rise;
    let k = 0;
    do {
      const oldXy = i16x8.sub(xy.at(k), fromXy);
      const oldZw = i16x8.sub(zw.at(k), fromZw);
      const newXy = i16x8.sub(xy.at(k), toXy);
      const newZw = i16x8.sub(zw.at(k), toZw);
      const before = xis.at(0);
      const after = xis.at(1);
      const x = metric.stretched(0, Triplets.less(after, Points.low(newXy), before, Points.low(oldXy)));
      const y = metric.stretched(1, Triplets.less(after, Points.high(newXy), before, Points.high(oldXy)));
      const z = metric.stretched(2, Triplets.less(after, Points.low(newZw), before, Points.low(oldZw)));
      rise = f32x4.add(rise, Triplets.change(G, proposed, 0, x));
      rise = f32x4.add(rise, Triplets.change(G, proposed, 1, y));
      rise = f32x4.add(rise, Triplets.change(G, proposed, 2, z));
      sumX = f32x4.add(sumX, x);
      sumY = f32x4.add(sumY, y);
      sumZ = f32x4.add(sumZ, z);
      G = G.from(3);
      proposed = proposed.from(3);
      xis = xis.from(2);
    } while (++k < vectors);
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
