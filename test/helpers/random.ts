// Provides seeded random numbers for the tests.
import { createHash } from "node:crypto";

export interface Random {
  /** Draws a number that is uniform on (0, 1). */
  uniform: () => number;
  /** Draws a normal number of mean 0 and variance 1. */
  normal: () => number;
}

/** Creates a generator of Marsaglia's xorshift128 kind, which has nothing in common with the kernel's generator. */
export function createRandom(seed: number): Random {
  const digest = createHash("md5").update(String(seed)).digest();
  let [x, y, z, w] = [0, 4, 8, 12].map((offset) => digest.readInt32LE(offset));
  const uniform = (): number => {
    const t = x ^ (x << 11);
    x = y;
    y = z;
    z = w;
    w ^= (w >>> 19) ^ t ^ (t >>> 8);
    return ((w >>> 0) + 0.5) / 2 ** 32;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
