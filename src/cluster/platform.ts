// Starts Node's worker threads for the thread pool.
import adapter from "comlink/dist/esm/node-adapter.mjs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Platform, Thread } from "../run/pool.js";
import { messageOf, RunError } from "../support/errors.js";
import { explainLackOfAddressSpace, THREAD_LIMITS, THREADS_THAT_FIT } from "./address-space.js";
import { coresOfJob } from "./cores.js";
import { coresOfRank, type Launch } from "./launcher.js";

/** This path holds from the source and from the bundles alike, since both lie two folders below the package. */
const WORKER_SCRIPT = new URL("../../dist/node/worker.js", import.meta.url);

let spareWorker: Worker | undefined;
const activeWorkers = new Set<Worker>();

function startWorker(): Worker {
  return new Worker(WORKER_SCRIPT, { execArgv: [], resourceLimits: THREAD_LIMITS });
}

/** Starts a thread before the first pool asks for one. It does not keep the process alive, and is dropped if it fails. */
export function startSpareThread(): void {
  const drop = (): void => {
    spareWorker = undefined;
  };
  try {
    spareWorker = startWorker().on("error", drop).on("exit", drop);
    spareWorker.unref();
  } catch {
    // The pool tries again, and reports the cause.
  }
}

export const nodePlatform: Platform = {
  cores: coresOfJob(process.env, Math.min(availableParallelism(), THREADS_THAT_FIT)),
  startThread(onFailure): Thread {
    const memoryProblem = explainLackOfAddressSpace(activeWorkers.size + 1);
    if (memoryProblem) throw new RunError(memoryProblem);
    const worker = spareWorker ?? startWorker();
    spareWorker = undefined;
    activeWorkers.add(worker);
    worker.ref();
    for (const event of ["error", "messageerror"]) worker.on(event, (error: unknown) => onFailure(messageOf(error)));
    worker.on("exit", (status) => onFailure(`it exited with status ${status}`));
    const terminate = (): void => {
      activeWorkers.delete(worker);
      void worker.terminate();
    };
    return { endpoint: adapter(worker), terminate };
  },
};

/** Returns the cores that this process may use: all of the job's if it runs alone, and otherwise its rank's part. */
export function coresOfProcess({ world }: Launch): number {
  return world.ranks > 1 ? coresOfRank(process.env, nodePlatform.cores) : nodePlatform.cores;
}
