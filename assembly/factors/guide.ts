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

  /** ln of the factor over its value at a node, for four ln |SD| / Λ. */
  @inline private logValues(heights: v128): v128 {
    const x = Simd.scale(heights, this.sharpness);
    const softening = Simd.log(f32x4.add(f32x4.splat(1), Simd.exp(f32x4.neg(f32x4.abs(x)))));
    return Simd.scale(f32x4.add(f32x4.pmax(x, f32x4.splat(0)), softening), this.power / this.sharpness);
  }

  logValue(logDeterminant: f64): f32 {
    return f32x4.extract_lane(this.logValues(f32x4.splat(<f32>(logDeterminant - this.logFloor))), 0);
  }

  @inline logRatio(logDeterminant: f64, change: f32): f32 {
    if (!this.hasFloor()) return this.power * change;
    const height = <f32>(logDeterminant - this.logFloor);
    const values = this.logValues(f32x4.replace_lane(f32x4.splat(height), 1, height + change));
    return f32x4.extract_lane(values, 1) - f32x4.extract_lane(values, 0);
  }

  weight(logDeterminant: f64): f64 {
    return this.hasFloor() ? Math.exp(-this.logValue(logDeterminant)) : 1;
  }
}
