import { Points } from "../math/points";
import { Guide } from "../factors/guide";
import { AtomLink } from "../factors/tether";
import { Layer } from "./layer";

/** The atoms, with their share of the sampled density: J_p(R)², and their determinant through the guide. */
@final
export class Atoms {
  readonly layer: Layer;
  readonly guide: Guide = new Guide();
  /** The side of the cube of steps, in grid units. */
  step: f32 = 0;

  constructor(layer: Layer) {
    this.layer = layer;
  }

  /** ln |ratio| of the sampled density for moving atom i. A side's link is null if it has none or has been charged. */
  @inline logRatio(left: AtomLink | null, right: AtomLink | null, i: i32, targets: Points): f32 {
    const determinant = this.layer.determinant;
    const pull = (left ? left.atomLogRatio(i, targets) : 0) + (right ? right.atomLogRatio(i, targets) : 0);
    const fermionic = determinant ? this.guide.logRatio(determinant.logAbs, determinant.logRatio(i)) : 0;
    return pull + fermionic + this.layer.jastrow.logRatio(i, targets);
  }

  @inline accept(left: AtomLink | null, right: AtomLink | null, i: i32, targets: Points): void {
    this.layer.accept(i, targets);
    if (left) left.acceptAtom(i);
    if (right) right.acceptAtom(i);
  }

  logValue(): f64 {
    const guide = this.guide;
    const logDeterminant = this.layer.logDeterminant();
    const fermionic = guide.hasFloor() ? guide.logValue(logDeterminant) : guide.power * logDeterminant;
    return fermionic + this.layer.jastrow.logValue();
  }
}
