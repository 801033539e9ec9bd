import { Points } from "../math/points";
import { AtomLink } from "../factors/tether";
import { Doubles } from "../math/memory";
import { ShadowSum } from "../measure/shadow-sum";
import { Column } from "../protocol";
import { Box } from "./box";
import { Shadows } from "./shadows";
import { Side } from "./side";

/** |Σ_k Γ(R, S_k)| over copies of the shadows. It is kept in logarithms: all but one term fall far below the rest. */
@final
class CopySum extends AtomLink {
  readonly copies: Shadows[];
  /** ln |Γ_k| and the sign of Γ_k: now, and after the last proposal. */
  readonly logs: Doubles;
  private readonly signs: Doubles;
  private readonly proposedLogs: Doubles;
  private readonly proposedSigns: Doubles;

  constructor(copies: Shadows[]) {
    super();
    this.copies = copies;
    this.logs = Doubles.create(copies.length);
    this.signs = Doubles.create(copies.length);
    this.proposedLogs = Doubles.create(copies.length);
    this.proposedSigns = Doubles.create(copies.length);
  }

  /** Takes the terms afresh from their factors. */
  update(): void {
    for (let k = 0; k < this.copies.length; k++) {
      this.logs.set(k, this.copies[k].logValue());
      this.signs.set(k, this.copies[k].sign());
    }
  }

  private logSum(logs: Doubles, signs: Doubles): f64 {
    let largest = logs.at(0);
    for (let k = 1; k < this.copies.length; k++) largest = max(largest, logs.at(k));
    let sum: f64 = 0;
    for (let k = 0; k < this.copies.length; k++) sum += signs.at(k) * Math.exp(logs.at(k) - largest);
    return largest + Math.log(max(abs(sum), f64.EPSILON));
  }

  logValue(): f64 {
    return this.logSum(this.logs, this.signs);
  }

  private proposeTerm(k: i32, logRatio: f32, ratioSign: f32): void {
    this.proposedLogs.set(k, this.logs.at(k) + logRatio);
    this.proposedSigns.set(k, this.signs.at(k) * ratioSign);
  }

  private proposedLogRatio(): f32 {
    return <f32>(this.logSum(this.proposedLogs, this.proposedSigns) - this.logValue());
  }

  private acceptTerms(): void {
    for (let k = 0; k < this.copies.length; k++) {
      this.logs.set(k, this.proposedLogs.at(k));
      this.signs.set(k, this.copies[k].sign());
    }
  }

  atomLogRatio(i: i32, targets: Points): f32 {
    for (let k = 0; k < this.copies.length; k++) {
      const tether = this.copies[k].tether;
      const logRatio = tether.atomLogRatio(i, targets);
      this.proposeTerm(k, logRatio, tether.ratioSign());
    }
    return this.proposedLogRatio();
  }

  acceptAtom(i: i32): void {
    for (let k = 0; k < this.copies.length; k++) this.copies[k].tether.acceptAtom(i);
    this.acceptTerms();
  }

  shadowLogRatio(copy: i32, i: i32, targets: Points): f32 {
    for (let k = 0; k < this.copies.length; k++) this.proposeTerm(k, 0, 1);
    const shadows = this.copies[copy];
    const logRatio = shadows.logRatio(shadows.tether, i, targets);
    this.proposeTerm(copy, logRatio, shadows.layer.ratioSign() * shadows.tether.ratioSign());
    return this.proposedLogRatio();
  }

  acceptShadow(copy: i32, i: i32, targets: Points): void {
    this.copies[copy].accept(this.copies[copy].tether, i, targets);
    this.acceptTerms();
  }
}

/** Below e^−NEGLIGIBLE of the sum, a term is lost in its rounding. */
const NEGLIGIBLE: f64 = 40;

/** A side with several copies of the shadows, drawn from the modulus of their sum: the S-averaged marginal. */
@final
export class AveragedSide extends Side {
  private readonly box: Box;
  private readonly sum: CopySum;

  constructor(box: Box, copies: Shadows[]) {
    super();
    this.box = box;
    this.sum = new CopySum(copies);
  }

  link(): AtomLink {
    return this.sum;
  }

  sweep(): void {
    const box = this.box;
    const sum = this.sum;
    const random = box.random;
    for (let copy = 0; copy < sum.copies.length; copy++) {
      const shadows = sum.copies[copy];
      // A collapsed copy takes every move, so the acceptance that tunes the step is the leading copy's.
      const leads = sum.logs.at(copy) > sum.logValue() - Math.LN2;
      const targets = shadows.layer.proposeSteps(box, shadows.step);
      let accepted = 0;
      for (let i = 0; i < box.count; i++) {
        if (random.thresholds.lane<f32>(i) < sum.shadowLogRatio(copy, i, targets)) {
          sum.acceptShadow(copy, i, targets);
          accepted++;
        }
      }
      box.block.add(Column.ShadowMoves, box.count);
      if (leads) box.block.add(Column.ShadowAccepts, accepted * sum.copies.length);
    }
    sum.update();
  }

  sample(into: ShadowSum): f64 {
    const sum = this.sum;
    const logTotal = sum.logValue();
    let weight: f64 = 0;
    for (let k = 0; k < sum.copies.length; k++) {
      const logShare = sum.logs.at(k) - logTotal;
      if (logShare > -NEGLIGIBLE) weight += sum.copies[k].addTo(into, Math.exp(logShare));
    }
    return weight;
  }

  recompute(): void {
    for (let k = 0; k < this.sum.copies.length; k++) this.sum.copies[k].recompute();
    this.sum.update();
  }

  logValue(): f64 {
    return this.sum.logValue();
  }
}
