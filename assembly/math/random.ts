// Draws the walker's random numbers.
import { Vectors } from "./memory";
import { Simd } from "./simd";

/** This runs four xoshiro128++ generators (Blackman and Vigna), one in each lane, and draws a whole sweep at a time. */
@final
export class Random {
  /** This holds ln u for each particle, with u uniform. A move is accepted if its log ratio exceeds that threshold. */
  readonly thresholds: Vectors = Vectors.create(this.vectors);

  /** The host owns the `state`. `vectors` is the number of vectors that hold a lane for each particle. */
  constructor(
    private readonly state: Vectors,
    private readonly vectors: i32,
  ) {}

  @inline private static rotate(x: v128, bits: i32): v128 {
    return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
  }

  /** Turns random bits into floats that are uniform on (0, 1]. */
  @inline private static toUniform(bits: v128): v128 {
    const odd = v128.or(i32x4.shr_u(bits, 1), i32x4.splat(1));
    return Simd.scale(f32x4.convert_i32x4_s(odd), 0.5 / <f32>(1 << 30));
  }

  /** Turns random bits into √(−2 ln u), the radius in Box and Muller's method. */
  @inline private static radius(bits: v128): v128 {
    return f32x4.sqrt(Simd.scale(Simd.log(Random.toUniform(bits)), -2));
  }

  /** Fills `count` vectors with random bits. */
  private fill(bits: Vectors, count: i32): void {
    const state = this.state;
    let a = state.at(0);
    let b = state.at(1);
    let c = state.at(2);
    let d = state.at(3);
    for (let k = 0; k < count; k++) {
      bits.set(k, i32x4.add(Random.rotate(i32x4.add(a, d), 7), a));
      const shifted = i32x4.shl(b, 9);
      c = v128.xor(c, a);
      d = v128.xor(d, b);
      b = v128.xor(b, c);
      a = v128.xor(a, d);
      c = v128.xor(c, shifted);
      d = Random.rotate(d, 11);
    }
    state.set(0, a);
    state.set(1, b);
    state.set(2, c);
    state.set(3, d);
  }

  /** Draws a vector of bits for each particle. A step needs three lanes, so the fourth becomes its threshold. */
  private drawBits(steps: Vectors): void {
    const thresholds = this.thresholds;
    const vectors = this.vectors;
    this.fill(steps, 4 * vectors);
    let k = 0;
    do {
      const bits = Simd.lanesOf(steps.at(0), steps.at(1), steps.at(2), steps.at(3), 3);
      thresholds.set(k, Simd.log(Random.toUniform(bits)));
      steps = steps.from(4);
    } while (++k < vectors);
  }

  /** Draws thresholds, and integer positions that are uniform in boxes of the given sides around the centres. */
  drawInBoxes(positions: Vectors, centres: Vectors, sides: v128): void {
    this.drawBits(positions);
    const scale = Simd.scale(sides, 0.25 / <f32>(1 << 30));
    const count = 4 * this.vectors;
    let i = 0;
    do positions.set(i, i32x4.add(centres.at(i), Simd.round(f32x4.mul(f32x4.convert_i32x4_s(positions.at(i)), scale))));
    while (++i < count);
  }

  /** Draws thresholds, and a normal step for each particle with the given standard deviation along each axis. */
  drawNormalSteps(steps: Vectors, deviations: v128): void {
    this.drawBits(steps);
    let i = 0;
    do {
      const radius = Random.radius(steps.at(i));
      const angle = steps.at(i + 1);
      steps.set(i, f32x4.mul(f32x4.mul(radius, deviations), Simd.cos(angle)));
      steps.set(i + 1, f32x4.mul(f32x4.mul(radius, deviations), Simd.sin(angle)));
    } while ((i += 2) < 4 * this.vectors);
  }

  /** Returns one normal step with the given standard deviations. It overwrites the first four thresholds. */
  normal(deviations: v128): v128 {
    const bits = this.thresholds;
    this.fill(bits, 1);
    const radius = Random.radius(bits.at(0));
    this.fill(bits, 1);
    return f32x4.mul(f32x4.mul(radius, deviations), Simd.cos(bits.at(0)));
  }

  /** Returns a uniform integer from 0 to count − 1. It overwrites the first four thresholds. */
  below(count: i32): i32 {
    return <i32>(this.uniform() * count);
  }

  /** Returns one number, uniform on (0, 1). It overwrites the first four thresholds. */
  uniform(): f64 {
    this.fill(this.thresholds, 1);
    return (<f64>this.thresholds.lane<u32>(0) + 0.5) / 4294967296.0;
  }
}
