// Implements the Gaussian spring that links each shadow to its atom.
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Derivatives } from "./derivatives";
import { Factor, Proposals } from "./factor";

/**
 * The factor is Ξ = exp(−C Σ |r_i − s_i|²). Each shadow stays unwrapped beside its atom, which is exact in a periodic
 * box.
 */
@final
export class Spring extends Factor {
  isSeparable: bool = true;
  /** This is the stiffness, in Å⁻². */
  private readonly C: f64 = this.parameter("C").at(0);
  /** This is 2C times a grid step along each axis, in Å⁻¹. */
  private readonly forceConstants: v128 = Simd.scale(this.atoms.cell.gridSteps, <f32>(2 * this.C));
  /** This is C times a squared grid step along each axis. */
  private readonly stiffness: v128 = Simd.scale(f32x4.mul(this.forceConstants, this.atoms.cell.gridSteps), 0.5);

  /**
   * Returns the rise in C times the squared stretch of spring i along each axis, when one end moves and the other is
   * fixed.
   */
  @inline private static actionChange(stiffness: v128, fixed: Vectors, from: Vectors, to: Vectors, i: i32): v128 {
    const before = f32x4.convert_i32x4_s(i32x4.sub(from.at(i), fixed.at(i)));
    const after = f32x4.convert_i32x4_s(i32x4.sub(to.at(i), fixed.at(i)));
    return f32x4.mul(f32x4.mul(f32x4.sub(after, before), f32x4.add(before, after)), stiffness);
  }

  beginSweep(proposals: Proposals): void {
    let fixed = (proposals.from == this.atoms ? this.particles : this.atoms).positions;
    let from = proposals.from.positions;
    let to = proposals.to.positions;
    let thresholds = proposals.thresholds;
    const stiffness = this.stiffness;
    const end = thresholds.from(this.atoms.vectors);
    do {
      const changes = Simd.sums(
        Spring.actionChange(stiffness, fixed, from, to, 0),
        Spring.actionChange(stiffness, fixed, from, to, 1),
        Spring.actionChange(stiffness, fixed, from, to, 2),
        Spring.actionChange(stiffness, fixed, from, to, 3),
      );
      thresholds.add(0, changes);
      fixed = fixed.from(4);
      from = from.from(4);
      to = to.from(4);
    } while ((thresholds = thresholds.from(1)) != end);
  }

  logValue(): f64 {
    const atoms = this.atoms.positions;
    let total: f64 = 0;
    for (let i = 0; i < this.atoms.count; i++)
      total -= Simd.sum(Spring.actionChange(this.stiffness, atoms, atoms, this.particles.positions, i));
    return total;
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const count = this.atoms.count;
    const atoms = this.atoms.positions;
    const shadows = this.particles.positions;
    const gradient = into.gradient;
    const masses = into.masses;
    const forceConstants = this.forceConstants;
    const weights = f32x4.splat(<f32>weight);
    let squares = f32x4.splat(0);
    for (let i = 0; i < count; i++) {
      const force = f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(shadows.at(i), atoms.at(i))), forceConstants);
      gradient.add(i, f32x4.mul(force, weights));
      squares = Simd.mulAdd(masses.weigh(i, force), force, squares);
    }
    into.laplacian +=
      weight * (Simd.sum(squares) - 2 * this.C * this.atoms.cell.dimensions * count * masses.meanInverse);
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    into.add(0, (weight * this.logValue()) / this.C);
  }
}
