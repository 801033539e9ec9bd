import { GaussianDeterminant } from "../factors/gaussian-determinant";
import { ImageSpring } from "../factors/image-spring";
import { PairedSpring } from "../factors/paired-spring";
import { Spring } from "../factors/spring";
import { Tether } from "../factors/tether";
import { Points } from "../math/points";
import { ShadowSum } from "../measure/shadow-sum";
import { TetherKind } from "../protocol";
import { Box } from "./box";
import { Layer } from "./layer";

/** One set of shadows, with its share of Γ: Ξ(R, S) J_s(S), and SD(S) in the fermionic form. */
@final
export class Shadows {
  readonly atoms: Points;
  readonly layer: Layer;
  readonly tether: Tether;
  /** The side of the cube of steps or, when redrawing, the steps' deviation: in grid units. */
  step: f32 = 0;

  constructor(box: Box, atoms: Points, layer: Layer, kind: TetherKind, C: f64) {
    this.atoms = atoms;
    this.layer = layer;
    this.tether = createTether(kind, box, atoms, layer.points, C);
  }

  /** ln |ratio| of the sampled density for moving shadow i. The tether is null if it has been charged. */
  @inline logRatio(tether: Tether | null, i: i32, targets: Points): f32 {
    const determinant = this.layer.determinant;
    const pull = tether ? tether.shadowLogRatio(i, targets) : 0;
    const fermionic = determinant ? determinant.logRatio(i) : 0;
    return pull + fermionic + this.layer.jastrow.logRatio(i, targets);
  }

  @inline accept(tether: Tether | null, i: i32, targets: Points): void {
    this.layer.accept(i, targets);
    if (tether) tether.acceptShadow(i);
  }

  recompute(): void {
    this.layer.recompute();
    this.tether.recompute();
  }

  /** ln of the sampled density. */
  logValue(): f64 {
    return this.layer.jastrow.logValue() + this.layer.logDeterminant() + this.tether.logValue();
  }

  sign(): f32 {
    return this.layer.sign() * this.tether.sign();
  }

  /** Adds Γ over the sampled density, times a factor, to the sum; returns the weight that it added. */
  addTo(sum: ShadowSum, factor: f64): f64 {
    const weight = this.tether.addTo(sum, factor * this.layer.sign());
    sum.addTerm(this, weight);
    return weight;
  }
}

function createTether(kind: TetherKind, box: Box, atoms: Points, shadows: Points, C: f64): Tether {
  switch (kind) {
    case TetherKind.ImageSpring:
      return new ImageSpring(box, atoms, shadows, C);
    case TetherKind.PairedSpring:
      return new PairedSpring(box, atoms, shadows, C);
    case TetherKind.GaussianDeterminant:
      return new GaussianDeterminant(box, atoms, shadows, C);
    default:
      return new Spring(box, atoms, shadows, C);
  }
}
