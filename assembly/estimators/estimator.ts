import { Layer } from "../chain/layer";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";
import { Sample } from "./sample";

/** Adds weighted sums over the samples to the columns that its file in src/model/estimators/ declares. */
export abstract class Estimator {
  /** It wants `addShadows` to be called. */
  watchesShadows: bool = false;
  /** Samples from one of its measurements to the next. */
  private readonly stride: i32 = <i32>this.description.number("stride");

  constructor(
    protected readonly description: Description,
    protected readonly sample: Sample,
  ) {}

  @inline isDue(): bool {
    return this.stride == 1 || this.sample.index % this.stride == 0;
  }

  /**
   * Before `record`: a term that the left side (0) or the right (1) adds to its φ, after so many sweeps of a group.
   * `weights` has its real and its imaginary part.
   */
  addShadows(_side: i32, _shadows: Layer, _weights: Doubles, _sweep: i32): void {}

  abstract record(sample: Sample): void;
}
