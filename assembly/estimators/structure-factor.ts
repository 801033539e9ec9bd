// Accumulates the static structure factor S(k).
import { Doubles, Vectors } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";
import { WaveShells } from "./wave-shells";

/** This sums the weight w, and w Σ_k |ρ_k|² over each shell of wave vectors, with ρ_k = Σ_j e^{ik·r_j}. */
@final
export class StructureFactor extends Estimator {
  /** The host names the columns, since one run may have several sets of wave vectors. */
  private readonly name: string = this.description.get("name").toString();
  private readonly weight: Doubles = this.description.column(this.name + ".weight");
  private readonly sums: Doubles = this.description.column(this.name);
  private readonly shells: WaveShells = new WaveShells(this.description);
  private readonly densities: Vectors = this.shells.createDensities();

  record(sample: Sample): void {
    this.weight.add(0, sample.weight);
    this.shells.waves.densities(sample.atoms.particles, this.densities);
    this.shells.addProducts(this.densities, this.densities);
    this.shells.flush(this.sums, sample.weight);
  }
}
