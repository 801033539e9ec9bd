import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deadline } from "../../src/cluster/deadline.js";

test("a deadline fires in spite of a garbage collection, or sooner with its signal", async () => {
  setFlagsFromString("--expose-gc");
  const stop = new AbortController();
  const [soon, never] = [50, Infinity].map((milliseconds) => deadline(milliseconds, stop.signal));
  await sleep(1);
  runInNewContext("gc")();
  await sleep(100);
  assert.equal([soon.aborted, never.aborted], [true, false]);
  stop.abort();
  assert.ok(never.aborted);
});

test.run();
