import { Vectors } from "../math/memory";
import { Random } from "../math/random";
import { Points } from "./points";

/** A sweep's moves, drawn ahead: each particle in its turn goes to its target if ln |ratio| exceeds its threshold. */
@final
export class Proposals {
  readonly thresholds: Vectors = this.random.thresholds;
  /** The layer that is being swept. */
  from: Points = this.to;

  constructor(
    readonly random: Random,
    public to: Points,
  ) {}
}
