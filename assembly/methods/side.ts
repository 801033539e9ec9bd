// The integral over one side's shadows.
import { Particles } from "../cell/particles";
import { Layer } from "../chain/layer";
import { Estimator } from "../estimators/estimator";
import { Sample } from "../estimators/sample";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";

/** Within a group: sweeps between recomputations of the shadows' caches. */
const RECOMPUTE_STRIDE = 500;

/** The shadows on one side of ⟨ψ|H|ψ⟩, left (0) or right (1). At fixed R, the two sides are independent. */
export abstract class Side {
  /** The estimators that watch the shadows. */
  readonly watchers: Estimator[] = [];
  /** The last term's, in its parts. */
  private readonly weights: Doubles = Doubles.create(2);

  constructor(
    protected readonly index: i32,
    protected readonly sample: Sample,
  ) {}

  /** Tries to move every shadow once. */
  abstract sweep(): void;

  /** Calls `addTerm` for the present configuration, and returns its weight. */
  protected abstract addTerms(sweep: i32): f64;

  abstract recompute(): void;

  /** ln of the side's share of the sampled density. */
  abstract logValue(): f64;

  static buildShadows(description: Description, sample: Sample): Layer {
    const atoms = sample.atoms.particles;
    return Layer.build(description, new Particles(atoms.cell), atoms);
  }

  /** Adds a set of shadows' share of Γ over its sampled density, times a factor, to φ. Returns that, or a complex one's modulus. */
  @inline protected addTerm(shadows: Layer, factor: f64, sweep: i32): f64 {
    let weight = factor;
    if (this.sample.parts.length == 1) {
      weight = this.addToPart(0, shadows, factor * shadows.sign());
    } else {
      const phase = shadows.phase();
      this.addToPart(0, shadows, factor * f32x4.extract_lane(phase, 0));
      this.addToPart(1, shadows, factor * f32x4.extract_lane(phase, 1));
    }
    for (let k = 0; k < this.watchers.length; k++)
      if (this.watchers[k].isDue()) this.watchers[k].addShadows(this.index, shadows, this.weights, sweep);
    return weight;
  }

  @inline private addToPart(part: i32, shadows: Layer, factor: f64): f64 {
    const sum = this.sample.parts[part].side(this.index);
    const weight = shadows.link!.addGradientAndLaplacian(sum, factor);
    sum.value += weight;
    this.weights.set(part, weight);
    return weight;
  }

  /** Estimates φ from a group of so many sweeps, or with none from the shadows as they are. Returns Σ |w|. */
  integrate(groupSize: i32): f64 {
    let absoluteWeight: f64 = 0;
    for (let p = 0; p < this.sample.parts.length; p++) this.sample.parts[p].clear(this.index);
    for (let sweep = 0; sweep < max(groupSize, 1); sweep++) {
      if (groupSize > 0) this.sweep();
      if (sweep % RECOMPUTE_STRIDE == RECOMPUTE_STRIDE - 1) this.recompute();
      absoluteWeight += abs(this.addTerms(sweep));
    }
    return absoluteWeight;
  }
}
