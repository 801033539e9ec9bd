import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Factor } from "../factors/factor";
import { Guide } from "../factors/guide";
import { PairJastrow } from "../factors/pair-jastrow";
import { SlaterDeterminant } from "../factors/slater-determinant";
import { Description } from "../host/description";
import { ComplexInverse } from "../math/complex-inverse";
import { Inverse } from "../math/inverse";
import { Simd } from "../math/simd";

/**
 * The hot loops for the commonest layer: a pair Jastrow, after a Slater determinant or a guide or neither. They decide
 * as the moves' own loops do, but make no virtual call to these, and so keep their values in registers.
 */
export abstract class Fused {
  /** Each returns the number of moves taken. */
  abstract displace(proposals: Proposals): i32;
  abstract redraw(proposals: Proposals, leeway: f32): i32;
}

/** The shortcut for a layer, if it has one and the move may take it. */
export function fuse(move: Description, layer: Layer): Fused | null {
  const factors = layer.sampled;
  if (move.number("fused") == 0 || factors.length == 0 || !(factors.at(-1) instanceof PairJastrow)) return null;
  return layer.particles.cell.sea.isTwisted
    ? new Loops<ComplexInverse>(layer).ifWhole()
    : new Loops<Inverse>(layer).ifWhole();
}

@final
class Loops<I> extends Fused {
  private readonly first: Factor = this.layer.sampled[0];
  private readonly determinant: SlaterDeterminant<I> | null =
    this.first instanceof SlaterDeterminant<I> ? <SlaterDeterminant<I>>this.first : null;
  private readonly guide: Guide<I> | null = this.first instanceof Guide<I> ? <Guide<I>>this.first : null;
  private readonly jastrow: PairJastrow = <PairJastrow>this.layer.sampled.at(-1);

  constructor(private readonly layer: Layer) {
    super();
  }

  /** Nothing, if the layer has factors that these loops do not know. */
  ifWhole(): Fused | null {
    return this.layer.sampled.length == (this.determinant || this.guide ? 2 : 1) ? this : null;
  }

  displace(proposals: Proposals): i32 {
    return this.guide || this.layer.askedLinks.length > 0
      ? this.displaceAsking(proposals)
      : this.displaceAlone(proposals);
  }

  private displaceAlone(proposals: Proposals): i32 {
    const jastrow = this.jastrow;
    const determinant = this.determinant;
    const thresholds = proposals.thresholds;
    const count = proposals.to.count;
    const share: f32 = 1 / this.layer.power;
    jastrow.beginSweep(proposals);
    if (determinant) determinant.beginSweep(proposals);
    this.layer.beginLinks(proposals);
    let accepted = 0;
    let i = 0;
    do {
      const threshold = share * thresholds.lane<f32>(i) - (determinant ? determinant.logRatio(i, proposals) : 0);
      if (threshold < jastrow.logRatio(i, proposals)) {
        this.accept(jastrow, determinant, i, proposals);
        accepted++;
      }
    } while (++i < count);
    return accepted;
  }

  private displaceAsking(proposals: Proposals): i32 {
    const layer = this.layer;
    const guide = this.guide;
    const determinant = this.determinant;
    let accepted = 0;
    layer.beginSweep(proposals);
    for (let i = 0; i < proposals.to.count; i++) {
      const links = layer.logRatioOfLinks(i, proposals);
      const first = guide ? guide.logRatio(i, proposals) : determinant ? determinant.logRatio(i, proposals) : 0;
      if (
        proposals.thresholds.lane<f32>(i) <
        links + layer.power * first + layer.power * this.jastrow.logRatio(i, proposals)
      ) {
        this.accept(this.jastrow, determinant, i, proposals);
        if (guide) guide.accept(i, proposals);
        layer.acceptInLinks(i, proposals);
        accepted++;
      }
    }
    return accepted;
  }

  /** Spares the determinant wherever the first stage refuses. */
  redraw(proposals: Proposals, leeway: f32): i32 {
    const jastrow = this.jastrow;
    const determinant = this.determinant;
    const thresholds = proposals.thresholds;
    const count = proposals.to.count;
    jastrow.beginSweep(proposals);
    let accepted = 0;
    let i = 0;
    do {
      const threshold = thresholds.lane<f32>(i);
      const first = jastrow.logRatio(i, proposals);
      if (threshold >= first + leeway) continue;
      if (determinant) determinant.prepare(i, proposals);
      if (threshold - Simd.least(first, leeway) < (determinant ? determinant.logRatio(i, proposals) : 0)) {
        this.accept(jastrow, determinant, i, proposals);
        accepted++;
      }
    } while (++i < count);
    return accepted;
  }

  @inline private accept(
    jastrow: PairJastrow,
    determinant: SlaterDeterminant<I> | null,
    i: i32,
    proposals: Proposals,
  ): void {
    proposals.from.take(i, proposals.to);
    jastrow.accept(i, proposals);
    if (determinant) determinant.accept(i, proposals);
  }
}
