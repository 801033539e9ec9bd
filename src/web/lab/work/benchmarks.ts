// Times the microbenchmarks in the lab's worker.
import { wallClock } from "../../../run/engine.js";
import type { Estimate } from "../../../statistics/ratio.js";
import { BENCHMARK_SIZES, benchmarkCase, BENCHMARKS, type BenchmarkCase } from "../../../studies/microbenchmarks.js";
import { shareOfLimit } from "../../../studies/vector-limit.js";
import { mean, range, variance } from "../../../support/arrays.js";
import type { Activity, Frame } from "./activity.js";

const BATCHES = 8;
/** In seconds: a batch outlasts many ticks of a browser's coarsened clock, and the warm-up its compiler. */
const BATCH = 0.025;
const WARM_UP = 0.1;

const CASES = BENCHMARK_SIZES.flatMap((atoms) => BENCHMARKS.map(({ name, label }) => ({ name, label, atoms })));

export interface Timing {
  label: string;
  atoms: number;
  /** Per call. */
  nanoseconds: Estimate;
  /** The time of its vector operations at the processor's peak rate, over that. */
  shareOfLimit: number;
}

export interface BenchmarkFrame extends Frame {
  timings: Timing[];
}

/** Nanoseconds per call, over at least so many seconds. The clock is read ever less often, so it costs nothing. */
function timeBatch(timed: BenchmarkCase, seconds: number): number {
  const start = wallClock();
  for (let runs = 0; ;) {
    for (const goal = 1.25 * runs + 1; runs < goal; runs++) timed.run();
    const elapsed = wallClock() - start;
    if (elapsed >= seconds) return (1e9 * elapsed) / (runs * timed.calls);
  }
}

function time(timed: BenchmarkCase, count: number): Estimate {
  timeBatch(timed, WARM_UP);
  const batches = range(count, () => timeBatch(timed, BATCH));
  return { mean: mean(batches), error: Math.sqrt(variance(batches) / count) };
}

/** The kernel's microbenchmarks, one in each step. */
export class Benchmarks implements Activity<BenchmarkFrame> {
  private readonly timings: Timing[] = [];
  private elapsedSeconds: number = 0;

  step(): Promise<BenchmarkFrame> {
    const start = wallClock();
    const { timings } = this;
    const { name, label, atoms } = CASES[timings.length];
    const nanoseconds = time(benchmarkCase(name, atoms), BATCHES);
    timings.push({
      label,
      atoms,
      nanoseconds,
      shareOfLimit: shareOfLimit(name, atoms, nanoseconds.mean, (peak) => time(peak, 2).mean),
    });
    this.elapsedSeconds += wallClock() - start;
    const share = timings.length / CASES.length;
    return Promise.resolve({ timings, share, elapsedSeconds: this.elapsedSeconds, finished: share === 1 });
  }
}
