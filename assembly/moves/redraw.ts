// Implements a move that redraws each shadow from its spring.
import { Layer } from "../chain/layer";
import { Proposals } from "../factors/factor";
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Particles } from "../pairs/particles";
import { createFusedLoops, FusedLoops } from "./fused-loops";
import { Move } from "./move";

/** The second stage is skipped if the first misses the threshold by more than this, in the logarithm. */
const DELAY_MARGIN: f32 = 1;
/** ρ is kept above −1, where the stretch would only change its sign. */
const MIN_RHO: f32 = -0.9;

/**
 * This is the preconditioned Crank–Nicolson move. A shadow's stretch d = s − r becomes ρ d plus normal noise of
 * variance (1 − ρ²)/2C. That is in detailed balance with the Gaussian link, which therefore drops out of the ratio.
 * With ρ = 1 − C step², a move's standard deviation is about the step, and a long step overshoots the atom.
 *
 * Most long steps end in another shadow's core, so acceptance is delayed. The first stage has the nodeless factors' log
 * ratio beyond ±DELAY_MARGIN, and the second stage has all the rest. Each stage's log ratio changes sign in the reverse
 * move, so the product of their probabilities keeps detailed balance. One threshold decides both.
 */
@final
export class Redraw extends Move {
  /** This is the step, in Å. Tuning sets it. */
  private readonly step: Doubles = this.description.array<Doubles>("step");
  /** This is the spring's stiffness, in Å⁻². */
  private readonly C: f32 = <f32>this.description.number("C");
  private readonly atoms: Particles = changetype<Layer>(this.description.get("around").built).particles;
  private readonly fused: FusedLoops | null = createFusedLoops(this.description, this.layer);

  attempt(countAs: i32): void {
    const proposals = this.proposals;
    const particles = this.layer.particles;
    const count = particles.count;
    const step = <f32>this.step.at(0);
    const rho = max<f32>(1 - this.C * step * step, MIN_RHO);
    const atoms = this.atoms.positions;
    const from = particles.positions;
    const to = proposals.to.positions;
    proposals.from = particles;
    proposals.random.drawNormalSteps(
      to,
      Simd.scale(this.cell.stepsPerAngstrom, sqrt<f32>((1 - rho * rho) / (2 * this.C))),
    );
    let i = 0;
    do {
      const stretch = f32x4.convert_i32x4_s(i32x4.sub(from.at(i), atoms.at(i)));
      to.set(i, i32x4.add(atoms.at(i), Simd.round(Simd.mulAdd(stretch, f32x4.splat(rho), to.at(i)))));
    } while (++i < count);
    proposals.to.updateWrapped();
    const fused = this.fused;
    this.tried.add(0, count);
    this.accepted.add(
      0,
      countAs * (fused ? fused.redraw(proposals, DELAY_MARGIN) : this.decide(this.layer, proposals)),
    );
  }

  /** Accepts or refuses each shadow's proposal, and returns the number accepted. */
  private decide(layer: Layer, proposals: Proposals): i32 {
    const factors = layer.sampledFactors;
    let accepted = 0;
    for (let k = 0; k < factors.length; k++) factors[k].beginSweep(proposals);
    for (let i = 0; i < layer.particles.count; i++) {
      const threshold = proposals.thresholds.lane<f32>(i);
      let firstStage: f32 = 0;
      let secondStage: f32 = 0;
      for (let k = 0; k < factors.length; k++) {
        if (factors[k].hasNodes) secondStage += factors[k].logRatio(i, proposals);
        else firstStage += factors[k].logRatio(i, proposals);
      }
      if (threshold < firstStage + DELAY_MARGIN && threshold - min(firstStage, DELAY_MARGIN) < secondStage) {
        layer.accept(i, proposals);
        accepted++;
      }
    }
    return accepted;
  }
}
