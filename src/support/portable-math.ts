// Computes elementary functions with the same bits in every JavaScript engine.
//
// Math.exp, Math.log and the like may differ in their last bit between engines, and one bit is enough to send a walker
// along another trajectory. These versions use only the operations whose results IEEE 754 prescribes.

/** Scratch space for reading and writing the bits of a double. */
const bits = new DataView(new ArrayBuffer(8));
/** A double stores its binary exponent plus this offset, from bit 20 of its upper 32 bits on. */
const EXPONENT_BIAS = 1023;
// These two sum to ln 2. The first ends in zero bits, so its product with a small integer has no rounding error.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

/** Returns 2ⁿ, for an integer n from −1022 to 1023. */
export function powerOfTwo(n: number): number {
  bits.setUint32(0, (n + EXPONENT_BIAS) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** Returns eˣ. It writes x = k ln 2 + t with an integer k and |t| ≤ ½ ln 2, and sums the Taylor series of eᵗ. */
export function exp(x: number): number {
  if (x < -708) return 0;
  if (x > 709) return Infinity;
  const k = Math.round(x * Math.LOG2E);
  const t = x - k * LN2_HIGH - k * LN2_LOW;
  let series = 1;
  for (let n = 13; n > 0; n--) series = 1 + (series * t) / n;
  return series * powerOfTwo(k);
}

/**
 * Returns ln x, for a finite x > 0 that is not subnormal. It writes x = 2ᵏ m with m between 1/√2 and √2, and sums the
 * series ln m = 2 (s + s³/3 + s⁵/5 + …) in s = (m − 1)/(m + 1).
 */
export function log(x: number): number {
  bits.setFloat64(0, x * Math.SQRT2);
  const k = (bits.getUint32(0) >>> 20) - EXPONENT_BIAS;
  const m = x / powerOfTwo(k);
  const s = (m - 1) / (m + 1);
  let series = 0;
  for (let n = 21; n > 0; n -= 2) series = 1 / n + series * s * s;
  return k * Math.LN2 + 2 * s * series;
}

/** Returns xʸ. It needs x > 0, or else x = 0 and y > 0. */
export function pow(x: number, y: number): number {
  return x === 0 ? 0 : exp(y * log(x));
}

/** Returns cos 2πx, the cosine of an angle of x whole turns, from its Taylor series. */
export function cosTurns(x: number): number {
  const angleSquared = square(2 * Math.PI * (x - Math.round(x)));
  let series = 1;
  for (let n = 28; n > 0; n -= 2) series = 1 - (series * angleSquared) / (n * (n - 1));
  return series;
}

export function square(x: number): number {
  return x * x;
}
