// Tests run folders on a disk that refuses to be written.
import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { writeFailure } from "../../../src/io/files/file-errors.js";
import { assertCommandRefused, cli, CLI } from "../../helpers/cli.js";
import { contentsOf, copyOf, SAMPLE } from "../../helpers/folders.js";
import { lacks } from "../../helpers/tools.js";

test("a write that the disk refuses halfway stops the run, and leaves what was saved", () => {
  if (lacks("sh")) return;
  const folder = copyOf(SAMPLE);
  const walkers = () => contentsOf(folder).filter(([name]) => name !== "run.json");
  const before = walkers();
  const words = [process.execPath, CLI, "resume", folder, "--sweeps", "1e12", "--threads", "1"];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 16 && exec "$@"', "sh", ...words], { encoding: "utf8" });
  assert.is(status, 1, stderr);
  assert.match(stderr, /Cannot write to .* size limit. What was saved before is intact/);
  assert.equal(walkers(), before);
  assert.match(writeFailure("here", { code: "ENOSPC" }).message, /the disk is full.*Free some space/);
});

test("a read-only folder can be analyzed, but not resumed or written in", async () => {
  if (process.getuid() === 0 && lacks("setpriv")) return;
  const folder = copyOf(SAMPLE);
  const before = contentsOf(folder);
  chmodSync(folder, 0o555);
  // Root may write anywhere until it gives up that capability.
  const asUser = (args: string) =>
    process.getuid() === 0
      ? spawnSync("setpriv", ["--bounding-set=-dac_override", process.execPath, CLI, ...args.split(" ")], {
          encoding: "utf8",
        })
      : cli(args);
  const outcomes = [`resume ${folder} --sweeps 1e6`, `run --out ${folder}/inner`, `analyze ${folder}`].map(asUser);
  chmodSync(folder, 0o755);
  assert.equal(
    outcomes.map(({ status }) => status),
    [2, 2, 0],
  );
  for (const { stderr } of outcomes.slice(0, 2)) assert.match(stderr, /Cannot write to .* read-only/);
  assert.equal(contentsOf(folder), before);
  await assertCommandRefused(`run --out ${folder}/run.json`, /it is a file/);
});

test.run();
