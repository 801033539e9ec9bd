import { Particles } from "../cell/particles";
import { Points } from "../cell/points";
import { Layer } from "../chain/layer";
import { Complex } from "../math/complex";
import { DensityMatrix } from "./density-matrix";
import { Sample } from "./sample";

/** n(d) from the two ends of a path that is cut open, whose density is n(d) × (p(d) + closed × δ(d)). */
@final
export class OpenPath extends DensityMatrix {
  private readonly closed: f64 = this.description.number("closed");
  /** The other half's copy of the middle slice. */
  private readonly other: Particles = changetype<Layer>(this.description.get("other").built).particles;

  record(sample: Sample): void {
    const d = Points.nearest(i32x4.sub(this.other.at(0), sample.atoms.particles.at(0)));
    if (!v128.any_true(d)) return this.norm.add(0, 1 / this.closed);
    this.add(d, Complex.of(1, 0));
    this.flush();
  }
}
