// The logarithm of one number, from a table.
import { Vectors } from "./memory";

const BITS = 8;

/** The chord of ln over each of 2^BITS equal parts of [1, 2): its intercept, raised to err by 0 on average, and its slope. */
const chords = Vectors.create(1 << (BITS - 1));
for (let part = 0; part < 1 << BITS; part++) {
  const from = 1 + <f64>part / <f64>(1 << BITS);
  const slope = Math.log(1 + 1 / <f64>(part + (1 << BITS))) * <f64>(1 << BITS);
  chords.setLane<f32>(2 * part, <f32>(Math.log(from) - slope * from + (slope * slope) / <f64>(12 << (2 * BITS))));
  chords.setLane<f32>(2 * part + 1, <f32>slope);
}

export class Logarithm {
  /** ln |x| to 2e-6, and −88 for 0. Every decision waits for it, and a table answers in half a series' time. */
  @inline static ofAbs(x: f32): f32 {
    const bits = reinterpret<i32>(x);
    const chord = changetype<usize>(chords) + ((bits >> (20 - BITS)) & (((1 << BITS) - 1) << 3));
    const mantissa = reinterpret<f32>((bits & 0x7fffff) | 0x3f800000);
    return <f32>(((bits >> 23) & 0xff) - 127) * Mathf.LN2 + load<f32>(chord) + load<f32>(chord, 4) * mantissa;
  }
}
