// Defines the parts that a method supplies to the Markov chain.
import { Layer } from "../chain/layer";
import { Estimator } from "../estimators/estimator";
import { Sample } from "../estimators/sample";
import { Proposals } from "../factors/factor";
import { Description } from "../host/description";
import { Move } from "../moves/move";

/** Within a group, a side's caches are recomputed once in this many sweeps, which bounds their rounding errors. */
const RECOMPUTE_STRIDE = 500;

/**
 * A side is the bra or the ket of ⟨ψ|H|ψ⟩. It owns the layers that are integrated over in φ(R), such as shadows or half
 * a path. At fixed R the two sides are independent. A "group" is the run of sweeps over which one sample averages φ.
 */
export abstract class Side {
  /** This tells whether `addTerms` also sums Hφ. Otherwise the chain applies H to the derivatives of φ. */
  appliesHamiltonian: bool = false;

  /** `index` is `LEFT` or `RIGHT`. */
  constructor(
    protected readonly index: i32,
    protected readonly sample: Sample,
  ) {}

  /** Tries to move each of the side's particles once. */
  abstract sweep(): void;

  /**
   * Adds the present configuration's terms to the sample's φ, and returns their weight. `sweep` counts within the
   * group.
   */
  protected abstract addTerms(sweep: i32): f64;

  /** Computes every cache from the positions alone. */
  abstract recompute(): void;

  /** Returns the logarithm of the side's share of the sampled density. */
  abstract logValue(): f64;

  /** Registers an estimator that observes shadows. A side whose terms are not sets of shadows ignores it. */
  addObserver(_estimator: Estimator): void {}

  /**
   * Estimates φ from a group of `groupSize` sweeps, or from the present configuration if that is 0. Returns the sum of
   * the terms' absolute weights.
   */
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

/**
 * A builder makes sides, moves and estimators from their descriptions. The chain and the sides are given one, so that
 * they need not know which kinds exist.
 */
export abstract class Builder {
  abstract createSide(description: Description, index: i32, sample: Sample, proposals: Proposals): Side;
  abstract createMove(description: Description, layer: Layer, proposals: Proposals): Move;
  abstract createEstimator(description: Description, sample: Sample): Estimator;

  /** Builds a list of moves, for a layer that already has all its links. */
  createMoves(descriptions: Description, layer: Layer, proposals: Proposals): Move[] {
    const moves: Move[] = [];
    for (let k = 0; k < descriptions.length; k++) moves.push(this.createMove(descriptions.at(k), layer, proposals));
    return moves;
  }
}
