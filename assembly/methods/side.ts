// The integral over one side's shadows.
import { Particles } from "../cell/particles";
import { Layer } from "../chain/layer";
import { Estimator } from "../estimators/estimator";
import { Sample } from "../estimators/sample";
import { Derivatives } from "../factors/derivatives";
import { Description } from "../host/description";

/** Within a group: sweeps between recomputations of the shadows' caches. */
const RECOMPUTE_STRIDE = 500;

/** The shadows on one side of ⟨ψ|H|ψ⟩, left (0) or right (1). At fixed R, the two sides are independent. */
export abstract class Side {
  /** The estimators that watch the shadows. */
  readonly watchers: Estimator[] = [];
  private readonly sum: Derivatives = this.index == 0 ? this.sample.left : this.sample.right;

  constructor(
    private readonly index: i32,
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

  /** Adds a set of shadows' share of Γ over its sampled density, times a factor, to φ. Returns what it added. */
  @inline protected addTerm(shadows: Layer, factor: f64, sweep: i32): f64 {
    const weight = shadows.link!.addGradientAndLaplacian(this.sum, factor * shadows.sign());
    this.sum.value += weight;
    for (let k = 0; k < this.watchers.length; k++)
      if (this.watchers[k].isDue()) this.watchers[k].addShadows(this.index, shadows, weight, sweep);
    return weight;
  }

  /** Estimates φ from a group of so many sweeps, or with none from the shadows as they are. Returns Σ |w|. */
  integrate(groupSize: i32): f64 {
    let absoluteWeight: f64 = 0;
    this.sum.clear();
    for (let sweep = 0; sweep < max(groupSize, 1); sweep++) {
      if (groupSize > 0) this.sweep();
      if (sweep % RECOMPUTE_STRIDE == RECOMPUTE_STRIDE - 1) this.recompute();
      absoluteWeight += abs(this.addTerms(sweep));
    }
    return absoluteWeight;
  }
}
