// Samples the one-body density matrix from a path that is cut open.
import { Layer } from "../../chain/layer";
import { DensityMatrix } from "../../estimators/density-matrix";
import { Sample } from "../../estimators/sample";
import { Points } from "../../geometry/points";
import { Complex } from "../../math/complex";
import { Particles } from "../../pairs/particles";

/**
 * The separation d of the two open ends has the density n(d) × (p(d) + closedWeight × δ(d)). So the samples of a closed
 * path estimate n(0), and all others estimate n(d).
 */
@final
export class OpenPath extends DensityMatrix {
  private readonly closedWeight: f64 = this.description.number("closed");
  /** This is the right half's copy of the middle slice. The left half's copy is the chain's atoms. */
  private readonly otherMiddle: Particles = changetype<Layer>(this.description.get("other").built).particles;

  record(sample: Sample): void {
    const d = Points.minimumImage(i32x4.sub(this.otherMiddle.at(0), sample.atoms.particles.at(0)));
    if (!v128.any_true(d)) return this.norm.add(0, 1 / this.closedWeight);
    this.add(d, Complex.of(1, 0));
    this.flush();
  }
}
