// The threads that runs share.
import { wrap, type Endpoint, type Remote } from "comlink";
import type { Config } from "../config/schema.js";
import { messageOf, RunError } from "../support/errors.js";
import type { Engine } from "./engine.js";
import type { Result } from "./result/result.js";

/** A worker that exposes an `Engine`. */
export interface Thread {
  endpoint: Endpoint;
  terminate(): void;
}

/** Where threads can be started. */
export interface Host {
  cores: number;
  /** `onFailure` is told if the thread dies or cannot start. It may be told twice, or after `terminate`. */
  startThread(onFailure: (reason: string) => void): Thread;
}

/** What Node and a browser each do in their own way. */
export interface Platform extends Host {
  /** Other processes, which lend a thread for each of their cores. The list may grow. */
  lenders?: readonly Host[];
}

/** A thread of this process has died. What it was given is lost, and every run is whole without it. */
export class ThreadFailure extends RunError {
  /** The result so far, of a run that has one and no folder. */
  result?: Result;

  constructor(reason: string) {
    super(
      `A worker thread failed: ${reason.replace(/\.$/, "")}. If memory is short, try fewer --threads, --atoms or --shadow-copies.`,
    );
  }
}

/** Threads beyond the cores gain nothing, and starve the one that keeps the time. The margin is for a count of cores that is too low. */
export function usefulThreads(threads: number, { cores }: Host): number {
  return Math.min(threads, 2 * cores);
}

/** In ms: a task that nobody waits for may keep its thread this long. */
const PATIENCE = 200;

/** It must be fit to run twice: a borrowed thread may be lost with it. */
export type Task<T> = (engine: Remote<Engine>, isBorrowed: boolean) => Promise<T>;

interface Order {
  task: Task<unknown>;
  resolve(value: unknown): void;
  reject(error: Error): void;
  signal?: AbortSignal;
}

interface Member {
  host: Host;
  thread: Thread;
  engine: Remote<Engine>;
  order?: Order;
  eviction?: ReturnType<typeof setTimeout>;
}

/**
 * Threads that take tasks in the order they come. Several runs may share one pool. If one of its own
 * threads dies, every task fails, then and later. If a borrowed one does, another takes its task.
 */
export class Pool {
  private readonly members: Set<Member> = new Set();
  private readonly idle: Set<Member> = new Set();
  private readonly waiting: Order[] = [];
  private knownLenders: number = 0;
  private failure?: RunError;

  /** `mostTasks` is how many there can be at once. */
  constructor(
    private readonly platform: Platform,
    threads: number,
    private readonly mostTasks: number = Infinity,
  ) {
    this.start(platform, usefulThreads(threads, platform));
    this.borrow();
  }

  /** How many tasks can run at once. */
  get size(): number {
    return Math.max(Math.min(this.members.size, this.mostTasks), 1);
  }

  /** Runs a task as soon as a thread is free. Once `signal` has fired, it may never be settled. */
  use<T>(task: Task<T>, signal?: AbortSignal): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.waiting.push({ task, resolve, reject, signal });
      this.borrow();
      this.dispatch();
    });
  }

  /** Frees the threads whose tasks' signals have fired. One call of the kernel can take hours, so a slow one is replaced. */
  reclaim(): void {
    for (const member of this.members) {
      if (!member.order?.signal?.aborted) continue;
      member.eviction ??= setTimeout(() => {
        this.dismiss(member);
        this.start(member.host, 1);
        this.dispatch();
      }, PATIENCE);
    }
  }

  close(): void {
    for (const member of this.members) this.dismiss(member);
  }

  private start(host: Host, count: number): void {
    try {
      for (let started = 0; started < Math.min(count, this.mostTasks); started++) {
        const thread = host.startThread((reason) => queueMicrotask(() => this.lose(member, reason)));
        const member: Member = { host, thread, engine: wrap<Engine>(thread.endpoint) };
        this.members.add(member);
        this.idle.add(member);
      }
    } catch (error) {
      this.fail(error instanceof RunError ? error : new ThreadFailure(messageOf(error)));
    }
  }

  private borrow(): void {
    const { lenders = [] } = this.platform;
    for (; !this.failure && this.knownLenders < lenders.length; this.knownLenders++)
      this.start(lenders[this.knownLenders], lenders[this.knownLenders].cores);
  }

  private dispatch(): void {
    for (const member of this.idle) {
      const order = this.waiting.shift();
      if (!order) return;
      this.idle.delete(member);
      member.order = order;
      order.task(member.engine, member.host !== this.platform).then(
        (value) => {
          if (!this.members.has(member)) return;
          clearTimeout(member.eviction);
          member.order = member.eviction = undefined;
          this.idle.add(member);
          order.resolve(value);
          this.dispatch();
        },
        (error: unknown) => this.lose(member, messageOf(error)),
      );
    }
  }

  private dismiss(member: Member): void {
    this.members.delete(member);
    this.idle.delete(member);
    clearTimeout(member.eviction);
    member.thread.terminate();
  }

  private lose(member: Member, reason: string): void {
    if (!this.members.has(member)) return;
    this.dismiss(member);
    if (member.order) this.waiting.unshift(member.order);
    if (member.host === this.platform) this.fail(new ThreadFailure(reason));
    else this.dispatch();
  }

  private fail(failure: RunError): void {
    this.failure = failure;
    for (const { order } of this.members) order?.reject(failure);
    for (const order of this.waiting.splice(0)) order.reject(failure);
    this.close();
  }
}

/** Lends a pool to some work, and stops its threads afterwards. Given walkers, it has no more threads than they can use. */
export async function withPool<T>(
  platform: Platform,
  size: number | Pick<Config, "threads" | "walkers">,
  work: (pool: Pool) => Promise<T>,
): Promise<T> {
  const pool = typeof size === "number" ? new Pool(platform, size) : new Pool(platform, size.threads, size.walkers);
  try {
    return await work(pool);
  } finally {
    pool.close();
  }
}
