import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Fused, fuse } from "./fused";
import { Move } from "./move";

/** How much of a fall in the logarithm a dear factor may make up for. */
const LEEWAY: f32 = 1;

/**
 * Metropolis steps, uniform in a cube, for each particle in turn. With a dear factor acceptance is delayed: the odds are
 * the least of those of the whole, and of either part with a leeway. The reverse move has the opposite parts, which keeps
 * the balance.
 */
@final
export class Displace extends Move {
  /** The cube's side, in Å. */
  private readonly step: Doubles = this.description.array<Doubles>("step");
  /** If the layer is held to the sign of its determinant: the count of the moves that this refuses. */
  private readonly outside: Doubles | null = this.description.number("keepsSign")
    ? this.description.column("outside")
    : null;
  private readonly fused: Fused | null = this.outside ? null : fuse(this.description, this.layer);

  attempt(credit: i32): void {
    const proposals = this.proposals;
    const particles = this.layer.particles;
    const fused = this.fused;
    const sides = Simd.scale(this.cell.perUnit, <f32>this.step.at(0));
    proposals.from = particles;
    proposals.random.drawInBoxes(proposals.to.positions, particles.positions, sides);
    proposals.to.rewrap();
    this.tried.add(0, particles.count);
    this.accepted.add(0, credit * (fused ? fused.displace(proposals) : this.decide(this.layer, proposals)));
  }

  private decide(layer: Layer, proposals: Proposals): i32 {
    const outside = this.outside;
    const leeway = layer.dear.length > 0 ? LEEWAY : f32.POSITIVE_INFINITY;
    let accepted = 0;
    proposals.keepThresholds();
    layer.beginSweep(proposals);
    for (let i = 0; i < layer.particles.count; i++) {
      const margin = layer.cheapLogRatio(i, proposals) - proposals.thresholds.lane<f32>(i);
      if (outside && layer.ratioSign() < 0) {
        outside.add(0, 1);
      } else if (margin + leeway > 0) {
        const dear = layer.dearLogRatio(i, proposals);
        if (!(dear + Simd.least(margin, leeway - proposals.drawn.lane<f32>(i)) > 0)) continue;
        layer.accept(i, proposals);
        accepted++;
      }
    }
    return accepted;
  }
}
