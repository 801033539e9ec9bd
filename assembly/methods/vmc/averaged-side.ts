// Implements the paper's S-averaged marginal, a side with several copies of the shadows.
import { Layer } from "../../chain/layer";
import { Sample } from "../../estimators/sample";
import { Proposals } from "../../factors/factor";
import { Description } from "../../host/description";
import { Move } from "../../moves/move";
import { Builder } from "../side";
import { CopySum } from "./copy-sum";
import { ShadowSide } from "./shadow-side";

/** A term below e^−NEGLIGIBLE of the sum would be lost in its rounding, and is skipped. */
const NEGLIGIBLE: f64 = 40;

/** The copies are sampled together from the modulus of their sum, and each gives φ a term. */
@final
export class AveragedSide extends ShadowSide {
  private readonly copies: Layer[];
  private readonly density: CopySum;
  /** Each copy has its own list of moves. */
  private readonly moves: Move[][] = [];

  constructor(description: Description, index: i32, sample: Sample, proposals: Proposals, builder: Builder) {
    super(index, sample);
    const layers = description.get("layers");
    const copies: Layer[] = [];
    for (let k = 0; k < layers.length; k++) copies.push(ShadowSide.buildShadows(layers.at(k), sample));
    this.copies = copies;
    this.density = new CopySum(description, sample.atoms.particles, copies);
    sample.atoms.attach(this.density);
    for (let k = 0; k < layers.length; k++) {
      // A copy's moves feel nothing but the sum, so they get a layer without factors.
      const bare = new Layer(this.copies[k].particles, 1);
      bare.attach(this.density);
      this.moves.push(builder.createMoves(description.get("moves"), bare, proposals));
    }
  }

  sweep(): void {
    const count = this.copies.length;
    for (let copy = 0; copy < count; copy++) {
      // A negligible copy accepts every move, so only the leading copy's acceptances count in tuning the step.
      const isLeading = this.density.logs.at(copy) > this.density.logValue() - Math.LN2;
      for (let k = 0; k < this.moves[copy].length; k++) this.moves[copy][k].attempt(isLeading ? count : 0);
    }
    this.density.recompute();
  }

  protected addTerms(sweep: i32): f64 {
    const logTotal = this.density.logValue();
    let weight: f64 = 0;
    for (let k = 0; k < this.copies.length; k++) {
      const logShare = this.density.logs.at(k) - logTotal;
      if (logShare > -NEGLIGIBLE) weight += this.addTerm(this.copies[k], Math.exp(logShare), sweep);
    }
    return weight;
  }

  recompute(): void {
    for (let k = 0; k < this.copies.length; k++) this.copies[k].recompute();
    this.density.recompute();
  }

  logValue(): f64 {
    return this.density.logValue();
  }
}
