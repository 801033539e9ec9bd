// Implements the springs for shadows that are wrapped into the box, and so are tied to all images of their atoms.
import { Masses } from "../geometry/masses";
import { PeriodicGaussian } from "../geometry/periodic-gaussian";
import { Points } from "../geometry/points";
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Derivatives } from "./derivatives";
import { Factor, Proposals } from "./factor";

/**
 * Returns ∂ ln Ξ/∂C for any sum Ξ of products of N Gaussians exp(−C r²) in d dimensions. Such a sum obeys the heat
 * equation ∂Ξ/∂C = −(∇²Ξ + 2dNCΞ)/4C². That Laplacian has no masses in it, so `scratch` must have unit masses.
 */
export function logDerivativeByC(spring: Factor, C: f64, dimensions: i32, scratch: Derivatives): f64 {
  scratch.clear();
  const value = spring.addGradientAndLaplacian(scratch, 1);
  return -(scratch.laplacian / value + 2 * dimensions * C * scratch.count) / (4 * C * C);
}

/** The factor is Ξ = Π_i Σ_images exp(−C |r_i − s_i|²). */
export class ImageSpring extends Factor {
  private readonly gaussian: PeriodicGaussian = new PeriodicGaussian(
    this.parameter("C").at(0),
    this.atoms.cell,
    this.atoms.cell.gridSteps,
  );
  private readonly scratch: Derivatives = new Derivatives(new Masses(this.atoms.count));

  /** Returns the logarithm of one spring's factor. */
  protected logSpring(atom: v128, shadow: v128): f32 {
    const d = Points.lowAsFloats(i32x4.sub(atom, shadow));
    return Simd.sum(f32x4.add(this.gaussian.logNearest(d), Simd.log(this.gaussian.sumImages(d))));
  }

  /** Returns the logarithm of the sampled factor between particle i, at the given position, and the other layer. */
  protected logSampledSpring(i: i32, position: v128, partners: Points): f32 {
    return this.logSpring(position, partners.at(i));
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const partners = proposals.from == this.atoms ? this.particles : this.atoms;
    return (
      this.logSampledSpring(i, proposals.to.at(i), partners) - this.logSampledSpring(i, proposals.from.at(i), partners)
    );
  }

  logValue(): f64 {
    let total: f64 = 0;
    for (let i = 0; i < this.atoms.count; i++) total += this.logSampledSpring(i, this.atoms.at(i), this.particles);
    return total;
  }

  /** Adds the derivatives of one product of springs, in which the first two shadows are exchanged if `swapped`. */
  protected addProduct(into: Derivatives, weight: f64, swapped: bool): void {
    const gaussian = this.gaussian;
    let laplacian = f32x4.splat(0);
    for (let i = 0; i < this.atoms.count; i++) {
      gaussian.differentiate(
        Points.lowAsFloats(i32x4.sub(this.atoms.at(i), this.particles.at(swapped && i < 2 ? 1 - i : i))),
      );
      const slope = gaussian.slope;
      into.gradient.add(i, Simd.scale(slope, <f32>weight));
      laplacian = f32x4.add(laplacian, into.masses.weigh(i, Simd.mulAdd(slope, slope, gaussian.curvature)));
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

/**
 * This link serves the paper's Duet and Quartet. It samples √(Ξ(S) Ξ(PS)) and integrates Ξ(S) − Ξ(PS), where P
 * exchanges shadows 0 and 1.
 */
@final
export class PairedSpring extends ImageSpring {
  protected logSampledSpring(i: i32, position: v128, partners: Points): f32 {
    if (i > 1) return this.logSpring(position, partners.at(i));
    return (this.logSpring(position, partners.at(0)) + this.logSpring(position, partners.at(1))) / 2;
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const atoms = this.atoms;
    const shadows = this.particles;
    const direct = this.logSpring(atoms.at(0), shadows.at(0)) + this.logSpring(atoms.at(1), shadows.at(1));
    const crossed = this.logSpring(atoms.at(0), shadows.at(1)) + this.logSpring(atoms.at(1), shadows.at(0));
    const root = Math.exp((direct - crossed) / 2);
    this.addProduct(into, weight * root, false);
    this.addProduct(into, -weight / root, true);
    return weight * (root - 1 / root);
  }
}
