// Times the microbenchmarks in the lab's worker.
import { wallClock } from "../../../run/engine.js";
import type { Estimate } from "../../../statistics/ratio.js";
import { BENCHMARK_SIZES, benchmarkCase, BENCHMARKS, type BenchmarkCase } from "../../../studies/microbenchmarks.js";
import { shareOfLimit } from "../../../studies/vector-limit.js";
import { mean, range, variance } from "../../../support/arrays.js";
import type { Activity, Update } from "./activity.js";

const BATCHES = 8;
/** A batch lasts this long so that it spans many ticks of a browser's coarsened clock. */
const BATCH_SECONDS = 0.025;
/** The warm-up lasts this long so that the browser can finish optimising the code. */
const WARM_UP_SECONDS = 0.1;

const CASES = BENCHMARK_SIZES.flatMap((atoms) => BENCHMARKS.map(({ name, label }) => ({ name, label, atoms })));

export interface Timing {
  label: string;
  atoms: number;
  /** This is the time of one call. */
  nanoseconds: Estimate;
  /** This is the time that the call's vector operations would take at the processor's peak rate, over its real time. */
  shareOfLimit: number;
}

export interface BenchmarkUpdate extends Update {
  timings: Timing[];
}

/** Runs a case for at least the given time, and returns the nanoseconds per call. */
function timeBatch(timed: BenchmarkCase, seconds: number): number {
  const start = wallClock();
  let runs = 0;
  let elapsed = 0;
  while (elapsed < seconds) {
    // The clock is read ever less often, so that reading it costs next to nothing.
    const nextReading = 1.25 * runs + 1;
    for (; runs < nextReading; runs++) timed.run();
    elapsed = wallClock() - start;
  }
  return (1e9 * elapsed) / (runs * timed.calls);
}

/** Warms a case up, and then estimates its nanoseconds per call from several batches. */
function timeCase(timed: BenchmarkCase, batchCount: number): Estimate {
  timeBatch(timed, WARM_UP_SECONDS);
  const batches = range(batchCount, () => timeBatch(timed, BATCH_SECONDS));
  return { mean: mean(batches), error: Math.sqrt(variance(batches) / batchCount) };
}

/** Times every benchmark at every size, one in each step. */
export class Benchmarks implements Activity<BenchmarkUpdate> {
  private readonly timings: Timing[] = [];
  private elapsedSeconds: number = 0;

  step(): Promise<BenchmarkUpdate> {
    const start = wallClock();
    const { timings } = this;
    const { name, label, atoms } = CASES[timings.length];
    const nanoseconds = timeCase(benchmarkCase(name, atoms), BATCHES);
    timings.push({
      label,
      atoms,
      nanoseconds,
      shareOfLimit: shareOfLimit(name, atoms, nanoseconds.mean, (peak) => timeCase(peak, 2).mean),
    });
    this.elapsedSeconds += wallClock() - start;
    const progress = timings.length / CASES.length;
    return Promise.resolve({ timings, progress, elapsedSeconds: this.elapsedSeconds, finished: progress === 1 });
  }
}
