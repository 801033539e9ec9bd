import { Simd } from "../math/simd";

/**
 * How the atoms' determinant enters the sampled density: as (|SD|^p + Λ^p)^(power/p).
 * With no floor Λ and a power of 2 it is the wave function's own; otherwise a guide, which the
 * weight divides out again.
 */
@final
export class Guide {
  power: f32 = 0;
  /** p; 0 when there is no floor. */
  sharpness: f32 = 0;
  logFloor: f64 = 0;

  @inline hasFloor(): bool {
    return this.sharpness != 0;
  }

  /** ln of the factor, over its value at a node. */
  logValue(logDeterminant: f64): f32 {
    const x = <f32>(logDeterminant - this.logFloor) * this.sharpness;
    const softening = Simd.log(f32x4.add(f32x4.splat(1), Simd.exp(f32x4.splat(-abs(x)))));
    return ((max(x, 0) + f32x4.extract_lane(softening, 0)) * this.power) / this.sharpness;
  }

  @inline logRatio(logDeterminant: f64, change: f32): f32 {
    if (!this.hasFloor()) return this.power * change;
    return this.logValue(logDeterminant + change) - this.logValue(logDeterminant);
  }

  weight(logDeterminant: f64): f64 {
    return this.hasFloor() ? Math.exp(-this.logValue(logDeterminant)) : 1;
  }
}
