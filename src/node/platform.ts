import adapter from "comlink/dist/esm/node-adapter.mjs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Platform, Thread } from "../run/pool.js";
import { messageOf } from "../support/errors.js";

/** The built worker. This file and its bundles all lie two folders below the package. */
const WORKER = new URL("../../dist/node/worker.js", import.meta.url);

let spare: Worker | undefined;

function startWorker(): Worker {
  return new Worker(WORKER, { execArgv: [] });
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
  cores: availableParallelism(),
  startThread(onFailure): Thread {
    const worker = spare ?? startWorker();
    spare = undefined;
    worker.ref();
    for (const event of ["error", "messageerror"]) worker.on(event, (error: unknown) => onFailure(messageOf(error)));
    worker.on("exit", (status) => onFailure(`it exited with status ${status}`));
    return { endpoint: adapter(worker), terminate: () => void worker.terminate() };
  },
};
