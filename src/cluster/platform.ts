// Starts Node's worker threads for the thread pool.
import adapter from "comlink/dist/esm/node-adapter.mjs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Platform, Thread } from "../run/pool.js";
import { messageOf, RunError } from "../support/errors.js";
import {
  explainLackOfAddressSpace,
  IS_ADDRESS_SPACE_LIMITED,
  THREAD_LIMITS,
  THREADS_THAT_FIT,
} from "./address-space.js";
import { coresOfJob } from "./cores.js";
import { coresOfRank, type Launch } from "./launcher.js";

/** This path holds from the source and from the bundles alike, since both lie two folders below the package. */
const WORKER_SCRIPT = new URL("../../dist/node/worker.js", import.meta.url);

/** A new thread spends some tenths of a CPU second on compiling. So an idle one waits this many milliseconds for another pool. */
const SPARE_THREAD_MS = 5000;

/** Each worker that no pool has, with the function that takes it off this list. */
const spareWorkers = new Map<Worker, () => void>();
const activeWorkers = new Set<Worker>();

function startWorker(): Worker {
  return new Worker(WORKER_SCRIPT, { execArgv: [], resourceLimits: THREAD_LIMITS });
}

/** Keeps a worker for the next pool. It does not keep the process alive, and is dropped if it fails or is not asked for. */
function keepAsSpare(worker: Worker): void {
  const drop = (): void => {
    spareWorkers.delete(worker);
    void worker.terminate();
  };
  const expiry = setTimeout(drop, SPARE_THREAD_MS).unref();
  worker.on("error", drop).on("exit", drop).unref();
  spareWorkers.set(worker, () => {
    spareWorkers.delete(worker);
    clearTimeout(expiry);
    worker.off("error", drop).off("exit", drop).ref();
  });
}

/** Returns a spare worker, or else a new one. */
function takeWorker(): Worker {
  const spare = [...spareWorkers].at(-1);
  if (!spare) return startWorker();
  const [worker, take] = spare;
  take();
  return worker;
}

/** Starts a thread before the first pool asks for one. */
export function startSpareThread(): void {
  try {
    keepAsSpare(startWorker());
  } catch {
    // The pool tries again, and reports the cause.
  }
}

export const nodePlatform: Platform = {
  cores: coresOfJob(process.env, Math.min(availableParallelism(), THREADS_THAT_FIT)),
  startThread(onFailure): Thread {
    const memoryProblem = explainLackOfAddressSpace(activeWorkers.size + 1);
    if (memoryProblem) throw new RunError(memoryProblem);
    const worker = takeWorker();
    activeWorkers.add(worker);
    const onError = (error: unknown): void => onFailure(messageOf(error));
    const onExit = (status: number): void => onFailure(`it exited with status ${status}`);
    worker.on("error", onError).on("messageerror", onError).on("exit", onExit);

    const endpoint = adapter(worker);
    const terminate = (): void => {
      activeWorkers.delete(worker);
      void worker.terminate();
    };
    const release = (): void => {
      // Under "ulimit -v" an idle kernel would take the room of another. A worker that has ended has the id −1.
      if (IS_ADDRESS_SPACE_LIMITED || worker.threadId === -1 || !activeWorkers.has(worker)) {
        terminate();
        return;
      }
      activeWorkers.delete(worker);
      // Once the pool's proxy is garbage, Comlink would tell the worker to stop listening.
      endpoint.postMessage = () => undefined;
      worker.off("error", onError).off("messageerror", onError).off("exit", onExit).removeAllListeners("message");
      keepAsSpare(worker);
    };
    return { endpoint, terminate, release };
  },
};

/** Returns the cores that this process may use: all of the job's if it runs alone, and otherwise its rank's part. */
export function coresOfProcess({ world }: Launch): number {
  return world.ranks > 1 ? coresOfRank(process.env, nodePlatform.cores) : nodePlatform.cores;
}
