// Accumulates two quantities whose mean is zero in equilibrium, by which the host checks a run.
import { LayerDerivatives } from "../../chain/layer-derivatives";
import { Estimator } from "../../estimators/estimator";
import { Sample } from "../../estimators/sample";
import { Doubles } from "../../math/memory";
import { Simd } from "../../math/simd";

/**
 * The first is ∇ · (ψ² ∇ ln J)/2. For a Jastrow function, that is the Jackson–Feenberg form of the kinetic energy minus
 * the local form. Determinants are left out of J, which keeps the variance finite.
 *
 * The second is the kinetic energy of the centre of mass, from the two sides' total momenta, minus what a twisted Fermi
 * sea gives it. Both are in K per atom.
 */
@final
export class Identities extends Estimator {
  private readonly kineticDifference: Doubles = this.description.column("KineticDifference");
  private readonly momentumProduct: Doubles = this.description.column("MomentumProduct");
  private readonly derivatives: LayerDerivatives = this.sample.energy.derivatives.withNodelessParts();

  record(sample: Sample): void {
    const atoms = sample.atoms.particles;
    const masses = atoms.masses;
    const diffusion = sample.energy.diffusion;
    const scale = sample.scale * diffusion;
    const field = this.derivatives.nodeless.gradient;
    this.kineticDifference.add(0, (sample.weight * diffusion * this.derivatives.currentDivergence) / 2);
    for (let p = 0; sample.hasSides && p < sample.parts.length; p++) {
      const left = sample.parts[p].left;
      const right = sample.parts[p].right;
      let alongLeft = f32x4.splat(0);
      let alongRight = alongLeft;
      let totalLeft = alongLeft;
      let totalRight = alongLeft;
      for (let i = 0; i < atoms.count; i++) {
        const weighted = masses.weigh(i, field.at(i));
        alongLeft = Simd.mulAdd(weighted, left.gradient.at(i), alongLeft);
        alongRight = Simd.mulAdd(weighted, right.gradient.at(i), alongRight);
        totalLeft = f32x4.add(totalLeft, left.gradient.at(i));
        totalRight = f32x4.add(totalRight, right.gradient.at(i));
      }
      this.kineticDifference.add(
        0,
        (scale * (left.value * Simd.sum(alongRight) + right.value * Simd.sum(alongLeft))) / 2,
      );
      this.momentumProduct.add(0, (scale * Simd.sum(f32x4.mul(totalLeft, totalRight))) / masses.total);
    }
    if (sample.parts.length > 1)
      this.momentumProduct.add(0, (-sample.weight * diffusion * atoms.cell.sea.squareOfSum.at(0)) / masses.total);
  }
}
