// Starts a worker thread's engine, and lets the main thread call it.
import { expose } from "comlink";
import adapter from "comlink/dist/esm/node-adapter.mjs";
import { readFileSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { compileKernel } from "../kernel/instantiate.js";
import { Engine, wallClock, type Clock } from "../run/engine.js";

/**
 * Returns a clock of this thread's own CPU time, in s, so that a busy machine does not make a technique look slow.
 * Only Linux tells that time, so other systems get the wall clock.
 */
function threadClock(): Clock {
  const cpuClock: Clock = () => Number.parseInt(readFileSync("/proc/thread-self/schedstat", "latin1")) / 1e9;
  try {
    return cpuClock() > 0 ? cpuClock : wallClock;
  } catch {
    return wallClock;
  }
}

if (parentPort) expose(new Engine(threadClock()), adapter(parentPort));
// Compiling now overlaps with the main thread's reading of the settings.
compileKernel();
