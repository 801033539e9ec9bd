// Lets a pool use a browser's Web Workers as its threads.
import { WORKER_SOURCE } from "../../build/web-worker-source.js";
import type { Platform, Thread } from "../run/pool.js";
import { onWorkerExit, startWorker } from "./workers.js";

export const webPlatform: Platform = {
  cores: navigator.hardwareConcurrency || 1,
  startThread(onFailure): Thread {
    const worker = startWorker(WORKER_SOURCE);
    worker.addEventListener("error", (event) => {
      onFailure(event.message || "the page does not allow blob: workers");
    });
    worker.addEventListener("messageerror", () => onFailure("its answer could not be read"));
    onWorkerExit(worker, () => onFailure("the browser ended it"));
    return {
      endpoint: worker,
      terminate: () => {
        worker.terminate();
      },
    };
  },
};
