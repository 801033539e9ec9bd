import { Proposals } from "../cell/proposals";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Derivatives } from "./derivatives";
import { Factor } from "./factor";

/** Ξ = exp(−C Σ |r_i − s_i|²). Each shadow stays unwrapped beside its atom, which is exact in a periodic box. */
@final
export class Spring extends Factor {
  isSeparable: bool = true;
  private readonly C: f64 = this.parameter("C").at(0);
  /** C per squared grid unit, and 2C times the grid unit, in Å⁻¹. */
  private readonly stiffness: f32 = <f32>(this.C * this.atoms.cell.unit * this.atoms.cell.unit);
  private readonly pull: f64 = 2 * this.C * this.atoms.cell.unit;

  /** By how much the squared stretch of spring i falls along each axis, when one end moves. */
  @inline private static fall(fixed: Vectors, from: Vectors, to: Vectors, i: i32): v128 {
    const before = f32x4.convert_i32x4_s(i32x4.sub(from.at(i), fixed.at(i)));
    const after = f32x4.convert_i32x4_s(i32x4.sub(to.at(i), fixed.at(i)));
    return f32x4.mul(f32x4.sub(before, after), f32x4.add(before, after));
  }

  beginSweep(proposals: Proposals): void {
    let fixed = (proposals.from == this.atoms ? this.particles : this.atoms).positions;
    let from = proposals.from.positions;
    let to = proposals.to.positions;
    let thresholds = proposals.thresholds;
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

  logValue(): f64 {
    const atoms = this.atoms.positions;
    let total: f64 = 0;
    for (let i = 0; i < this.atoms.count; i++)
      total += this.stiffness * Simd.sum(Spring.fall(atoms, atoms, this.particles.positions, i));
    return total;
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const count = this.atoms.count;
    const atoms = this.atoms.positions;
    const shadows = this.particles.positions;
    const gradient = into.gradient;
    const weightedPull = f32x4.splat(<f32>(weight * this.pull));
    let squares = f32x4.splat(0);
    for (let i = 0; i < count; i++) {
      const stretch = f32x4.convert_i32x4_s(i32x4.sub(shadows.at(i), atoms.at(i)));
      gradient.add(i, f32x4.mul(stretch, weightedPull));
      squares = Simd.mulAdd(stretch, stretch, squares);
    }
    into.laplacian += weight * (this.pull * this.pull * Simd.sum(squares) - 6 * this.C * count);
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    into.add(0, (weight * this.logValue()) / this.C);
  }
}
