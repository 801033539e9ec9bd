// Samples the one-body density matrix of a shadow wave function.
import { Layer } from "../../chain/layer";
import { LEFT } from "../../estimators/complex-part";
import { Sample } from "../../estimators/sample";
import { Factor } from "../../factors/factor";
import { Complex } from "../../math/complex";
import { Doubles, Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";
import { DisplacedAtoms } from "./displaced-atoms";

/** Each insertion tries this many stretches of the shadow's spring. */
const TRIALS = 8;
/** Within a group, the shadow is inserted once in this many sweeps. */
const SHADOW_STRIDE = 16;

/**
 * A shadow keeps a cavity open among the others, which closes once its atom is displaced. A plain ratio of wave
 * functions would miss most of that, however long it was sampled. So this estimator runs on a chain of its own, in
 * which the first shadow on the right is a ghost that the others do not feel. The ghost is inserted beside its atom and
 * beside the displaced atom, as in Widom's method, J. Chem. Phys. 39, 2808. n(d) is the ratio of those two sums.
 */
@final
export class InsertedShadow extends DisplacedAtoms {
  observesShadows: bool = true;
  /** This is the pair factor of the shadows on the right, which ignores the ghost. */
  private readonly pairs: Factor = changetype<Factor>(this.description.get("pairs").built);
  /** These are the standard deviations of a spring's stretch, in grid steps. */
  private readonly deviations: v128 = Simd.scale(
    this.sample.atoms.particles.cell.stepsPerAngstrom,
    <f32>this.description.number("stretch"),
  );
  /** This holds the present sample's separations d, and then a 0. */
  private readonly displacements: Vectors = Vectors.create(this.draws + 1);
  /** This holds, for each displacement, the `Complex` sum over the trials of the last insertion. */
  private readonly insertions: Vectors = Vectors.create(this.draws + 1);
  /** This holds, for each displacement, the weighted sum of `insertions` over the sample's group. */
  private readonly insertionSums: Vectors = Vectors.create(this.draws + 1);

  /**
   * Fills `insertions`, and returns the sum of the determinant's |ratio| over the trials at d = 0. The present stretch
   * is one of the trials, as in Rosenbluth's method, so dividing by that sum keeps a term bounded near a node.
   */
  private insert(shadows: Layer): f32 {
    const atom = this.sample.atoms.particles.at(0);
    let moduli: f32 = 0;
    this.insertions.clear(this.draws + 1);
    for (let trial = 0; trial < TRIALS; trial++) {
      const stretch = Simd.round(this.sample.random.normal(this.deviations));
      const position = trial == 0 ? shadows.particles.at(0) : i32x4.add(atom, stretch);
      for (let k = 0; k <= this.draws; k++) {
        const target = i32x4.add(position, this.displacements.at(k));
        const odds = Simd.exp(f32x4.splat(Simd.branchlessMin(this.pairs.logInsertion(target), 40)));
        // Most insertions end in another shadow's core, where the determinant hardly matters.
        if (k < this.draws && f32x4.extract_lane(odds, 0) < 1e-9) continue;
        this.proposals.to.set(0, target);
        shadows.ratios(this.proposals, 1, this.ratios);
        this.insertions.add(k, f32x4.mul(this.ratios.at(0), odds));
      }
      moduli += Complex.modulus(this.ratios.at(0));
    }
    return moduli;
  }

  addShadows(side: i32, shadows: Layer, weights: Doubles, sweep: i32): void {
    if (side == LEFT || sweep % SHADOW_STRIDE != 0) return;
    for (let k = 0; sweep == 0 && k < this.draws; k++)
      this.displacements.set(k, this.separations.draw(this.sample.random));
    const weight = Simd.scale(Complex.of(<f32>weights.at(0), <f32>weights.at(1)), 1 / this.insert(shadows));
    for (let k = 0; k <= this.draws; k++) this.insertionSums.add(k, Complex.multiply(weight, this.insertions.at(k)));
  }

  record(sample: Sample): void {
    const parts = sample.parts;
    const imaginary = parts.length > 1 ? parts[1].left.value : 0;
    const left = Simd.scale(Complex.of(<f32>parts[0].left.value, -(<f32>imaginary)), <f32>sample.scale);
    const closed = Complex.multiply(left, this.insertionSums.at(this.draws));
    for (let k = 0; k < this.draws; k++) {
      const d = this.displacements.at(k);
      const open = Complex.multiply(
        Complex.multiply(left, this.insertionSums.at(k)),
        this.displace(sample.atoms, 1, d),
      );
      this.add(d, f32x4.sub(open, Simd.scale(closed, this.controlVariate(d))));
    }
    this.norm.add(0, <f64>this.draws * f32x4.extract_lane(closed, 0));
    this.flush();
    this.insertionSums.clear(this.draws + 1);
  }
}
