import { Vectors } from "../math/memory";
import { Points } from "../math/points";
import { Simd } from "../math/simd";
import { ShadowSum } from "../measure/shadow-sum";
import { Box } from "../state/box";
import { AtomLink, PlainTether, Tether } from "./tether";

/** Ξ = exp(−C Σ |r_i − s_i|²). Each shadow stays unwrapped beside its atom, which is exact in a periodic box. */
@final
export class Spring extends PlainTether {
  /** C, per squared grid unit. */
  readonly stiffness: f32;
  private readonly atoms: Points;
  private readonly shadows: Points;
  private readonly C: f64;
  /** 2C times the grid unit, in Å⁻¹. */
  private readonly pull: f64;

  constructor(box: Box, atoms: Points, shadows: Points, C: f64) {
    super();
    this.atoms = atoms;
    this.shadows = shadows;
    this.C = C;
    this.stiffness = <f32>(C * box.unit * box.unit);
    this.pull = 2 * C * box.unit;
  }

  /** By how much the squared stretch of spring i falls along each axis, when one end moves. */
  @inline private static fall(fixed: Vectors, from: Vectors, to: Vectors, i: i32): v128 {
    const before = f32x4.convert_i32x4_s(i32x4.sub(from.at(i), fixed.at(i)));
    const after = f32x4.convert_i32x4_s(i32x4.sub(to.at(i), fixed.at(i)));
    return f32x4.mul(f32x4.sub(before, after), f32x4.add(before, after));
  }

  private logRatio(fixed: Points, from: Points, to: Points, i: i32): f32 {
    return this.stiffness * Simd.sum(Spring.fall(fixed.places, from.places, to.places, i));
  }

  private charge(fixed: Vectors, from: Vectors, to: Vectors, thresholds: Vectors): void {
    const stiffness = this.stiffness;
    const end = thresholds.from(this.atoms.vectors);
    do {
      const falls = Simd.sums(
        Spring.fall(fixed, from, to, 0),
        Spring.fall(fixed, from, to, 1),
        Spring.fall(fixed, from, to, 2),
        Spring.fall(fixed, from, to, 3),
      );
      thresholds.add(0, Simd.scale(falls, -stiffness));
      fixed = fixed.from(4);
      from = from.from(4);
      to = to.from(4);
    } while ((thresholds = thresholds.from(1)) != end);
  }

  atomLogRatio(i: i32, targets: Points): f32 {
    return this.logRatio(this.shadows, this.atoms, targets, i);
  }

  shadowLogRatio(i: i32, targets: Points): f32 {
    return this.logRatio(this.atoms, this.shadows, targets, i);
  }

  chargeAtoms(targets: Points, thresholds: Vectors): AtomLink | null {
    this.charge(this.shadows.places, this.atoms.places, targets.places, thresholds);
    return null;
  }

  chargeShadows(targets: Points, thresholds: Vectors): Tether | null {
    this.charge(this.atoms.places, this.shadows.places, targets.places, thresholds);
    return null;
  }

  logValue(): f64 {
    let total: f64 = 0;
    for (let i = 0; i < this.atoms.count; i++) total += this.logRatio(this.atoms, this.atoms, this.shadows, i);
    return total;
  }

  addTo(sum: ShadowSum, weight: f64): f64 {
    const count = this.atoms.count;
    const atoms = this.atoms.places;
    const shadows = this.shadows.places;
    const gradient = sum.gradient;
    const weightedPull = f32x4.splat(<f32>(weight * this.pull));
    let squares = f32x4.splat(0);
    for (let i = 0; i < count; i++) {
      const stretch = f32x4.convert_i32x4_s(i32x4.sub(shadows.at(i), atoms.at(i)));
      gradient.add(i, f32x4.mul(stretch, weightedPull));
      squares = Simd.mulAdd(stretch, stretch, squares);
    }
    sum.laplacian += weight * (this.pull * this.pull * Simd.sum(squares) - 6 * this.C * count);
    return weight;
  }
}
