// The test runner, on files of tests that fail, skip and hang.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { until } from "../helpers/folders.js";
import { ROOT, scratch } from "../helpers/cli.js";

const urlOf = (path: string) => JSON.stringify(pathToFileURL(join(ROOT, path)));

/** Runs a file for each of the bodies, with no program on the PATH. */
function runTests(bodies: string[], flags: string[] = [], env = {}) {
  const folder = scratch();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const head = `import { spawn } from "node:child_process";
    import { test } from ${urlOf("node_modules/uvu/dist/index.mjs")};
    import { lacks } from ${urlOf("test/helpers/tools.ts")};`;
  bodies.forEach((body, index) => writeFileSync(join(folder, `${index}.test.ts`), `${head} ${body}; test.run();`));
  return spawnSync(process.execPath, ["--import", "tsx", "scripts/test.ts", folder, ...flags], {
    cwd: ROOT,
    encoding: "utf8",
    env: { ...process.env, CI: "", PATH: folder, ...env },
  });
}

test("a skip is named, and is a failure in CI", () => {
  const body = `test("sums", () => {}); test("ranks", () => { if (lacks("openmpi")) return; throw new Error(); })`;
  const plain = runTests([body]);
  assert.is(plain.status, 0, plain.stdout);
  assert.match(plain.stdout, /"ranks" needs openmpi.*^1 passed, 0 failed, 1 skipped$/ms);
  const inCi = runTests([`${body}; test.skip("later", () => {})`], [], { CI: "true" });
  assert.is(inCi.status, 1);
  assert.match(inCi.stdout, /^1 passed, 2 failed, 0 skipped$/m);
});

test("a failure, a crash, a silent exit and a file without tests all fail", () => {
  const { status, stdout } = runTests([
    `test("wrong", () => { throw new Error("2 is not 3"); }); test("right", () => {})`,
    `throw new Error("cannot load")`,
    `test("leaves", () => process.exit(0))`,
    "",
  ]);
  assert.is(status, 1);
  for (const part of ["2 is not 3", "cannot load", "1 passed, 4 failed"]) assert.match(stdout, part);
});

test("an endless loop is killed at the time limit, with a process that it started in another session", async () => {
  const body = `test("spins", () => {
    console.log("started", spawn(process.execPath, ["-e", "setTimeout(() => {}, 1e5)"], { detached: true }).pid);
    for (;;);
  })`;
  const { status, stdout } = runTests([body], ["--limit", "10"]);
  assert.is(status, 1);
  assert.match(stdout, 'time limit of 10 s: "spins"');
  const stat = `/proc/${/started (\d+)/.exec(stdout)[1]}/stat`;
  // Where nothing reaps orphans, a killed one stays as a zombie.
  await until(() => !existsSync(stat) || readFileSync(stat, "utf8").includes(") Z "));
});

test.run();
