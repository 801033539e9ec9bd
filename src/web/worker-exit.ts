// A browser has no event for a worker that ends without an error. So the worker holds a lock for life, and
// its owner waits for that lock. Only a secure context has locks: elsewhere, only errors are heard of.

interface Announcement {
  lifeline?: string;
}

function locks(): LockManager | undefined {
  return navigator.locks;
}

/** In the worker. */
export function holdLifeline(): void {
  const lifeline = `shadow-vmc ${crypto.getRandomValues(new Uint32Array(4)).join()}`;
  locks()
    ?.request(lifeline, () => new Promise(() => postMessage({ lifeline } satisfies Announcement)))
    .catch(() => undefined);
}

/** In its owner. */
export function watchLifeline(worker: Worker, onEnd: () => void): void {
  worker.addEventListener("message", ({ data: { lifeline } }: MessageEvent<Announcement>) => {
    if (lifeline !== undefined) void locks()?.request(lifeline, onEnd);
  });
}
