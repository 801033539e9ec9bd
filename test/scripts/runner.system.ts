// Tests the test runner on files that fail, skip and hang.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, scratch } from "../helpers/cli.js";
import { until } from "../helpers/folders.js";

/** Writes test files with the given names and bodies, and runs them with no program on the PATH. */
function runTests(bodies: Record<string, string>, flags: string[] = [], env = {}) {
  const folder = scratch();
  const imports = `import { spawn } from "node:child_process"; import { test } from "uvu";
    import { lacks } from ${JSON.stringify(join(ROOT, "test/helpers/tools.ts"))};`;
  for (const [name, body] of Object.entries(bodies))
    writeFileSync(join(folder, name), `${imports}\n${body};\ntest.run();`);
  return spawnSync(process.execPath, ["--import", "tsx", "scripts/test.ts", folder, ...flags], {
    cwd: ROOT,
    encoding: "utf8",
    env: { ...process.env, CI: "", PATH: folder, ...env },
  });
}

const PASSING = `test("right", () => {})`;

test("a missing tool is named, and is a failure in CI; --tier runs one tier alone", () => {
  const files = {
    "sums.test.ts": PASSING,
    "ranks.system.ts": `${PASSING}; test("ranks", () => { if (lacks("openmpi")) return; throw new Error(); })`,
  };
  const plain = runTests(files);
  assert.is(plain.status, 0, plain.stdout);
  assert.match(plain.stdout, /"ranks" needs openmpi.*^deterministic: 1 tests .* s\nsystem: 1 tests/ms);
  const inCi = runTests(files, ["--tier", "system"], { CI: "true" });
  assert.is(inCi.status, 1);
  assert.match(inCi.stdout, /^Failed: .*ranks\.system\.ts$/m);
  assert.not.match(inCi.stdout, "sums.test.ts");
});

test("a file fails unless all of its tests have run and passed, and a failure points to its source", () => {
  const failing = {
    "wrong.test.ts": `test("wrong", () => { throw new Error("2 is not 3"); }); ${PASSING}`,
    "crash.test.ts": `throw new Error("cannot load")`,
    "exit.test.ts": `test("leaves", () => process.exit(0))`,
    "empty.statistical.ts": "",
    "only.test.ts": `${PASSING}; test.only("alone", () => {})`,
    "skip.test.ts": `${PASSING}; test.skip("later", () => {})`,
    "before.test.ts": `test.before(() => { throw new Error("no fixture"); }); ${PASSING}`,
    "after.test.ts": `test.after.each(() => { throw new Error("no cleaning"); }); ${PASSING}`,
  };
  const { status, stdout } = runTests({ ...failing, "right.test.ts": PASSING });
  assert.is(status, 1);
  for (const name of Object.keys(failing)) assert.match(stdout, new RegExp(`^FAIL .*/${name}`, "m"));
  assert.match(stdout, /^pass .*right\.test\.ts/m);
  for (const part of ["2 is not 3", "wrong.test.ts:3:", "cannot load", "no fixture", "no cleaning"])
    assert.match(stdout, part);
});

test("an endless loop is killed at the time limit, with a process that it started in another session", async () => {
  const body = `test("spins", () => {
    console.log("started", spawn(process.execPath, ["-e", "setTimeout(() => {}, 1e5)"], { detached: true }).pid);
    for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  })`;
  const { status, stdout } = runTests({ "spins.test.ts": body }, ["--limit", "4"]);
  assert.is(status, 1);
  assert.match(stdout, /time limit of 4 s.*"spins"/);
  const stat = `/proc/${/started (\d+)/.exec(stdout)[1]}/stat`;
  // Where nothing reaps orphans, a killed process stays as a zombie.
  await until(() => !existsSync(stat) || readFileSync(stat, "utf8").includes(") Z "));
});

test.run();
