// Implements the side that has one set of shadows.
import { Layer } from "../../chain/layer";
import { Sample } from "../../estimators/sample";
import { Proposals } from "../../factors/factor";
import { Description } from "../../host/description";
import { Move } from "../../moves/move";
import { Builder } from "../side";
import { ShadowSide } from "./shadow-side";

/** Each sweep gives φ one term, or two if the shadows' reflection through their atoms is integrated as well. */
@final
export class SingleSide extends ShadowSide {
  private readonly shadows: Layer;
  /** This layer holds the reflection S′ = 2R − S, if that is integrated. */
  private readonly mirror: Layer | null;
  private readonly moves: Move[];

  constructor(description: Description, index: i32, sample: Sample, proposals: Proposals, builder: Builder) {
    super(index, sample);
    const mirror = description.find("mirror");
    const shadows = ShadowSide.buildShadows(description.get("layers").at(0), sample);
    this.shadows = shadows;
    this.mirror = mirror ? ShadowSide.buildShadows(mirror, sample) : null;
    this.moves = builder.createMoves(description.get("moves"), shadows, proposals);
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
