import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Sample } from "../estimators/sample";
import { Description } from "../host/description";
import { createMoves } from "../moves/list";
import { Move } from "../moves/move";
import { Side } from "./side";

/** A side with one set of shadows. */
@final
export class SingleSide extends Side {
  private readonly shadows: Layer;
  /** Room for the reflection S′ = 2R − S, if that is integrated too. */
  private readonly mirror: Layer | null;
  private readonly moves: Move[];

  constructor(description: Description, index: i32, sample: Sample, proposals: Proposals) {
    super(index, sample);
    const mirror = description.find("mirror");
    const shadows = Side.buildShadows(description.get("layers").at(0), sample);
    this.shadows = shadows;
    this.mirror = mirror ? Side.buildShadows(mirror, sample) : null;
    this.moves = createMoves(description.get("moves"), shadows, proposals);
    sample.atoms.attach(this.shadows.link!);
  }

  sweep(): void {
    for (let k = 0; k < this.moves.length; k++) this.moves[k].attempt(1);
  }

  protected addTerms(sweep: i32): f64 {
    const shadows = this.shadows;
    const weight = this.addTerm(shadows, 1, sweep);
    const mirror = this.mirror;
    if (!mirror) return weight;
    const atoms = this.sample.atoms.particles;
    for (let i = 0; i < atoms.count; i++)
      mirror.particles.set(i, i32x4.sub(i32x4.shl(atoms.at(i), 1), shadows.particles.at(i)));
    mirror.recompute();
    return weight + this.addTerm(mirror, Math.exp(mirror.logValue() - shadows.logValue()), sweep);
  }

  recompute(): void {
    this.shadows.recompute();
  }

  logValue(): f64 {
    return this.shadows.logValue();
  }
}
