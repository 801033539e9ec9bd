// Times the microbenchmarks, in Node or in a page.
import type Benchmark from "benchmark";
import type { Estimate } from "../src/statistics/ratio.js";
import { benchmarkCase, type BenchmarkCase, type BenchmarkName } from "../src/studies/microbenchmarks.js";
import { shareOfLimit } from "../src/studies/vector-limit.js";
import { plainCase } from "./plain-cases.js";

export interface Request {
  kernel: BenchmarkName;
  atoms: number;
  /** For the kernel; the oracle gets half as many. */
  seconds: number;
  oracle: boolean;
}

/** Nanoseconds per call. */
export interface Timing {
  kernel: BenchmarkName;
  atoms: number;
  nanoseconds: Estimate;
  /** The time of its vector operations at the processor's peak rate, over that. */
  shareOfLimit: number;
  oracleNanoseconds?: Estimate;
}

/** In ms: long enough for the engine to optimise what it runs. */
const WARM_UP = 100;

function time(Timer: typeof Benchmark, subject: BenchmarkCase, seconds: number): Estimate {
  for (const end = performance.now() + WARM_UP; performance.now() < end;) subject.run();
  const timer = new Timer({ fn: () => subject.run(), maxTime: seconds, minTime: seconds / 25 }).run();
  if (timer.aborted) throw timer.error;
  return { mean: (1e9 * timer.stats.mean) / subject.calls, error: (1e9 * timer.stats.sem) / subject.calls };
}

export function measure(Timer: typeof Benchmark, { kernel, atoms, seconds, oracle }: Request): Timing {
  const plain = oracle && plainCase(kernel, atoms);
  const nanoseconds = time(Timer, benchmarkCase(kernel, atoms), seconds);
  return {
    kernel,
    atoms,
    nanoseconds,
    shareOfLimit: shareOfLimit(kernel, atoms, nanoseconds.mean, (peak) => time(Timer, peak, seconds / 5).mean),
    ...(plain && { oracleNanoseconds: time(Timer, plain, seconds / 2) }),
  };
}
