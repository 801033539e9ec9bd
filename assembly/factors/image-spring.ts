import { PeriodicGaussian } from "../cell/periodic-gaussian";
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Derivatives } from "./derivatives";
import { Factor } from "./factor";
import { logDerivativeByC } from "./heat-equation";

/** Ξ = Π_i Σ_images exp(−C |r_i − s_i|²): the spring for shadows that are wrapped into the box. */
export class ImageSpring extends Factor {
  private readonly gaussian: PeriodicGaussian = new PeriodicGaussian(
    this.parameter("C").at(0),
    this.atoms.cell,
    this.atoms.cell.units,
  );
  private readonly scratch: Derivatives = new Derivatives(this.atoms.count);

  /** ln of one spring's factor. */
  protected logBond(atom: v128, shadow: v128): f32 {
    const d = Points.low(i32x4.sub(atom, shadow));
    return Simd.sum(f32x4.add(this.gaussian.logNearest(d), Simd.log(this.gaussian.sumImages(d))));
  }

  /** ln of the sampled factor that a particle at `position` has with the partners of index i. */
  protected logHold(i: i32, position: v128, partners: Points): f32 {
    return this.logBond(position, partners.at(i));
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const partners = proposals.from == this.atoms ? this.particles : this.atoms;
    return this.logHold(i, proposals.to.at(i), partners) - this.logHold(i, proposals.from.at(i), partners);
  }

  logValue(): f64 {
    let total: f64 = 0;
    for (let i = 0; i < this.atoms.count; i++) total += this.logHold(i, this.atoms.at(i), this.particles);
    return total;
  }

  /** Adds one product of springs, with the first two shadows exchanged if `swapped`. */
  protected addProduct(into: Derivatives, weight: f64, swapped: bool): void {
    const gaussian = this.gaussian;
    let laplacian = f32x4.splat(0);
    for (let i = 0; i < this.atoms.count; i++) {
      gaussian.differentiate(Points.low(i32x4.sub(this.atoms.at(i), this.particles.at(swapped && i < 2 ? 1 - i : i))));
      const slope = gaussian.slope;
      into.gradient.add(i, Simd.scale(slope, <f32>weight));
      laplacian = f32x4.add(laplacian, Simd.mulAdd(slope, slope, gaussian.curvature));
    }
    into.laplacian += weight * Simd.sum(laplacian);
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    this.addProduct(into, weight, false);
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    into.add(0, weight * logDerivativeByC(this, this.gaussian.C, this.atoms.cell.dimensions, this.scratch));
  }
}
