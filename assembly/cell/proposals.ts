import { Vectors } from "../math/memory";
import { Random } from "../math/random";
import { Points } from "./points";

/** A sweep's moves, drawn ahead: each particle in its turn goes to its target if ln |ratio| exceeds its threshold. */
@final
export class Proposals {
  readonly thresholds: Vectors = this.random.thresholds;
  /** After `keepThresholds`: as they were drawn, before a separable link took its ratios from them. */
  readonly drawn: Vectors = Vectors.create(this.to.vectors);
  /** The layer that is being swept. */
  from: Points = this.to;

  constructor(
    readonly random: Random,
    public to: Points,
  ) {}

  keepThresholds(): void {
    for (let k = 0; k < this.to.vectors; k++) this.drawn.set(k, this.thresholds.at(k));
  }
}
