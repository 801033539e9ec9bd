// Starts Web Workers, and notices when one ends.
//
// A browser has no event for a worker that ends without an error. So each worker holds a Web Lock for as long as it
// lives, and its owner waits for that lock. Only a secure context has locks. Elsewhere, the owner hears only of errors.

/** A worker sends this message once it holds its lock. Its other messages have no `exitLock`. */
interface LockMessage {
  exitLock?: string;
}

const urlsBySource: Map<string, string> = new Map();

/** Starts a worker from source text that is part of the bundle, so that it works with any bundler and any host. */
export function startWorker(source: string): Worker {
  const url = urlsBySource.get(source) ?? URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  urlsBySource.set(source, url);
  return new Worker(url);
}

function lockManager(): LockManager | undefined {
  return navigator.locks;
}

/** Takes a lock that this worker never releases, and tells its owner the lock's name. Call it inside the worker. */
export function holdLockUntilExit(): void {
  const exitLock = `shadow-vmc ${crypto.getRandomValues(new Uint32Array(4)).join()}`;
  lockManager()
    ?.request(exitLock, () => new Promise(() => postMessage({ exitLock } satisfies LockMessage)))
    .catch(() => undefined);
}

/** Calls `onExit` when a worker that has called `holdLockUntilExit` ends, for whatever reason. */
export function onWorkerExit(worker: Worker, onExit: () => void): void {
  worker.addEventListener("message", ({ data: { exitLock } }: MessageEvent<LockMessage>) => {
    if (exitLock !== undefined) void lockManager()?.request(exitLock, onExit);
  });
}
