// The estimator of g(r).
import { PairHistogram } from "../cell/pair-histogram";
import { Layer } from "../chain/layer";
import { Doubles } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/** Within a group: sweeps between the shadows' histograms. */
const SHADOW_STRIDE = 16;

/** The sums behind g(r): the pairs of like spins and of unlike spins by distance, and those of the shadows. */
@final
export class PairDistribution extends Estimator {
  watchesShadows: bool = true;
  private readonly weight: Doubles = this.description.column("gr.weight");
  private readonly like: Doubles = this.description.column("gr.like");
  private readonly unlike: Doubles = this.description.column("gr.unlike");
  private readonly shadowWeight: Doubles = this.description.column("gr.shadows.weight");
  private readonly shadows: Doubles = this.description.column("gr.shadows");
  private readonly bins: i32 = <i32>this.description.number("bins");
  private readonly histogram: PairHistogram = new PairHistogram(this.bins);
  private readonly counted: Doubles = Doubles.create(1 + this.bins);
  /** For each part and side in this sample: the weight of the terms that were counted, and then their bins. */
  private readonly sums: Doubles = Doubles.create(4 * (1 + this.bins));

  private sumsOf(part: i32, side: i32): Doubles {
    return this.sums.from((2 * part + side) * (1 + this.bins));
  }

  addShadows(side: i32, shadows: Layer, weights: Doubles, sweep: i32): void {
    if (sweep % SHADOW_STRIDE != 0) return;
    for (let i = 1; i < shadows.particles.count; i++) this.histogram.count(shadows.particles, i, 0, i);
    this.counted.clear(1 + this.bins);
    this.counted.set(0, 1);
    this.histogram.flush(this.counted.from(1), 1);
    for (let p = 0; p < this.sample.parts.length; p++)
      this.sumsOf(p, side).addScaled(this.counted, weights.at(p), 1 + this.bins);
  }

  record(sample: Sample): void {
    const histogram = this.histogram;
    const atoms = sample.atoms.particles;
    const firstDown = atoms.cell.sea.firstDown;
    this.weight.add(0, sample.weight);
    for (let i = 0; i < atoms.count; i++) histogram.count(atoms, i, i < firstDown ? 0 : firstDown, i);
    histogram.flush(this.like, sample.weight);
    for (let i = firstDown; i < atoms.count; i++) histogram.count(atoms, i, 0, firstDown);
    histogram.flush(this.unlike, sample.weight);
    for (let p = 0; p < sample.parts.length; p++) {
      this.takeShadows(this.sumsOf(p, 0), sample.factor * sample.parts[p].right.value);
      this.takeShadows(this.sumsOf(p, 1), sample.factor * sample.parts[p].left.value);
    }
  }

  private takeShadows(side: Doubles, factor: f64): void {
    this.shadowWeight.add(0, factor * side.at(0));
    for (let bin = 0; bin < this.bins; bin++) this.shadows.add(bin, factor * side.at(1 + bin));
    side.clear(1 + this.bins);
  }
}
