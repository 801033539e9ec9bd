// The least time that a microbenchmark's 128-bit operations could take on this processor.
import { COUNTING_BASE64 } from "../../build/counting-bytes.js";
import type { Exports } from "../kernel/exports.js";
import { instantiate, kernelBytes } from "../kernel/instantiate.js";
import { range } from "../support/arrays.js";
import { benchmarkCase, type BenchmarkCase, type BenchmarkName } from "./microbenchmarks.js";

const ROUNDS = 10_000;
const OPERATIONS_PER_ROUND = 12;
/** Of a benchmark, to average over what is accepted. */
const COUNTED_RUNS = 4;

let counting: WebAssembly.Module | undefined;

/** Each call is one operation, among enough others to keep every vector unit busy. */
export function saturatingCase(operations: Exports = instantiate()): BenchmarkCase {
  return { run: () => void operations.saturate(ROUNDS), calls: ROUNDS * OPERATIONS_PER_ROUND };
}

/** The vector operations in one call of a case, which is made on a kernel that counts them. */
export function operationsIn(create: (operations: Exports) => BenchmarkCase): number {
  counting ??= new WebAssembly.Module(kernelBytes(COUNTING_BASE64));
  const operations = instantiate(counting) as Exports & { vectorOperations: { value: bigint } };
  const subject = create(operations);
  operations.vectorOperations.value = 0n;
  range(COUNTED_RUNS, () => subject.run());
  return Number(operations.vectorOperations.value) / (COUNTED_RUNS * subject.calls);
}

/** `time` gives the nanoseconds of a case's call, and `nanoseconds` are those of the benchmark's. */
export function shareOfLimit(
  name: BenchmarkName,
  atoms: number,
  nanoseconds: number,
  time: (subject: BenchmarkCase) => number,
): number {
  return (time(saturatingCase()) * operationsIn((operations) => benchmarkCase(name, atoms, operations))) / nanoseconds;
}
