import { Vectors } from "../math/memory";
import { Points } from "../math/points";
import { ShadowSum } from "../measure/shadow-sum";

/** What an atom's move needs from the shadows on one side of ⟨ψ|H|ψ⟩. */
export abstract class AtomLink {
  /** ln |ratio| for moving atom i. */
  abstract atomLogRatio(i: i32, targets: Points): f32;

  /** Takes the last proposal. The atom has already moved. */
  abstract acceptAtom(i: i32): void;

  /**
   * If no atom's ratio depends on another's move, takes all ln |ratio| from a sweep's thresholds at once.
   * Returns the link if it is still to be asked move by move, and otherwise null.
   */
  chargeAtoms(_targets: Points, _thresholds: Vectors): AtomLink | null {
    return this;
  }
}

/** The factor Ξ(R, S) that ties one set of shadows to the atoms. */
export abstract class Tether extends AtomLink {
  abstract shadowLogRatio(i: i32, targets: Points): f32;

  abstract acceptShadow(i: i32): void;

  /** As `chargeAtoms`. */
  chargeShadows(_targets: Points, _thresholds: Vectors): Tether | null {
    return this;
  }

  abstract recompute(): void;

  /** ln |Ξ|, as it is sampled. */
  abstract logValue(): f64;

  abstract sign(): f32;

  /** The sign of the last proposal's ratio. */
  abstract ratioSign(): f32;

  /** Adds Ξ, ∇Ξ and ∇²Ξ by R, over the sampled |Ξ|, to the sum; returns the weight that it added. */
  abstract addTo(sum: ShadowSum, weight: f64): f64;
}

/** A tether that is positive and keeps nothing between moves. */
export abstract class PlainTether extends Tether {
  acceptAtom(_i: i32): void {}

  acceptShadow(_i: i32): void {}

  recompute(): void {}

  sign(): f32 {
    return 1;
  }

  ratioSign(): f32 {
    return 1;
  }
}
