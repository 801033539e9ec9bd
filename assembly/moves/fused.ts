import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Factor } from "../factors/factor";
import { Guide } from "../factors/guide";
import { PairJastrow } from "../factors/pair-jastrow";
import { SlaterDeterminant } from "../factors/slater-determinant";
import { Description } from "../host/description";
import { Simd } from "../math/simd";

/**
 * The hot loops for the commonest layer: a pair Jastrow, after a Slater determinant or a guide or neither. They decide
 * as the moves' own loops do, but make no virtual call to these, and so keep their values in registers.
 */
@final
export class Fused {
  private readonly first: Factor = this.layer.sampled[0];
  private readonly determinant: SlaterDeterminant | null =
    this.first instanceof SlaterDeterminant ? <SlaterDeterminant>this.first : null;
  private readonly guide: Guide | null = this.first instanceof Guide ? <Guide>this.first : null;

  private constructor(
    private readonly layer: Layer,
    private readonly jastrow: PairJastrow,
  ) {}

  /** The shortcut for a layer, if it has one and the move may take it. */
  static of(move: Description, layer: Layer): Fused | null {
    const factors = layer.sampled;
    if (move.number("fused") == 0 || factors.length == 0 || !(factors.at(-1) instanceof PairJastrow)) return null;
    const fused = new Fused(layer, <PairJastrow>factors.at(-1));
    return factors.length == (fused.determinant || fused.guide ? 2 : 1) ? fused : null;
  }

  /** Returns the number of moves taken. */
  @inline displace(proposals: Proposals): i32 {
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
        Fused.accept(jastrow, determinant, i, proposals);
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
        Fused.accept(this.jastrow, determinant, i, proposals);
        if (guide) guide.accept(i, proposals);
        layer.acceptInLinks(i, proposals);
        accepted++;
      }
    }
    return accepted;
  }

  /** Spares the determinant wherever the first stage refuses. */
  @inline redraw(proposals: Proposals, leeway: f32): i32 {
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
        Fused.accept(jastrow, determinant, i, proposals);
        accepted++;
      }
    } while (++i < count);
    return accepted;
  }

  @inline private static accept(
    jastrow: PairJastrow,
    determinant: SlaterDeterminant | null,
    i: i32,
    proposals: Proposals,
  ): void {
    proposals.from.take(i, proposals.to);
    jastrow.accept(i, proposals);
    if (determinant) determinant.accept(i, proposals);
  }
}
