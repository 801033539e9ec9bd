// The entry point of a worker thread.
import { expose } from "comlink";
import adapter from "comlink/dist/esm/node-adapter.mjs";
import { readFileSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { compileKernel } from "../kernel/instantiate.js";
import { Engine, wallClock, type Clock } from "../run/engine.js";

/** Linux tells a thread's own CPU time, so a busy machine does not pass for a slow technique. */
function threadClock(): Clock {
  const read: Clock = () => Number.parseInt(readFileSync("/proc/thread-self/schedstat", "latin1")) / 1e9;
  try {
    return read() > 0 ? read : wallClock;
  } catch {
    return wallClock;
  }
}

if (parentPort) expose(new Engine(threadClock()), adapter(parentPort));
// While the main thread is still reading the settings.
compileKernel();
