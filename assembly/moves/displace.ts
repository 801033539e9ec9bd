// Implements the plain Metropolis move of one particle at a time.
import { Layer } from "../chain/layer";
import { Proposals } from "../factors/factor";
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { createFusedLoops, FusedLoops } from "./fused-loops";
import { Move } from "./move";

/** The expensive factors are skipped if the cheap ones miss the threshold by more than this, in the logarithm. */
const DELAY_MARGIN: f32 = 1;

/**
 * Each particle in turn tries a step that is uniform in a cube. If the layer has an expensive factor, acceptance is
 * delayed. With c and e the cheap and the expensive log ratio and m the margin, a move is accepted with the probability
 * exp min(0, c + e, c + m, e + m). The reverse move has the opposite c and e, so detailed balance holds.
 */
@final
export class Displace extends Move {
  /** This is the cube's side, in Å. Tuning sets it. */
  private readonly step: Doubles = this.description.array<Doubles>("step");
  /**
   * If the layer must keep the sign of its determinant, this column counts the moves that are refused for changing it.
   */
  private readonly refusedSignChanges: Doubles | null = this.description.number("keepsSign")
    ? this.description.column("outside")
    : null;
  private readonly fused: FusedLoops | null = this.refusedSignChanges
    ? null
    : createFusedLoops(this.description, this.layer);

  attempt(countAs: i32): void {
    const proposals = this.proposals;
    const particles = this.layer.particles;
    const fused = this.fused;
    const sides = Simd.scale(this.cell.stepsPerAngstrom, <f32>this.step.at(0));
    proposals.from = particles;
    proposals.random.drawInBoxes(proposals.to.positions, particles.positions, sides);
    proposals.to.updateWrapped();
    this.tried.add(0, particles.count);
    this.accepted.add(0, countAs * (fused ? fused.displace(proposals) : this.decide(this.layer, proposals)));
  }

  /** Accepts or refuses each particle's proposal, and returns the number accepted. */
  private decide(layer: Layer, proposals: Proposals): i32 {
    const refusedSignChanges = this.refusedSignChanges;
    const delayMargin = layer.expensive.length > 0 ? DELAY_MARGIN : f32.POSITIVE_INFINITY;
    let accepted = 0;
    proposals.saveThresholds();
    layer.beginSweep(proposals);
    for (let i = 0; i < layer.particles.count; i++) {
      const excess = layer.cheapLogRatio(i, proposals) - proposals.thresholds.lane<f32>(i);
      if (refusedSignChanges && layer.ratioSign() < 0) {
        refusedSignChanges.add(0, 1);
      } else if (excess + delayMargin > 0) {
        const expensive = layer.expensiveLogRatio(i, proposals);
        if (!(expensive + Simd.branchlessMin(excess, delayMargin - proposals.savedThresholds.lane<f32>(i)) > 0))
          continue;
        layer.accept(i, proposals);
        accepted++;
      }
    }
    return accepted;
  }
}
