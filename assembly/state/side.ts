import { AtomLink } from "../factors/tether";
import { ShadowSum } from "../measure/shadow-sum";
import { Exchange } from "../moves/exchange";
import { moveShadows, redrawShadows } from "../moves/shadow";
import { Option } from "../protocol";
import { Box } from "./box";
import { Shadows } from "./shadows";

/** The shadows on one side of ⟨ψ|H|ψ⟩. At fixed R, the two sides are independent. */
export abstract class Side {
  abstract link(): AtomLink;

  /** Tries to move every shadow once. */
  abstract sweep(): void;

  /** Adds the present configuration to the sum, and returns its weight. */
  abstract sample(sum: ShadowSum): f64;

  abstract recompute(): void;

  /** ln of the side's share of the sampled density. */
  abstract logValue(): f64;
}

/** A side with one set of shadows. */
@final
export class SingleSide extends Side {
  /** Room for the reflection S′ = 2R − S, if that is integrated too. */
  mirror: Shadows | null = null;
  exchange: Exchange | null = null;
  private readonly box: Box;
  private readonly shadows: Shadows;

  constructor(box: Box, shadows: Shadows) {
    super();
    this.box = box;
    this.shadows = shadows;
  }

  link(): AtomLink {
    return this.shadows.tether;
  }

  sweep(): void {
    const shadows = this.shadows;
    const exchange = this.exchange;
    if (exchange) exchange.attempt(shadows);
    if (this.box.has(Option.Redraw)) redrawShadows(this.box, shadows);
    else moveShadows(this.box, shadows);
  }

  sample(sum: ShadowSum): f64 {
    const shadows = this.shadows;
    const weight = shadows.addTo(sum, 1);
    const mirror = this.mirror;
    if (!mirror) return weight;
    for (let i = 0; i < this.box.count; i++) {
      mirror.layer.points.set(i, i32x4.sub(i32x4.shl(shadows.atoms.at(i), 1), shadows.layer.points.at(i)));
    }
    mirror.recompute();
    return weight + mirror.addTo(sum, Math.exp(mirror.logValue() - shadows.logValue()));
  }

  recompute(): void {
    this.shadows.recompute();
  }

  logValue(): f64 {
    return this.shadows.logValue();
  }
}
