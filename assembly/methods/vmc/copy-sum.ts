// Implements the density from which the S-averaged marginal samples its copies of the shadows.
import { Layer } from "../../chain/layer";
import { Factor, Proposals } from "../../factors/factor";
import { Description } from "../../host/description";
import { Doubles } from "../../math/memory";
import { Particles } from "../../pairs/particles";

/**
 * The factor is |Σ_k Γ(R, S_k)| over the copies S_k, as one link between all of them and the atoms. The terms are kept
 * as logarithms, since all but one fall far below the largest. The copies' own links must not be separable.
 */
@final
export class CopySum extends Factor {
  /** `logs` and `signs` hold ln |Γ_k| and the sign of Γ_k for each copy. */
  readonly logs: Doubles = Doubles.create(this.copies.length);
  private readonly signs: Doubles = Doubles.create(this.copies.length);
  /** These two hold the logarithms and the signs as they would be after the last proposal. */
  private readonly proposedLogs: Doubles = Doubles.create(this.copies.length);
  private readonly proposedSigns: Doubles = Doubles.create(this.copies.length);
  /** This is the copy that is being swept, or null while the atoms are. */
  private moving: Layer | null = null;

  constructor(
    description: Description,
    atoms: Particles,
    private readonly copies: Layer[],
  ) {
    super(description, atoms, atoms);
  }

  /** Returns ln |Σ_k sign_k exp(log_k)|. */
  private logSum(logs: Doubles, signs: Doubles): f64 {
    let largest = logs.at(0);
    for (let k = 1; k < this.copies.length; k++) largest = max(largest, logs.at(k));
    let sum: f64 = 0;
    for (let k = 0; k < this.copies.length; k++) sum += signs.at(k) * Math.exp(logs.at(k) - largest);
    return largest + Math.log(max(abs(sum), f64.EPSILON));
  }

  beginSweep(proposals: Proposals): void {
    let moving: Layer | null = null;
    for (let k = 0; k < this.copies.length; k++)
      if (this.copies[k].particles == proposals.from) moving = this.copies[k];
    this.moving = moving;
    if (moving) moving.beginSweep(proposals);
    else for (let k = 0; k < this.copies.length; k++) this.copies[k].beginLinks(proposals);
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    for (let k = 0; k < this.copies.length; k++) {
      const copy = this.copies[k];
      let logRatio: f32 = 0;
      let sign: f32 = 1;
      if (copy == this.moving) {
        logRatio = copy.logRatio(i, proposals);
        sign = copy.ratioSign() * copysign<f32>(1, copy.link!.ratio);
      } else if (!this.moving) {
        logRatio = copy.link!.logRatio(i, proposals);
        sign = copysign<f32>(1, copy.link!.ratio);
      }
      this.proposedLogs.set(k, this.logs.at(k) + logRatio);
      this.proposedSigns.set(k, this.signs.at(k) * sign);
    }
    return <f32>(this.logSum(this.proposedLogs, this.proposedSigns) - this.logValue());
  }

  accept(i: i32, proposals: Proposals): void {
    for (let k = 0; k < this.copies.length; k++) {
      const copy = this.copies[k];
      if (copy == this.moving) copy.accept(i, proposals);
      else if (!this.moving) copy.link!.accept(i, proposals);
      this.logs.set(k, this.proposedLogs.at(k));
      this.signs.set(k, copy.sign());
    }
  }

  /** Reads each term from its layer again. */
  recompute(): void {
    for (let k = 0; k < this.copies.length; k++) {
      this.logs.set(k, this.copies[k].logValue());
      this.signs.set(k, this.copies[k].sign());
    }
  }

  logValue(): f64 {
    return this.logSum(this.logs, this.signs);
  }
}
