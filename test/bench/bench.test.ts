// That the benchmarks run and report. What they measure is for bench/, never for a test.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { oracleCase } from "../../bench/oracle-cases.js";
import { describeRecord } from "../../bench/record.js";
import { benchmarkCase, BENCHMARKS } from "../../src/studies/microbenchmarks.js";
import { countVectorOperations, saturatingCase } from "../../src/studies/vector-limit.js";
import { ROOT, scratch } from "../helpers/cli.js";
import { assertClose } from "../helpers/statistics.js";
import { lacks } from "../helpers/tools.js";

const bench = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "bench/cli.ts", ...args], { cwd: ROOT, encoding: "utf8" });

test("every kernel runs, and so does the oracle's counterpart", () => {
  for (const { name } of BENCHMARKS) {
    for (const subject of [benchmarkCase(name, 14), oracleCase(name, 14)].filter(Boolean)) {
      subject.run();
      assert.ok(subject.calls >= 1, name);
    }
  }
});

test("the counting kernel finds a loop's own operations", () => {
  assertClose(countVectorOperations(saturatingCase), 1, 1e-3);
  // A 32 × 32 inverse fills 256 vectors, and an update takes two products and two sums of each.
  const [ratio, update] = ["determinant-ratio", "determinant-update"].map((name) =>
    countVectorOperations((operations) => benchmarkCase(name, 66, operations)),
  );
  assertClose(update - ratio, 1024, 100);
});

test("a record from Node is compared with a run in Chromium", () => {
  if (lacks("chromium")) return;
  const path = join(scratch(), "before.json");
  const quick = ["--kernels", "pair-sum", "--atoms", "14", "--seconds", "0.02"];
  assert.match(bench(...quick, "--out", path).stdout, /^Node.*pair-sum +14 +[\d.]+\(.*×/s);
  const [{ nanoseconds, oracleNanoseconds }] = JSON.parse(readFileSync(path, "utf8")).timings;
  assert.ok(nanoseconds.mean > 0 && nanoseconds.error > 0 && oracleNanoseconds.mean > 0);
  assert.match(
    bench(...quick, "--chromium", "--no-oracle", "--compare", path).stdout,
    /^Chromium.*× (faster|slower|the same)/s,
  );
});

test("only a change beyond the noise is called one", () => {
  const record = (mean, error) => ({
    formatVersion: 1,
    engine: "",
    processor: "",
    timings: [{ kernel: "pair-sum", atoms: 14, nanoseconds: { mean, error }, shareOfLimit: 0.5 }],
  });
  assert.match(describeRecord(record(10, 0.1), record(20, 0.1)), /2\.0\d*\(\d+\)× faster/);
  assert.match(describeRecord(record(20, 0.1), record(10, 0.1)), /slower/);
  assert.match(describeRecord(record(10, 2), record(12, 2)), /the same/);
});

test("an open shell is refused with the nearest closed ones", () => {
  const { status, stderr } = bench("--atoms", "16");
  assert.is(status, 2);
  assert.match(stderr, /14 or 38/);
});

test.run();
