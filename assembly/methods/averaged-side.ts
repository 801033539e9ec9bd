// The S-averaged marginal.
import { Proposals } from "../cell/proposals";
import { CopySum } from "../chain/copy-sum";
import { Layer } from "../chain/layer";
import { Sample } from "../estimators/sample";
import { Description } from "../host/description";
import { createMoves } from "../moves/list";
import { Move } from "../moves/move";
import { Side } from "./side";

/** Below e^−NEGLIGIBLE of the sum, a term is lost in its rounding. */
const NEGLIGIBLE: f64 = 40;

/** A side with several copies of the shadows, drawn from the modulus of their sum: the S-averaged marginal. */
@final
export class AveragedSide extends Side {
  private readonly copies: Layer[];
  private readonly density: CopySum;
  private readonly moves: Move[][] = [];

  constructor(description: Description, index: i32, sample: Sample, proposals: Proposals) {
    super(index, sample);
    const layers = description.get("layers");
    const copies: Layer[] = [];
    for (let k = 0; k < layers.length; k++) copies.push(Side.buildShadows(layers.at(k), sample));
    this.copies = copies;
    this.density = new CopySum(description, sample.atoms.particles, copies);
    sample.atoms.attach(this.density);
    for (let k = 0; k < layers.length; k++) {
      // A copy's moves feel nothing but the sum.
      const bare = new Layer(this.copies[k].particles, 1);
      bare.attach(this.density);
      this.moves.push(createMoves(description.get("moves"), bare, proposals));
    }
  }

  sweep(): void {
    const count = this.copies.length;
    for (let copy = 0; copy < count; copy++) {
      // A collapsed copy takes every move, so the acceptance that tunes the step is the leading copy's.
      const leads = this.density.logs.at(copy) > this.density.logValue() - Math.LN2;
      for (let k = 0; k < this.moves[copy].length; k++) this.moves[copy][k].attempt(leads ? count : 0);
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
