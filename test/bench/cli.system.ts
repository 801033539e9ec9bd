// Runs the benchmarks' command, in Node and in Chromium.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, scratch } from "../helpers/cli.js";
import { lacks } from "../helpers/tools.js";

const bench = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "bench/cli.ts", ...args], { cwd: ROOT, encoding: "utf8" });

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

test("an open shell is refused with the nearest closed ones", () => {
  const { status, stderr } = bench("--atoms", "16");
  assert.is(status, 2);
  assert.match(stderr, /14 or 38/);
});

test.run();
