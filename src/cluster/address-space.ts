// Budgets the process's address space under `ulimit -v`.
// That limit also counts address space that is only reserved, and by default Node reserves 10 GB for each kernel.
import { availableParallelism } from "node:os";
import type { ResourceLimits } from "node:worker_threads";
import { clamp } from "../support/arrays.js";
import { messageOf, RunError } from "../support/errors.js";
import { readSystemFile } from "./system-files.js";

const BYTES_PER_MB = 2 ** 20;
const WASM_PAGES_PER_MB = 16;

/** The address space that Node takes with its main thread. */
const PROCESS_MB = 1200;
/** The address space that each worker thread takes, without its kernel. */
const THREAD_MB = 100;
/** A kernel of this size holds 2,000 atoms. */
const MIN_KERNEL_MB = 256;
/** WebAssembly can address no more than this. */
const MAX_KERNEL_MB = 4096;

/** The process's limit, or Infinity if it has none. */
const LIMIT_MB =
  Number(/^Max address space +(\d+)/m.exec(readSystemFile("/proc/self/limits"))?.[1] ?? Infinity) / BYTES_PER_MB;

/** The address space is divided among this many threads, so that a user can ask for more threads than there are cores. */
const PLANNED_THREADS = Math.max(16, 2 * availableParallelism());
/** The address space that each kernel may take. */
const KERNEL_MB = clamp(
  Math.floor((LIMIT_MB - PROCESS_MB) / PLANNED_THREADS) - THREAD_MB,
  MIN_KERNEL_MB,
  MAX_KERNEL_MB,
);

export const IS_ADDRESS_SPACE_LIMITED: boolean = LIMIT_MB < Infinity;

/**
 * The flags that Node needs under a limit. With them a kernel checks its own bounds and reserves only its share, and the
 * garbage collector can be made to free one kernel before the next is created.
 */
export const LIMITED_NODE_FLAGS: readonly string[] = [
  "--disable-wasm-trap-handler",
  `--wasm-max-mem-pages=${KERNEL_MB * WASM_PAGES_PER_MB}`,
  "--expose-gc",
];

/** The limits of a worker thread. By default each reserves 512 MB for compiled JavaScript. */
export const THREAD_LIMITS: ResourceLimits = IS_ADDRESS_SPACE_LIMITED ? { codeRangeSizeMb: 32 } : {};

export const THREADS_THAT_FIT: number = Math.floor((LIMIT_MB - PROCESS_MB) / (THREAD_MB + KERNEL_MB));

/** Rethrows an error. If the limit has caused it, the message names the flags that help, since a library cannot restart Node. */
export function rethrowWithLimitAdvice(error: unknown): never {
  if (!IS_ADDRESS_SPACE_LIMITED || !messageOf(error).includes("Wasm memory")) throw error;
  throw new RunError(`"ulimit -v" leaves no room for the kernel. Start Node with ${LIMITED_NODE_FLAGS.join(" ")}.`);
}

/** Returns a message with a remedy if this number of threads does not fit under the limit, and otherwise undefined. */
export function explainLackOfAddressSpace(threads: number): string | undefined {
  if (threads <= THREADS_THAT_FIT) return undefined;
  const limitKb = Math.round(1024 * LIMIT_MB);
  const neededKb = 1024 * (PROCESS_MB + THREAD_MB + KERNEL_MB);
  const cause =
    THREADS_THAT_FIT > 0 ? `enough for --threads ${THREADS_THAT_FIT}` : `and one thread needs ${neededKb} kB`;
  return `"ulimit -v" allows ${limitKb} kB of address space, ${cause}. Raise it, or ask the scheduler for more virtual memory.`;
}
