// The pool of worker threads that runs share.
import { wrap, type Endpoint, type Remote } from "comlink";
import { TWISTS } from "../config/defaults.js";
import type { Config, ParsedSettings } from "../config/schema.js";
import { messageOf, RunError } from "../support/errors.js";
import type { Engine } from "./engine.js";
import type { Result } from "./result/result.js";

/** A worker thread that exposes an `Engine`. */
export interface Thread {
  endpoint: Endpoint;
  terminate(): void;
  /** Gives an idle thread back to a platform that can use it again. Without this, it is terminated. */
  release?(): void;
}

/** The way to start threads, which Node and a browser each have their own of. */
export interface Platform {
  cores: number;
  /** `onFailure` is told if the thread dies or cannot start. It may be told twice, or after `terminate`. */
  startThread(onFailure: (reason: string) => void): Thread;
}

/** A thread has died. The turn that it was given is lost, and every run is whole without that turn. */
export class ThreadFailure extends RunError {
  /** The result so far, if the run has one and has no folder. */
  result?: Result;

  constructor(reason: string) {
    super(
      `A worker thread failed: ${reason.replace(/\.$/, "")}. If memory is short, try fewer --threads, --atoms or --shadow-copies.`,
    );
  }
}

/** A task that nobody waits for any more may keep its thread for this many milliseconds. */
const ABANDONED_TASK_MS = 200;

export type Task<T> = (engine: Remote<Engine>) => Promise<T>;

interface QueuedTask {
  task: Task<unknown>;
  resolve(value: unknown): void;
  reject(error: Error): void;
  signal?: AbortSignal;
}

interface PoolThread {
  thread: Thread;
  engine: Remote<Engine>;
  running?: QueuedTask;
  /** This timer replaces the thread if its abandoned task does not end soon. */
  replacement?: ReturnType<typeof setTimeout>;
}

/** Threads that take tasks in the order in which they come. If one of them dies, every task fails, then and later. */
export class Pool {
  private readonly threads: Set<PoolThread> = new Set();
  private readonly idle: Set<PoolThread> = new Set();
  private readonly queue: QueuedTask[] = [];
  private failure?: RunError;

  constructor(
    private readonly platform: Platform,
    threads: number,
  ) {
    this.start(usefulThreads(threads, platform.cores));
  }

  /** The number of tasks that can run at once. */
  get size(): number {
    return Math.max(this.threads.size, 1);
  }

  /** Runs a task as soon as a thread is free. Once `signal` has fired, the promise may never be settled. */
  use<T>(task: Task<T>, signal?: AbortSignal): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.queue.push({ task, resolve, reject, signal });
      this.dispatch();
    });
  }

  /** Frees the threads whose tasks have been abandoned. One call of the kernel can take hours, so a slow thread is replaced. */
  reclaim(): void {
    for (const busy of this.threads) {
      if (!busy.running?.signal?.aborted) continue;
      busy.replacement ??= setTimeout(() => {
        this.stop(busy);
        this.start(1);
        this.dispatch();
      }, ABANDONED_TASK_MS);
    }
  }

  close(): void {
    for (const thread of this.threads) this.stop(thread);
  }

  private start(count: number): void {
    try {
      for (let started = 0; started < count; started++) {
        const thread = this.platform.startThread((reason) => queueMicrotask(() => this.onDeath(added, reason)));
        const added: PoolThread = { thread, engine: wrap<Engine>(thread.endpoint) };
        this.threads.add(added);
        this.idle.add(added);
      }
    } catch (error) {
      this.fail(error instanceof RunError ? error : new ThreadFailure(messageOf(error)));
    }
  }

  private dispatch(): void {
    for (const free of this.idle) {
      const next = this.queue.shift();
      if (!next) return;
      this.idle.delete(free);
      free.running = next;
      next.task(free.engine).then(
        (value) => {
          if (!this.threads.has(free)) return;
          clearTimeout(free.replacement);
          free.running = free.replacement = undefined;
          this.idle.add(free);
          next.resolve(value);
          this.dispatch();
        },
        (error: unknown) => this.onDeath(free, messageOf(error)),
      );
    }
  }

  private stop(stopped: PoolThread): void {
    const { thread } = stopped;
    const isReusable = this.idle.has(stopped) && !this.failure;
    this.threads.delete(stopped);
    this.idle.delete(stopped);
    clearTimeout(stopped.replacement);
    if (isReusable && thread.release) thread.release();
    else thread.terminate();
  }

  private onDeath(dead: PoolThread, reason: string): void {
    if (this.threads.has(dead)) this.fail(new ThreadFailure(reason));
  }

  private fail(failure: RunError): void {
    this.failure = failure;
    for (const { running } of this.threads) running?.reject(failure);
    for (const queued of this.queue.splice(0)) queued.reject(failure);
    this.close();
  }
}

/** Runs some work on a new pool, and closes it afterwards. Given walkers, the pool has no more threads than they can use. */
export async function withPool<T>(
  platform: Platform,
  size: number | Pick<Config, "threads" | "walkers">,
  work: (pool: Pool) => Promise<T>,
): Promise<T> {
  const pool = new Pool(platform, typeof size === "number" ? size : Math.min(size.threads, size.walkers));
  try {
    return await work(pool);
  } finally {
    pool.close();
  }
}

/** Threads beyond the cores gain nothing, and starve the one that keeps the time. The margin allows for a count that is too low. */
function usefulThreads(threads: number, cores: number): number {
  return Math.min(threads, 2 * cores);
}

function notesOnThreads({ threads = 1, walkers = Infinity }: Partial<Config>, cores: number): string[] {
  const useful = usefulThreads(threads, cores);
  if (useful < Math.min(threads, walkers))
    return [`--threads has no effect beyond ${useful}, twice the cores that this process may use.`];
  if (threads <= walkers) return [];
  return [`--threads has no effect beyond ${walkers}, one for each walker. Give more --walkers to use them all.`];
}

/** Says where a run has other threads or walkers than were asked for. That is no part of a result, which is the same on any threads. */
export function notesOnWorkers(
  settings: Pick<ParsedSettings, "threads" | "walkers" | "twist">,
  { cores }: Pick<Platform, "cores">,
): string[] {
  const { twist, walkers = Infinity } = settings;
  if (twist !== "average" || walkers >= TWISTS.fewest) return notesOnThreads(settings, cores);
  return [
    `--twist average has a walker for each twist, and needs ${TWISTS.fewest}. So it runs that many, not ${walkers}.`,
    ...notesOnThreads({ ...settings, walkers: TWISTS.fewest }, cores),
  ];
}
