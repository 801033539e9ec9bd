// The variational estimator of the one-body density matrix, with shadows.
import { Layer } from "../chain/layer";
import { Factor } from "../factors/factor";
import { Complex } from "../math/complex";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { DisplacedAtoms } from "./displaced-atoms";
import { Sample } from "./sample";

/** The stretches of its spring that the shadow is tried with. Within a group, the sweeps between such trials. */
const TRIALS = 8;
const SHADOW_STRIDE = 16;

/**
 * A shadow keeps a cavity open among the others, which closes once its atom is displaced. A ratio of the two would miss
 * most of that, however long it was sampled. So this runs on a chain of its own, in which the first shadow on the right is a
 * ghost to the others. It is inserted beside its atom, and beside the displaced atom, as in Widom's method, J. Chem. Phys.
 * 39, 2808. n(d) is the ratio of those two sums.
 */
@final
export class InsertedShadow extends DisplacedAtoms {
  watchesShadows: bool = true;
  private readonly pairs: Factor = changetype<Factor>(this.description.get("pairs").built);
  /** Of a spring's stretch, on the grid. */
  private readonly deviations: v128 = Simd.scale(
    this.sample.atoms.particles.cell.perUnit,
    <f32>this.description.number("stretch"),
  );
  /** This sample's d, and then 0. For each, the `Complex` sums of the insertions: in the last term, and over all terms. */
  private readonly drawn: Vectors = Vectors.create(this.draws + 1);
  private readonly term: Vectors = Vectors.create(this.draws + 1);
  private readonly sums: Vectors = Vectors.create(this.draws + 1);

  /**
   * Fills `term`, and returns Σ |ratio| of the determinant at d = 0. With the present stretch among the trials, as in
   * Rosenbluth's method, that keeps a node from making a term large.
   */
  private insert(shadows: Layer): f32 {
    const atom = this.sample.atoms.particles.at(0);
    let moduli: f32 = 0;
    this.term.clear(this.draws + 1);
    for (let trial = 0; trial < TRIALS; trial++) {
      const stretch = Simd.round(this.sample.random.normal(this.deviations));
      const position = trial == 0 ? shadows.particles.at(0) : i32x4.add(atom, stretch);
      for (let k = 0; k <= this.draws; k++) {
        const target = i32x4.add(position, this.drawn.at(k));
        const odds = Simd.exp(f32x4.splat(Simd.least(this.pairs.logInsertion(target), 40)));
        // Most end in a core, where the determinant hardly matters.
        if (k < this.draws && f32x4.extract_lane(odds, 0) < 1e-9) continue;
        this.proposals.to.set(0, target);
        shadows.ratios(this.proposals, 1, this.ratios);
        this.term.add(k, f32x4.mul(this.ratios.at(0), odds));
      }
      moduli += Complex.modulus(this.ratios.at(0));
    }
    return moduli;
  }

  addShadows(side: i32, shadows: Layer, weights: Doubles, sweep: i32): void {
    if (side == 0 || sweep % SHADOW_STRIDE != 0) return;
    for (let k = 0; sweep == 0 && k < this.draws; k++) this.drawn.set(k, this.separations.draw(this.sample.random));
    const weight = Simd.scale(Complex.of(<f32>weights.at(0), <f32>weights.at(1)), 1 / this.insert(shadows));
    for (let k = 0; k <= this.draws; k++) this.sums.add(k, Complex.multiply(weight, this.term.at(k)));
  }

  record(sample: Sample): void {
    const parts = sample.parts;
    const imaginary = parts.length > 1 ? parts[1].left.value : 0;
    const left = Simd.scale(Complex.of(<f32>parts[0].left.value, -(<f32>imaginary)), <f32>sample.factor);
    const closed = Complex.multiply(left, this.sums.at(this.draws));
    for (let k = 0; k < this.draws; k++) {
      const d = this.drawn.at(k);
      const open = Complex.multiply(Complex.multiply(left, this.sums.at(k)), this.displace(sample.atoms, 1, d));
      this.add(d, f32x4.sub(open, Simd.scale(closed, this.control(d))));
    }
    this.norm.add(0, <f64>this.draws * f32x4.extract_lane(closed, 0));
    this.flush();
    this.sums.clear(this.draws + 1);
  }
}
