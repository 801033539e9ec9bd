// Implements Nosanow's factor, which ties each atom to a lattice site.
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Derivatives } from "./derivatives";
import { Factor, Proposals } from "./factor";

/**
 * The factor is exp(−α Σ_i |u_i − ū|²), where u_i is the displacement of atom i from its own site. The mean
 * displacement ū is taken out, so that the crystal as a whole stays free. Positions are unwrapped, so no image of a
 * site is needed.
 */
@final
export class Nosanow extends Factor {
  private readonly count: i32 = this.particles.count;
  /** This is α, in Å⁻². */
  private readonly alpha: f32 = <f32>this.parameter("nosanow").at(0);
  /** These are the sites, in grid steps. */
  private readonly sites: Vectors = this.description.array<Vectors>("sites");
  /**
   * ū is `origin`, in whole grid steps, plus `centre`, in Å. The split keeps the digits of a crystal that has drifted
   * far.
   */
  private origin: v128 = i32x4.splat(0);
  private centre: v128 = f32x4.splat(0);
  /** This is the step that was last proposed, in Å. */
  private step: v128 = f32x4.splat(0);
  private readonly gradient: Vectors = Vectors.create(this.count);

  @inline private inAngstroms(steps: v128): v128 {
    return f32x4.mul(f32x4.convert_i32x4_s(steps), this.particles.cell.gridSteps);
  }

  /** Returns u_i − ū, in Å. */
  @inline private displacement(i: i32): v128 {
    const fromSite = i32x4.sub(this.particles.at(i), this.sites.at(i));
    return f32x4.sub(this.inAngstroms(i32x4.sub(fromSite, this.origin)), this.centre);
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const step = this.inAngstroms(i32x4.sub(proposals.to.at(i), this.particles.at(i)));
    // The mean displacement follows the atom by 1/N of its step.
    const relativeStep = Simd.scale(step, 1 - 1 / <f32>this.count);
    this.step = step;
    return -this.alpha * Simd.sum(f32x4.mul(step, f32x4.add(Simd.scale(this.displacement(i), 2), relativeStep)));
  }

  accept(_i: i32, _proposals: Proposals): void {
    this.centre = f32x4.add(this.centre, Simd.scale(this.step, 1 / <f32>this.count));
  }

  recompute(): void {
    let total = f32x4.splat(0);
    this.origin = i32x4.sub(this.particles.at(0), this.sites.at(0));
    this.centre = total;
    for (let i = 0; i < this.count; i++) total = f32x4.add(total, this.displacement(i));
    this.centre = Simd.scale(total, 1 / <f32>this.count);
  }

  logValue(): f64 {
    let squares = f32x4.splat(0);
    for (let i = 0; i < this.count; i++) {
      const displacement = this.displacement(i);
      squares = Simd.mulAdd(displacement, displacement, squares);
    }
    return -this.alpha * Simd.sum(squares);
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    for (let i = 0; i < this.count; i++) this.gradient.set(i, Simd.scale(this.displacement(i), -2 * this.alpha));
    const degreesOfFreedom = this.particles.cell.dimensions * (this.count - 1);
    into.addFromLogarithm(this.gradient, -2 * <f64>this.alpha * degreesOfFreedom * into.masses.meanInverse, weight);
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    into.add(0, (weight * this.logValue()) / this.alpha);
  }
}
