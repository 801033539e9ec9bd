// The redraw of shadows from their springs.
import { Particles } from "../cell/particles";
import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Fused, fuse } from "./fused";
import { Move } from "./move";

/** How much of a fall in the first stage's logarithm the second is still asked to make up for. */
const LEEWAY: f32 = 1;
/** At ρ = −1 the stretch would only change its sign. */
const LEAST_RHO: f32 = -0.9;

/**
 * Redraws each shadow from its Gaussian link, as the preconditioned Crank–Nicolson move does: its stretch d = s − r
 * becomes ρ d + normal noise of variance (1 − ρ²)/2C. That is in detailed balance with the link, which so drops out
 * of the ratio. ρ = 1 − C step² gives a move the step as its deviation; a long step overshoots the atom.
 *
 * Most long steps end in another shadow's core, so acceptance is delayed. The first stage has the part beyond ±LEEWAY
 * of the factors without nodes, and the second has the rest. Each stage's log ratio changes sign with the move, so
 * the product of their odds, which one threshold decides, keeps the balance.
 */
@final
export class Redraw extends Move {
  /** In Å. */
  private readonly step: Doubles = this.description.array<Doubles>("step");
  private readonly C: f32 = <f32>this.description.number("C");
  private readonly atoms: Particles = changetype<Layer>(this.description.get("around").built).particles;
  private readonly fused: Fused | null = fuse(this.description, this.layer);

  attempt(credit: i32): void {
    const proposals = this.proposals;
    const particles = this.layer.particles;
    const count = particles.count;
    const step = <f32>this.step.at(0);
    const rho = max<f32>(1 - this.C * step * step, LEAST_RHO);
    const atoms = this.atoms.positions;
    const from = particles.positions;
    const to = proposals.to.positions;
    proposals.from = particles;
    proposals.random.drawNormalSteps(to, Simd.scale(this.cell.perUnit, sqrt<f32>((1 - rho * rho) / (2 * this.C))));
    let i = 0;
    do {
      const stretch = f32x4.convert_i32x4_s(i32x4.sub(from.at(i), atoms.at(i)));
      to.set(i, i32x4.add(atoms.at(i), Simd.round(Simd.mulAdd(stretch, f32x4.splat(rho), to.at(i)))));
    } while (++i < count);
    proposals.to.rewrap();
    const fused = this.fused;
    this.tried.add(0, count);
    this.accepted.add(0, credit * (fused ? fused.redraw(proposals, LEEWAY) : this.decide(this.layer, proposals)));
  }

  private decide(layer: Layer, proposals: Proposals): i32 {
    const factors = layer.sampled;
    let accepted = 0;
    for (let k = 0; k < factors.length; k++) factors[k].beginSweep(proposals);
    for (let i = 0; i < layer.particles.count; i++) {
      const threshold = proposals.thresholds.lane<f32>(i);
      let first: f32 = 0;
      let second: f32 = 0;
      for (let k = 0; k < factors.length; k++) {
        if (factors[k].hasNodes) second += factors[k].logRatio(i, proposals);
        else first += factors[k].logRatio(i, proposals);
      }
      if (threshold < first + LEEWAY && threshold - min(first, LEEWAY) < second) {
        layer.accept(i, proposals);
        accepted++;
      }
    }
    return accepted;
  }
}
