import { Doubles, Vectors } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";
import { Shells } from "./shells";

/** The sums behind S(k): Σ w, and for each shell of wave vectors Σ w Σ_k |ρ_k|², with ρ_k = Σ_j e^{ik·r_j}. */
@final
export class StructureFactor extends Estimator {
  private readonly name: string = this.description.get("name").toString();
  private readonly weight: Doubles = this.description.column(this.name + ".weight");
  private readonly sums: Doubles = this.description.column(this.name);
  private readonly shells: Shells = new Shells(this.description);
  private readonly densities: Vectors = this.shells.createDensities();

  record(sample: Sample): void {
    this.weight.add(0, sample.weight);
    this.shells.waves.densities(sample.atoms.particles, this.densities);
    this.shells.multiply(this.densities, this.densities);
    this.shells.flush(this.sums, sample.weight);
  }
}
