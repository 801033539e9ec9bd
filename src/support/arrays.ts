// Sums and means of arrays.

/** [make(0), …, make(count − 1)] */
export function range<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}

export function dot(a: readonly number[], b: readonly number[]): number {
  return sum(a.map((entry, index) => entry * b[index]));
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Of an even count, the upper of the middle two. */
export function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** The unbiased sample variance. */
export function variance(values: readonly number[]): number {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) * (value - centre))) / (values.length - 1);
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}
