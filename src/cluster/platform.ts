// Node's worker threads, as the pool needs them.
import adapter from "comlink/dist/esm/node-adapter.mjs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { lackOfRoom, THREAD_LIMITS, THREADS_THAT_FIT } from "../cli/address-space.js";
import type { Platform, Thread } from "../run/pool.js";
import { messageOf, RunError } from "../support/errors.js";
import { coresOfJob } from "./cores.js";

/** The built worker. This file and its bundles all lie two folders below the package. */
const WORKER = new URL("../../dist/node/worker.js", import.meta.url);

let spare: Worker | undefined;
const working = new Set<Worker>();

function startWorker(): Worker {
  return new Worker(WORKER, { execArgv: [], resourceLimits: THREAD_LIMITS });
}

/** Starts a thread ahead of the first pool. It does not keep the process alive, and is dropped if it fails. */
export function startSpareThread(): void {
  const drop = (): void => (spare = undefined);
  try {
    spare = startWorker().on("error", drop).on("exit", drop);
    spare.unref();
  } catch {
    // The pool tries again, and tells the cause.
  }
}

export const nodePlatform: Platform = {
  cores: coresOfJob(process.env, Math.min(availableParallelism(), THREADS_THAT_FIT)),
  startThread(onFailure): Thread {
    const lack = lackOfRoom(working.size + 1);
    if (lack) throw new RunError(lack);
    const worker = spare ?? startWorker();
    working.add(worker);
    spare = undefined;
    worker.ref();
    for (const event of ["error", "messageerror"]) worker.on(event, (error: unknown) => onFailure(messageOf(error)));
    worker.on("exit", (status) => onFailure(`it exited with status ${status}`));
    const terminate = (): void => {
      working.delete(worker);
      void worker.terminate();
    };
    return { endpoint: adapter(worker), terminate };
  },
};
