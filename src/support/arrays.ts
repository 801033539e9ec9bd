// Provides small helpers for lists and numbers: ranges, sums, means and limits.

/**
 * Turns the union A | B into the intersection A & B. Applied to what the entries of a list contribute, such as each
 * estimator's fields, it gives the type of an object that has all of their contributions.
 */
export type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** Builds the list [make(0), …, make(count − 1)]. */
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

/** Returns the scalar product Σ a_i b_i. */
export function dot(a: readonly number[], b: readonly number[]): number {
  return sum(a.map((entry, index) => entry * b[index]));
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Returns the middle value. For an even count, it returns the larger of the two middle values. */
export function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** Returns the unbiased sample variance, Σ (x − x̄)² / (n − 1). */
export function variance(values: readonly number[]): number {
  const average = mean(values);
  return sum(values.map((value) => (value - average) * (value - average))) / (values.length - 1);
}

/** Limits a value to the interval from `lowest` to `highest`. */
export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}
