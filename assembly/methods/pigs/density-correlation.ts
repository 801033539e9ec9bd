// Accumulates the imaginary-time density correlation F(k, τ) along a path.
import { Layer } from "../../chain/layer";
import { Estimator } from "../../estimators/estimator";
import { Sample } from "../../estimators/sample";
import { WaveShells } from "../../estimators/wave-shells";
import { Doubles, Vectors } from "../../math/memory";

/** For each lag and each shell of wave vectors, this sums Re ρ_k(t)* ρ_k(t + lag), averaged over all times t. */
@final
export class DensityCorrelation extends Estimator {
  private readonly weight: Doubles = this.description.column("fkt.weight");
  private readonly sums: Doubles = this.description.column("fkt");
  private readonly shellCount: i32 = <i32>this.description.number("shells");
  /** These are the equally spaced slices that are correlated. */
  private readonly slices: Layer[] = Layer.findAll(this.description.get("slices"));
  private readonly shells: WaveShells = new WaveShells(this.description);
  /** This holds ρ_k for each of the slices. */
  private readonly stored: Vectors = Vectors.create(2 * this.shells.waves.vectors * this.slices.length);

  @inline private densitiesOf(slice: i32): Vectors {
    return this.stored.from(2 * this.shells.waves.vectors * slice);
  }

  record(sample: Sample): void {
    const count = this.slices.length;
    this.weight.add(0, sample.weight);
    for (let k = 0; k < count; k++) this.shells.waves.densities(this.slices[k].particles, this.densitiesOf(k));
    for (let lag = 0; lag < count; lag++) {
      for (let k = lag; k < count; k++) this.shells.addProducts(this.densitiesOf(k - lag), this.densitiesOf(k));
      this.shells.flush(this.sums.from(lag * this.shellCount), sample.weight / (count - lag));
    }
  }
}
