import { Cell } from "../cell/cell";
import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";

/** A way to change one layer that keeps the sampled density in balance, and its counts in the block. */
export abstract class Move {
  protected readonly cell: Cell = this.layer.particles.cell;
  protected readonly tried: Doubles = this.description.column("tried");
  protected readonly accepted: Doubles = this.description.column("accepted");

  constructor(
    protected readonly description: Description,
    protected readonly layer: Layer,
    protected readonly proposals: Proposals,
  ) {}

  /** Makes a sweep's worth of attempts. Each that is accepted counts `credit` times. */
  abstract attempt(credit: i32): void;
}
