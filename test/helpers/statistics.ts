// Compares estimates within their error bars, and numbers within a tolerance.
import * as assert from "uvu/assert";

const asEstimate = (value) => (typeof value === "number" ? { mean: value, error: 0 } : value);

/** Compares an estimate with another, or with an exact value. Returns their distance, its standard error, and both as text. */
function compare(ours, expected) {
  const other = asEstimate(expected);
  return {
    distance: Math.abs(ours.mean - other.mean),
    error: Math.hypot(ours.error, other.error),
    text: `${ours.mean} ± ${ours.error} against ${other.mean} ± ${other.error}`,
  };
}

/** Asserts that an error is at most `ceiling`. Without that, a noisier estimate would pass a statistical test more easily. */
export function assertSharp(error: number, ceiling: number, label = "") {
  assert.ok(Number.isFinite(ceiling), "A statistical test needs a ceiling on its standard error.");
  assert.ok(error <= ceiling, `${label} too noisy: the error ${error} is above its ceiling of ${ceiling}`);
}

/**
 * Asserts that two estimates agree within 4 combined standard errors, and that this error is at most `ceiling`.
 * A ceiling of 1.5 times the usual error leaves room for another seed; weights with heavy tails need 2 or more.
 */
export function assertAgrees(ours, expected, ceiling: number, label = "") {
  const { distance, error, text } = compare(ours, expected);
  assertSharp(error, ceiling, label);
  assert.ok(distance <= 4 * error, `${label} biased: ${text}`);
}

/** Asserts that two estimates lie more than 4 combined standard errors apart. It needs no ceiling, since noise makes it fail. */
export function assertDiffers(ours, expected, label = "") {
  const { distance, error, text } = compare(ours, expected);
  assert.ok(distance > 4 * error, `${label} not told apart: ${text}`);
}

/** Asserts that two numbers differ by at most `tolerance`. NaN fails. */
export function assertClose(actual: number, expected: number, tolerance: number, label = "") {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${label} ${actual} is not ${expected} within ${tolerance}`);
}
