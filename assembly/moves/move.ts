import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";

/** A way to change one layer that keeps the sampled density in balance, and its counts in the block. */
export abstract class Move {
  protected readonly tried: Doubles;
  protected readonly accepted: Doubles;

  constructor(
    description: Description,
    protected readonly layer: Layer,
    protected readonly proposals: Proposals,
  ) {
    this.tried = description.column("tried");
    this.accepted = description.column("accepted");
  }

  /** Makes a sweep's worth of attempts. Each that is accepted counts `credit` times. */
  abstract attempt(credit: i32): void;
}
