// Accumulates the virial, from which the host finds the pressure.
import { Doubles } from "../math/memory";
import { Spline } from "../pairs/radial-tables";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/** This sums 2V + r V′ over the pairs within the cutoff, in K per atom. */
@final
export class Virial extends Estimator {
  private readonly weight: Doubles = this.description.column("virial.weight");
  private readonly virial: Doubles = this.description.column("virial");
  private readonly ofPair: Spline = this.description.array<Spline>("ofPair");

  record(sample: Sample): void {
    const atoms = sample.atoms.particles;
    this.weight.add(0, sample.weight);
    this.virial.add(0, (sample.weight * atoms.pairs().sum(this.ofPair)) / atoms.count);
  }
}
