// A signal with a time limit.

/** In ms: the longest that a timer waits. */
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Fires after so many ms, or with another signal. `AbortSignal.timeout` will not do: Node collects one that only
 * `AbortSignal.any` holds, and then it never fires.
 */
export function deadline(milliseconds: number, signal?: AbortSignal): AbortSignal {
  const late = new AbortController();
  setTimeout(() => late.abort(), Math.min(milliseconds, LONGEST_TIMER)).unref();
  return signal ? AbortSignal.any([signal, late.signal]) : late.signal;
}
