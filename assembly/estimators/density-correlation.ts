import { Layer } from "../chain/layer";
import { Doubles, Vectors } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";
import { Shells } from "./shells";

/** The sums behind F(k, τ): for each lag and shell, Re ρ_k* ρ_k′ over all pairs of some slices that lie so far apart. */
@final
export class DensityCorrelation extends Estimator {
  private readonly weight: Doubles = this.description.column("fkt.weight");
  private readonly sums: Doubles = this.description.column("fkt");
  private readonly shellCount: i32 = <i32>this.description.number("shells");
  private readonly slices: Layer[] = Layer.listed(this.description.get("slices"));
  private readonly shells: Shells = new Shells(this.description);
  private readonly stored: Vectors = Vectors.create(2 * this.shells.waves.vectors * this.slices.length);

  @inline private densitiesOf(slice: i32): Vectors {
    return this.stored.from(2 * this.shells.waves.vectors * slice);
  }

  record(sample: Sample): void {
    const count = this.slices.length;
    this.weight.add(0, sample.weight);
    for (let k = 0; k < count; k++) this.shells.waves.densities(this.slices[k].particles, this.densitiesOf(k));
    for (let lag = 0; lag < count; lag++) {
      for (let k = lag; k < count; k++) this.shells.multiply(this.densitiesOf(k - lag), this.densitiesOf(k));
      this.shells.flush(this.sums.from(lag * this.shellCount), sample.weight / (count - lag));
    }
  }
}
