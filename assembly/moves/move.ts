// Defines the protocol that every Monte Carlo move follows.
import { Layer } from "../chain/layer";
import { Proposals } from "../factors/factor";
import { Cell } from "../geometry/cell";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";

/**
 * A move changes particles in a way that leaves the sampled density stationary, and counts its attempts in the block.
 */
export abstract class Move {
  protected readonly cell: Cell = this.layer.particles.cell;
  /** `tried` and `accepted` are the block's columns that count the single attempts. */
  protected readonly tried: Doubles = this.description.column("tried");
  protected readonly accepted: Doubles = this.description.column("accepted");

  /** `layer` must already have all its links. All moves of a chain share the `proposals`. */
  constructor(
    protected readonly description: Description,
    protected readonly layer: Layer,
    protected readonly proposals: Proposals,
  ) {}

  /**
   * Makes one sweep's worth of attempts. Each accepted one adds `countAs` to the count of acceptances, which is
   * normally 1.
   */
  abstract attempt(countAs: i32): void;
}
