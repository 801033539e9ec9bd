// Evaluates plane waves of the box at points of the grid.
import { Vectors, vectorsFor } from "../math/memory";
import { Simd } from "../math/simd";
import { Points } from "./points";

/** This is a list of wave vectors k = 2π n/L, each with a phase. */
@final
export class Waves {
  readonly vectors: i32 = max(vectorsFor(this.count), 1);
  /** Each lane holds one wave's n_x and n_y, in 16 bits each. */
  readonly xy: Vectors = Vectors.create(this.vectors);
  /** Each lane holds one wave's n_z, and its phase with 2¹⁶ to the turn. */
  readonly zPhase: Vectors = Vectors.create(this.vectors);

  constructor(private readonly count: i32) {}

  /** Creates waves without phases, from a vector n for each. */
  static of(numbers: Vectors, count: i32): Waves {
    const waves = new Waves(count);
    for (let wave = 0; wave < count; wave++) waves.set(wave, numbers.at(wave), 0);
    return waves;
  }

  set(wave: i32, n: v128, phase: i32): void {
    this.xy.setLane<i32>(wave, (i32x4.extract_lane(n, 0) & 0xffff) | (i32x4.extract_lane(n, 1) << 16));
    this.zPhase.setLane<i32>(wave, (i32x4.extract_lane(n, 2) & 0xffff) | (phase << 16));
  }

  /** Writes cos(k · r + phase) − offset for every wave, at position i. */
  @inline evaluate(positions: Points, i: i32, offset: Vectors, row: Vectors): void {
    const xy = positions.xy.splat(i);
    const zw = positions.zw.splat(i);
    const waveXy = this.xy;
    const waveZPhase = this.zPhase;
    const vectors = this.vectors;
    let k = 0;
    do row.set(k, f32x4.sub(Simd.cos(Waves.angles(waveXy.at(k), waveZPhase.at(k), xy, zw)), offset.at(k)));
    while (++k < vectors);
  }

  /** Writes ρ_k = Σ_j e^{ik·r_j}. Every four waves get a vector of real parts and then one of imaginary parts. */
  densities(points: Points, into: Vectors): void {
    for (let k = 0; k < this.vectors; k++) {
      const waveXy = this.xy.at(k);
      const waveZPhase = this.zPhase.at(k);
      let real = f32x4.splat(0);
      let imaginary = real;
      let i = 0;
      do {
        const angles = Waves.angles(waveXy, waveZPhase, points.xy.splat(i), points.zw.splat(i));
        real = f32x4.add(real, Simd.cos(angles));
        imaginary = f32x4.add(imaginary, Simd.sin(angles));
      } while (++i < points.count);
      into.set(2 * k, real);
      into.set(2 * k + 1, imaginary);
    }
  }

  /** Returns k · r + phase for four waves at one point. The result is exact, with 2³² to the turn. */
  @inline static angles(waveXy: v128, waveZPhase: v128, xy: v128, zw: v128): v128 {
    return i32x4.shl(i32x4.add(i32x4.dot_i16x8_s(waveXy, xy), i32x4.dot_i16x8_s(waveZPhase, zw)), 16);
  }
}
