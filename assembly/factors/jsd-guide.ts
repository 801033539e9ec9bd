// Implements the paper's J-SD guide, an importance function that draws the atoms away from the nodes of SD(R).
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Factor, Proposals } from "./factor";
import { SlaterDeterminant } from "./slater-determinant";

/**
 * The factor is (1 + |SD/Λ|^sharpness)^(power/(2 sharpness)). It is no part of the wave function: the atoms are sampled
 * with its square, and each sample's weight divides that out again.
 */
@final
export class JsdGuide<I> extends Factor {
  private readonly determinant: SlaterDeterminant<I> = new SlaterDeterminant<I>(
    this.description.get("determinant"),
    this.atoms,
    this.atoms,
  );
  /** Tuning sets the power, the sharpness and ln Λ. */
  private readonly power: Doubles = this.description.array<Doubles>("power");
  /** With a sharpness of 0 the factor is 1, and only keeps track of SD. */
  private readonly sharpness: Doubles = this.description.array<Doubles>("sharpness");
  private readonly logFloor: Doubles = this.description.array<Doubles>("logFloor");

  /**
   * Returns the factor's logarithm in the first lane, and in the second what it would be if ln |SD| rose by `change`.
   */
  @inline private logValues(change: f32): v128 {
    const sharpness = <f32>this.sharpness.at(0);
    const logOverFloor = <f32>(this.determinant.logAbs - this.logFloor.at(0));
    const x = Simd.scale(f32x4.replace_lane(f32x4.splat(logOverFloor), 1, logOverFloor + change), sharpness);
    const softening = Simd.log(f32x4.add(f32x4.splat(1), Simd.exp(f32x4.neg(f32x4.abs(x)))));
    return Simd.scale(f32x4.add(f32x4.pmax(x, f32x4.splat(0)), softening), <f32>this.power.at(0) / (2 * sharpness));
  }

  beginSweep(proposals: Proposals): void {
    this.determinant.beginSweep(proposals);
  }

  @inline logRatio(i: i32, proposals: Proposals): f32 {
    const change = this.determinant.logRatio(i, proposals);
    this.ratio = this.determinant.ratio;
    if (this.sharpness.at(0) == 0) return 0;
    const values = this.logValues(change);
    return f32x4.extract_lane(values, 1) - f32x4.extract_lane(values, 0);
  }

  @inline accept(i: i32, proposals: Proposals): void {
    this.determinant.accept(i, proposals);
  }

  recompute(): void {
    this.determinant.recompute();
  }

  logValue(): f64 {
    return this.sharpness.at(0) == 0 ? 0 : f32x4.extract_lane(this.logValues(0), 0);
  }
}
