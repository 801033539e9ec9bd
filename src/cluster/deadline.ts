// Makes abort signals that fire after a time.

/** Node fires a timer at once if its delay is longer than this. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * Returns a signal that fires after a time, or earlier with `signal`. `AbortSignal.timeout` cannot replace it: Node
 * garbage-collects such a signal if only `AbortSignal.any` refers to it, and then it never fires.
 */
export function deadline(milliseconds: number, signal?: AbortSignal): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), Math.min(milliseconds, MAX_TIMER_MS)).unref();
  return signal ? AbortSignal.any([signal, controller.signal]) : controller.signal;
}

/** Returns a signal that fires some time after `signal` does. If that has already fired, the time counts from now. */
export function delayAbort(signal: AbortSignal, milliseconds: number): AbortSignal {
  const controller = new AbortController();
  const startTimer = (): void => {
    setTimeout(() => controller.abort(), milliseconds).unref();
  };
  if (signal.aborted) startTimer();
  else signal.addEventListener("abort", startTimer);
  return controller.signal;
}
