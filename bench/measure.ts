// Times the microbenchmarks, in Node or in a page.
import type Benchmark from "benchmark";
import type { Estimate } from "../src/statistics/ratio.js";
import { benchmarkCase, type BenchmarkCase, type BenchmarkName } from "../src/studies/microbenchmarks.js";
import { shareOfLimit } from "../src/studies/vector-limit.js";
import { oracleCase } from "./oracle-cases.js";

export interface TimingRequest {
  kernel: BenchmarkName;
  atoms: number;
  /** The kernel is timed for this long, and the oracle for half of it. */
  seconds: number;
  /** The oracle's counterpart is timed too, if this is set. */
  oracle: boolean;
}

/** A timing gives the nanoseconds per call of one microbenchmark. */
export interface Timing {
  kernel: BenchmarkName;
  atoms: number;
  nanoseconds: Estimate;
  /** This is the time that the vector operations would take at the processor's peak rate, divided by the measured time. */
  shareOfLimit: number;
  oracleNanoseconds?: Estimate;
}

/** A case first runs for this long, so that the JavaScript engine has optimised it. */
const WARM_UP_MS = 100;

/** Returns a case's nanoseconds per call. */
function time(Timer: typeof Benchmark, subject: BenchmarkCase, seconds: number): Estimate {
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;) subject.run();
  const timer = new Timer({ fn: () => subject.run(), maxTime: seconds, minTime: seconds / 25 }).run();
  if (timer.aborted) throw timer.error;
  return { mean: (1e9 * timer.stats.mean) / subject.calls, error: (1e9 * timer.stats.sem) / subject.calls };
}

/** Times one microbenchmark. `Timer` is Benchmark.js, which a page loads in another way than Node does. */
export function measure(Timer: typeof Benchmark, { kernel, atoms, seconds, oracle }: TimingRequest): Timing {
  const counterpart = oracle && oracleCase(kernel, atoms);
  const nanoseconds = time(Timer, benchmarkCase(kernel, atoms), seconds);
  return {
    kernel,
    atoms,
    nanoseconds,
    shareOfLimit: shareOfLimit(kernel, atoms, nanoseconds.mean, (peak) => time(Timer, peak, seconds / 5).mean),
    ...(counterpart && { oracleNanoseconds: time(Timer, counterpart, seconds / 2) }),
  };
}
