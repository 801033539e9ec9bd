// Repeats a walker's random numbers, so that the oracle can make the very moves that the kernel makes.
import { pointFrom, type Point } from "./points.js";

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Turns 32 random bits into a number that is uniform on (0, 1). */
function toUniform(bits: number): number {
  return (bits + 0.5) / 2 ** 32;
}

/** Makes two independent standard normal numbers by Box and Muller's method. */
function boxMuller(radiusBits: number, angleBits: number): { cosine: number; sine: number } {
  const radius = Math.sqrt(-2 * Math.log(toUniform(radiusBits)));
  const angle = (2 * Math.PI * angleBits) / 2 ** 32;
  return { cosine: radius * Math.cos(angle), sine: radius * Math.sin(angle) };
}

/**
 * Four xoshiro128++ generators of Blackman and Vigna, which advance together. The first three serve the axes, and the
 * fourth serves the Metropolis tests. The order of the draws is the kernel's, on which every seeded result depends.
 */
export class RandomStream {
  /** Word w of generator g is at 4w + g, as in a snapshot. */
  readonly state: Uint32Array;
  /** Says whether some comparison was so close that the kernel's rounding could have decided it the other way. */
  hadCloseCall: boolean = false;

  constructor(
    state: Uint32Array,
    private readonly dimensions: number,
  ) {
    this.state = state.slice();
  }

  /** Returns 32 bits from each generator. */
  private next(): number[] {
    const { state } = this;
    return [0, 1, 2, 3].map((generator) => {
      const [s0, s1, s2, s3] = [0, 4, 8, 12].map((word) => state[word + generator]);
      state[generator] = s0 ^ s3 ^ s1;
      state[4 + generator] = s1 ^ s2 ^ s0;
      state[8 + generator] = s2 ^ s0 ^ (s1 << 9);
      state[12 + generator] = rotateLeft(s3 ^ s1, 11);
      return (rotateLeft((s0 + s3) | 0, 7) + s0) >>> 0;
    });
  }

  private alongAxes(component: (axis: number) => number): Point {
    return pointFrom((axis) => (axis < this.dimensions ? component(axis) : 0));
  }

  uniform(): number {
    return toUniform(this.next()[0]);
  }

  /** Draws an integer from 0 to count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Draws a vector whose components are normal with the given variance. */
  normal(variance: number): Point {
    const radii = this.next();
    const angles = this.next();
    return this.alongAxes((axis) => Math.sqrt(variance) * boxMuller(radii[axis], angles[axis]).cosine);
  }

  /**
   * Draws what a sweep needs: for each particle, a normal step of the given variance and a uniform number for its
   * Metropolis test. The kernel draws for a multiple of four particles, and two particles share a Box–Muller pair.
   */
  forSweep(particles: number, variance: number): { steps: Point[]; uniforms: number[] } {
    const bits = Array.from({ length: 4 * Math.ceil(particles / 4) }, () => this.next());
    const steps = bits.slice(0, particles).map((_, i) => {
      const first = i - (i % 2);
      const part = i === first ? "cosine" : "sine";
      return this.alongAxes((axis) => Math.sqrt(variance) * boxMuller(bits[first][axis], bits[first + 1][axis])[part]);
    });
    return { steps, uniforms: bits.map((words) => toUniform(words[3])) };
  }

  /** Says whether a < b, for positive numbers. It notes a close call if their logarithms differ by less than the margin. */
  isLess(a: number, b: number, margin: number): boolean {
    if (Math.abs(Math.log(a / b)) < margin) this.hadCloseCall = true;
    return a < b;
  }
}
