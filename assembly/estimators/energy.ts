import { Doubles } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/** The local energy E, the mean of the two sides', with the potential V and the products behind their variances. */
@final
export class Energy extends Estimator {
  private readonly weight: Doubles = this.description.column("Weight");
  private readonly energy: Doubles = this.description.column("Energy");
  private readonly potential: Doubles = this.description.column("Potential");
  private readonly weightSquared: Doubles = this.description.column("WeightSquared");
  private readonly weightTimesEnergy: Doubles = this.description.column("WeightTimesEnergy");
  private readonly energySquared: Doubles = this.description.column("EnergySquared");
  private readonly energyProduct: Doubles = this.description.column("EnergyProduct");

  record(sample: Sample): void {
    const weight = sample.weight;
    let energy: f64 = 0;
    let product: f64 = 0;
    for (let p = 0; p < sample.parts.length; p++) {
      const part = sample.parts[p];
      energy += (sample.factor * (part.left.value * part.onRight + part.right.value * part.onLeft)) / 2;
      product += part.onLeft * part.onRight + sample.energy.imaginary(part.left) * sample.energy.imaginary(part.right);
    }
    this.weight.add(0, weight);
    this.energy.add(0, energy);
    this.potential.add(0, weight * sample.energy.potentialEnergy);
    this.weightSquared.add(0, weight * weight);
    this.weightTimesEnergy.add(0, weight * energy);
    this.energySquared.add(0, energy * energy);
    this.energyProduct.add(0, sample.factor * product);
  }
}
