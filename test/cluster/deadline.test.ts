// Tests the abort signals that fire after a time.
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deadline, delayAbort } from "../../src/cluster/deadline.js";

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

test("a delayed signal fires only after its source has, also if that fired before", async () => {
  const stop = new AbortController();
  const delayed = delayAbort(stop.signal, 1);
  await sleep(10);
  stop.abort();
  const madeLate = delayAbort(stop.signal, 1);
  assert.equal([delayed.aborted, madeLate.aborted], [false, false]);
  await sleep(10);
  assert.equal([delayed.aborted, madeLate.aborted], [true, true]);
});

test.run();
