// Accumulates the energy and its variance.
import { Doubles } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/**
 * This sums the weight, the local energy and the potential energy, with the products that their variances need. The
 * local energy is the mean of the two sides', in K per atom.
 */
@final
export class Energy extends Estimator {
  private readonly weight: Doubles = this.description.column("Weight");
  private readonly energy: Doubles = this.description.column("Energy");
  private readonly potential: Doubles = this.description.column("Potential");
  private readonly weightSquared: Doubles = this.description.column("WeightSquared");
  private readonly weightTimesEnergy: Doubles = this.description.column("WeightTimesEnergy");
  private readonly energySquared: Doubles = this.description.column("EnergySquared");
  /** This column sums the product of the two sides' local energies, which estimates ⟨H²⟩. */
  private readonly energyProduct: Doubles = this.description.column("EnergyProduct");

  record(sample: Sample): void {
    const weight = sample.weight;
    let energy: f64 = 0;
    let product: f64 = 0;
    for (let p = 0; p < sample.parts.length; p++) {
      const part = sample.parts[p];
      energy +=
        (sample.scale * (part.left.value * part.hamiltonianOnRight + part.right.value * part.hamiltonianOnLeft)) / 2;
      product +=
        part.hamiltonianOnLeft * part.hamiltonianOnRight +
        sample.energy.imaginaryPart(part.left) * sample.energy.imaginaryPart(part.right);
    }
    this.weight.add(0, weight);
    this.energy.add(0, energy);
    this.potential.add(0, weight * sample.energy.potentialEnergy);
    this.weightSquared.add(0, weight * weight);
    this.weightTimesEnergy.add(0, weight * energy);
    this.energySquared.add(0, energy * energy);
    this.energyProduct.add(0, sample.scale * product);
  }
}
