// Under `ulimit -v`, address space counts even if it is only reserved, and Node reserves 10 GB for each kernel.
import { availableParallelism } from "node:os";
import type { ResourceLimits } from "node:worker_threads";
import { clamp } from "../support/arrays.js";
import { messageOf, RunError } from "../support/errors.js";
import { readSystemFile } from "./system-files.js";

const MB = 2 ** 20;
const WASM_PAGES_PER_MB = 16;

/** In MB: what Node takes with its main thread, and for each further one. */
const PROCESS = 1200;
const THREAD = 100;

/** In MB. */
const LIMIT = Number(/^Max address space +(\d+)/m.exec(readSystemFile("/proc/self/limits"))?.[1] ?? Infinity) / MB;

/** In MB: a kernel's part of the rest, if the threads are many. The least holds 2,000 atoms; the most is all that it can address. */
const KERNEL = clamp(Math.floor((LIMIT - PROCESS) / Math.max(16, 2 * availableParallelism())) - THREAD, 256, 4096);

export const IS_LIMITED: boolean = LIMIT < Infinity;

/** With these a kernel checks its own bounds, reserves only its part, and gives that back before the next one is made. */
export const THRIFTY_FLAGS: readonly string[] = [
  "--disable-wasm-trap-handler",
  `--wasm-max-mem-pages=${KERNEL * WASM_PAGES_PER_MB}`,
  "--expose-gc",
];

/** A thread's room for compiled JavaScript is otherwise 512 MB. */
export const THREAD_LIMITS: ResourceLimits = IS_LIMITED ? { codeRangeSizeMb: 32 } : {};

export const THREADS_THAT_FIT: number = Math.floor((LIMIT - PROCESS) / (THREAD + KERNEL));

/** The library cannot start Node anew, so it tells its caller how to. */
export function explainingLimit(error: unknown): never {
  if (!IS_LIMITED || !messageOf(error).includes("Wasm memory")) throw error;
  throw new RunError(`"ulimit -v" leaves no room for the kernel. Start Node with ${THRIFTY_FLAGS.join(" ")}.`);
}

/** Why so many threads do not fit, and what to do; nothing if they do. */
export function lackOfRoom(threads: number): string | undefined {
  if (threads <= THREADS_THAT_FIT) return undefined;
  const [limit, least] = [LIMIT, PROCESS + THREAD + KERNEL].map((megabytes) => Math.round(1024 * megabytes));
  const cause = THREADS_THAT_FIT > 0 ? `enough for --threads ${THREADS_THAT_FIT}` : `and one thread needs ${least} kB`;
  return `"ulimit -v" allows ${limit} kB of address space, ${cause}. Raise it, or ask the scheduler for more virtual memory.`;
}
