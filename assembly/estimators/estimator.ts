// Defines the protocol that every estimator follows.
import { Layer } from "../chain/layer";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";
import { Sample } from "./sample";

/**
 * An estimator adds weighted sums over the samples to the block's columns. Its counterpart in the host declares those
 * columns, and turns them into results.
 */
export abstract class Estimator {
  /** This tells whether the estimator wants `addShadows` to be called. */
  observesShadows: bool = false;
  /** The estimator measures one sample in this many. */
  private readonly stride: i32 = <i32>this.description.number("stride");

  constructor(
    protected readonly description: Description,
    protected readonly sample: Sample,
  ) {}

  /** Tells whether the estimator measures the present sample. */
  @inline isDue(): bool {
    return this.stride == 1 || this.sample.index % this.stride == 0;
  }

  /**
   * Observes a set of shadows that the `LEFT` or the `RIGHT` side has just added to its φ, before `record` is called.
   * `weights` holds the real and the imaginary part of that term, and `sweep` counts the sweeps within the sample's
   * group.
   */
  addShadows(_side: i32, _shadows: Layer, _weights: Doubles, _sweep: i32): void {}

  /** Adds a complete sample to the columns. */
  abstract record(sample: Sample): void;
}
