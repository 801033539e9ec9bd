import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/**
 * Two terms whose mean is zero in equilibrium. The first is ∇ · (ψ² ∇ ln J)/2: for a Jastrow function, the
 * Jackson–Feenberg form of the kinetic energy less the local one. Factors with nodes are left out of its field, which
 * keeps its variance finite. The second is the kinetic energy of the centre of mass, from the two sides' total momenta,
 * less what a twisted Fermi sea gives it.
 */
@final
export class Identities extends Estimator {
  private readonly kineticDifference: Doubles = this.description.column("KineticDifference");
  private readonly momentumProduct: Doubles = this.description.column("MomentumProduct");

  record(sample: Sample): void {
    const count = sample.atoms.particles.count;
    const diffusion = sample.energy.diffusion;
    const scale = sample.factor * diffusion;
    const field = sample.energy.slopes.J.gradient;
    this.kineticDifference.add(0, (sample.weight * diffusion * sample.energy.slopes.flux) / 2);
    for (let p = 0; sample.hasShadows && p < sample.parts.length; p++) {
      const left = sample.parts[p].left;
      const right = sample.parts[p].right;
      let alongLeft = f32x4.splat(0);
      let alongRight = alongLeft;
      let totalLeft = alongLeft;
      let totalRight = alongLeft;
      for (let i = 0; i < count; i++) {
        alongLeft = Simd.mulAdd(field.at(i), left.gradient.at(i), alongLeft);
        alongRight = Simd.mulAdd(field.at(i), right.gradient.at(i), alongRight);
        totalLeft = f32x4.add(totalLeft, left.gradient.at(i));
        totalRight = f32x4.add(totalRight, right.gradient.at(i));
      }
      this.kineticDifference.add(
        0,
        (scale * (left.value * Simd.sum(alongRight) + right.value * Simd.sum(alongLeft))) / 2,
      );
      this.momentumProduct.add(0, (scale * Simd.sum(f32x4.mul(totalLeft, totalRight))) / count);
    }
    if (sample.parts.length > 1)
      this.momentumProduct.add(
        0,
        (-sample.weight * diffusion * sample.atoms.particles.cell.sea.squareOfSum.at(0)) / count,
      );
  }
}
