// Provides faster loops for the moves of the most common kind of layer.
import { Layer } from "../chain/layer";
import { Factor, Proposals } from "../factors/factor";
import { JsdGuide } from "../factors/jsd-guide";
import { PairJastrow } from "../factors/pair-jastrow";
import { SlaterDeterminant } from "../factors/slater-determinant";
import { Description } from "../host/description";
import { ComplexInverse } from "../math/complex-inverse";
import { Inverse } from "../math/inverse";
import { Simd } from "../math/simd";

/**
 * These loops serve a layer that has a pair Jastrow, and before it at most a Slater determinant or the J-SD guide. They
 * decide exactly as the moves' own loops do. But they make no virtual call to those factors, and so keep their values
 * in registers.
 */
export abstract class FusedLoops {
  /** Decides the proposals of a `Displace` move, and returns the number accepted. */
  abstract displace(proposals: Proposals): i32;
  /** Decides the proposals of a `Redraw` move, and returns the number accepted. */
  abstract redraw(proposals: Proposals, delayMargin: f32): i32;
}

/** Returns fused loops for a layer, or null if it has other factors or the move's description forbids them. */
export function createFusedLoops(move: Description, layer: Layer): FusedLoops | null {
  const factors = layer.sampledFactors;
  if (move.number("fused") == 0 || factors.length == 0 || !(factors.at(-1) instanceof PairJastrow)) return null;
  return layer.particles.cell.sea.isTwisted
    ? new FusedLoopsWith<ComplexInverse>(layer).ifApplicable()
    : new FusedLoopsWith<Inverse>(layer).ifApplicable();
}

/** This implements the loops for one type `I` of inverse, real or complex. */
@final
class FusedLoopsWith<I> extends FusedLoops {
  private readonly first: Factor = this.layer.sampledFactors[0];
  private readonly determinant: SlaterDeterminant<I> | null =
    this.first instanceof SlaterDeterminant<I> ? <SlaterDeterminant<I>>this.first : null;
  private readonly jsdGuide: JsdGuide<I> | null = this.first instanceof JsdGuide<I> ? <JsdGuide<I>>this.first : null;
  private readonly jastrow: PairJastrow = <PairJastrow>this.layer.sampledFactors.at(-1);

  constructor(private readonly layer: Layer) {
    super();
  }

  /** Returns these loops, or null if the layer has a factor that they do not know. */
  ifApplicable(): FusedLoops | null {
    return this.layer.sampledFactors.length == (this.determinant || this.jsdGuide ? 2 : 1) ? this : null;
  }

  displace(proposals: Proposals): i32 {
    return this.jsdGuide || this.layer.nonSeparableLinks.length > 0
      ? this.displaceGeneral(proposals)
      : this.displaceSimple(proposals);
  }

  /** Decides the proposals of a layer that has no J-SD guide, and only separable links. */
  private displaceSimple(proposals: Proposals): i32 {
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

  /** Decides the proposals of a layer that has the J-SD guide, or links that need a ratio for each move. */
  private displaceGeneral(proposals: Proposals): i32 {
    const layer = this.layer;
    const jsdGuide = this.jsdGuide;
    const determinant = this.determinant;
    let accepted = 0;
    layer.beginSweep(proposals);
    for (let i = 0; i < proposals.to.count; i++) {
      const links = layer.logRatioOfLinks(i, proposals);
      const first = jsdGuide ? jsdGuide.logRatio(i, proposals) : determinant ? determinant.logRatio(i, proposals) : 0;
      if (
        proposals.thresholds.lane<f32>(i) <
        links + layer.power * first + layer.power * this.jastrow.logRatio(i, proposals)
      ) {
        this.accept(this.jastrow, determinant, i, proposals);
        if (jsdGuide) jsdGuide.accept(i, proposals);
        layer.acceptInLinks(i, proposals);
        accepted++;
      }
    }
    return accepted;
  }

  /** Decides the proposals in two stages, and evaluates the determinant only for those that pass the first. */
  redraw(proposals: Proposals, delayMargin: f32): i32 {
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
      if (threshold >= first + delayMargin) continue;
      if (determinant) determinant.prepare(i, proposals);
      if (threshold - Simd.branchlessMin(first, delayMargin) < (determinant ? determinant.logRatio(i, proposals) : 0)) {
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
    proposals.from.copyFrom(i, proposals.to);
    jastrow.accept(i, proposals);
    if (determinant) determinant.accept(i, proposals);
  }
}
