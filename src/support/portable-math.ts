// Math.exp, Math.log and their kin may differ in the last bit between JavaScript engines, and one
// bit sends a walker another way. These use only the operations that IEEE 754 fixes.

const bits = new DataView(new ArrayBuffer(8));
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

/** 2ⁿ for an integer n from −1022 to 1023. */
export function powerOfTwo(n: number): number {
  bits.setUint32(0, (n + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

export function exp(x: number): number {
  if (x < -708) return 0;
  if (x > 709) return Infinity;
  const octaves = Math.round(x * Math.LOG2E);
  const rest = x - octaves * LN2_HIGH - octaves * LN2_LOW;
  let sum = 1;
  for (let n = 13; n > 0; n--) sum = 1 + (sum * rest) / n;
  return sum * powerOfTwo(octaves);
}

/** ln x, for a normal number x > 0. */
export function log(x: number): number {
  bits.setFloat64(0, x * Math.SQRT2);
  const octaves = (bits.getUint32(0) >>> 20) - 1023;
  const mantissa = x / powerOfTwo(octaves);
  const s = (mantissa - 1) / (mantissa + 1);
  let sum = 0;
  for (let n = 21; n > 0; n -= 2) sum = 1 / n + sum * s * s;
  return octaves * Math.LN2 + 2 * s * sum;
}

/** xʸ, for x ≥ 0 and y > 0 or x > 0. */
export function pow(x: number, y: number): number {
  return x === 0 ? 0 : exp(y * log(x));
}

/** cos 2πx */
export function cosTurns(x: number): number {
  const squared = square(2 * Math.PI * (x - Math.round(x)));
  let sum = 1;
  for (let n = 28; n > 0; n -= 2) sum = 1 - (sum * squared) / (n * (n - 1));
  return sum;
}

export function square(x: number): number {
  return x * x;
}
