// Tests how the command reads its standard input.
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, startCli } from "../../helpers/cli.js";

test("a pipe is read to its end, even if it pauses", async () => {
  const { child, done } = startCli("analyze - --json");
  // This is more than a pipe holds, so the write ends only once the command is reading.
  await new Promise((resolve) => child.stdin.write(`${`# ${"-".repeat(1000)}\n`.repeat(1000)}E\n1\n`, resolve));
  await sleep(100);
  child.stdin.end("2\n");
  const { status, stdout, stderr } = await done;
  assert.is(status, 0, stderr);
  assert.is(JSON.parse(stdout).columns.E.mean, 1.5);
});

test("a pipe above the limit is refused, and so is the lack of a pipe", () => {
  assertRefused("run -", /standard input: it is larger than the limit of 1 MB/, { input: "#".repeat(1e6 + 1) });
  assertRefused("run -", /nothing is piped to it/, { stdio: ["ignore", "pipe", "pipe"] });
});

test("a pipe that never ends is refused as soon as it passes the limit", async () => {
  const { child, done } = startCli("run -");
  // The command ends without reading the rest, which breaks the pipe.
  child.stdin.on("error", () => undefined).write("#".repeat(2e6));
  const { status, stderr } = await done;
  assert.is(status, 2);
  assert.match(stderr, /larger than the limit of 1 MB/);
});

test.run();
