// Tests who gets a folder's lock, and how a dead process's lock is told from a live one's.
import { existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mock } from "node:test";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SINGLE_RANK } from "../../../src/cluster/launcher.js";
import { newLockOwner, type LockOwner } from "../../../src/io/folders/lock-owner.js";
import { HEARTBEAT_INTERVAL_MS, lockName, locksIn, type LockWatcher } from "../../../src/io/folders/lock-watcher.js";
import { Lock, renameIfAbsent } from "../../../src/io/folders/lock.js";
import { haveWalkersInCommon, walkersOf } from "../../../src/io/folders/walker-assignment.js";
import { range } from "../../../src/support/arrays.js";
import { scratch } from "../../helpers/cli.js";
import { leaveLock, until, UNUSED_PID } from "../../helpers/folders.js";

test("the rule for two ranks' walkers in common agrees with their lists of walkers", () => {
  const processes = range(8, (size) => range(size + 1, (rank) => ({ rank, ranks: size + 1 }))).flat();
  for (const first of processes) {
    for (const second of processes) {
      const common = walkersOf(first, 100).some((index) => walkersOf(second, 100).includes(index));
      assert.is(haveWalkersInCommon(first, second), common);
    }
  }
});

test("of many that ask for the same walkers at once, one gets them; other walkers stay free", async () => {
  const folder = scratch();
  const outcomes = await Promise.allSettled(range(5, () => Lock.acquire(folder, { rank: 0, ranks: 2 })));
  const held = outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? outcome.value : []));
  assert.is(held.length, 1);
  held.push(await Lock.acquire(folder, { rank: 3, ranks: 4 }));
  for (const lock of held) lock.release();
  assert.equal(readdirSync(folder), []);
});

/** Makes a folder with the lock of another process in it, and returns a watcher of that lock. */
function watchLockOf(owner: LockOwner, heartbeats?: number) {
  const folder = scratch();
  const path = leaveLock(folder, SINGLE_RANK, owner, heartbeats);
  return { folder, path, watcher: locksIn(folder)[0] };
}

/** Polls a lock at each of these times, in s on a mocked clock. `before` is called ahead of each poll. */
function pollAt(watcher: LockWatcher, times: number[], before: () => void = () => undefined) {
  const clock = mock.method(performance, "now");
  const states = times.map((seconds) => {
    before();
    clock.mock.mockImplementation(() => 1000 * seconds);
    return watcher.poll();
  });
  clock.mock.restore();
  return states;
}

/** Returns a function that raises a lock's counter, and leaves its times in 1970 as a clock that is far behind would. */
function heartbeatOf(path: string) {
  let counter = 0;
  return () => {
    writeFileSync(join(path, "beat"), String(++counter));
    for (const file of [path, join(path, "beat")]) utimesSync(file, 5, 5);
  };
}

const THIS_PROCESS = newLockOwner();
/** This tag names a PID namespace that is not this process's. */
const FOREIGN_TAG = `abcdef01${"0".repeat(16)}77`;
const ON_ANOTHER_MACHINE = { pid: 99, tag: FOREIGN_TAG, host: "node17" };
const IN_ANOTHER_CONTAINER = { pid: UNUSED_PID, tag: FOREIGN_TAG, host: THIS_PROCESS.host };

test("an owner on another machine, or in another container, lives until its heartbeat has stopped for 15 s", () => {
  for (const owner of [ON_ANOTHER_MACHINE, IN_ANOTHER_CONTAINER]) {
    const { path, watcher } = watchLockOf(owner, 0);
    assert.equal(pollAt(watcher, [0, 100], heartbeatOf(path)), ["undecided", "alive"]);
    assert.equal(pollAt(watcher, [114, 116]), ["undecided", "gone"]);
  }
});

test("a lock's owner raises the counter at every heartbeat", async () => {
  const folder = scratch();
  const timer = mock.method(globalThis, "setInterval");
  const lock = await Lock.acquire(folder, SINGLE_RANK);
  const [beat, interval] = timer.mock.calls[0].arguments;
  timer.mock.restore();
  assert.is(interval, HEARTBEAT_INTERVAL_MS);
  const [{ path }] = locksIn(folder);
  await until(() => {
    beat();
    return Number(readFileSync(join(path, "beat"), "utf8")) >= 2;
  });
  lock.release();
});

test("a lock that was left without a counter times out too, and sooner if its process is not on this host", () => {
  const statesAt = (pid: number, host: string, times: number[]) =>
    pollAt(watchLockOf({ pid, tag: "ab", host }).watcher, [0, ...times]).slice(1);
  assert.equal(statesAt(99, "node17", [14, 16]), ["undecided", "gone"]);
  assert.equal(statesAt(process.pid, THIS_PROCESS.host, [14, 16]), ["undecided", "gone"]);
  assert.equal(statesAt(UNUSED_PID, THIS_PROCESS.host, [1, 3]), ["undecided", "gone"]);
});

test("on this machine one poll tells a live owner from a dead one, even if its PID is in use again", async () => {
  if (process.platform !== "linux") return;
  assert.is(watchLockOf(THIS_PROCESS, 0).watcher.poll(), "alive");
  assert.is(watchLockOf({ ...THIS_PROCESS, pid: UNUSED_PID }, 0).watcher.poll(), "gone");
  const { folder, watcher } = watchLockOf({ ...THIS_PROCESS, tag: `${THIS_PROCESS.tag}0` }, 0);
  assert.is(watcher.poll(), "gone");
  (await Lock.acquire(folder, SINGLE_RANK)).release();
  assert.equal(readdirSync(folder), []);
});

test("a lock from another machine is respected while it beats, even if that machine's clock is far behind", async () => {
  const { folder, path } = watchLockOf(ON_ANOTHER_MACHINE, 0);
  const timer = setInterval(heartbeatOf(path), 20);
  const refusal = await Lock.acquire(folder, SINGLE_RANK).catch((error) => error);
  clearInterval(timer);
  assert.match(refusal.message, /in use by process 99 on node17/);
});

test("a lock's name keeps the form that every release reads", () => {
  assert.is(lockName({ rank: 2, ranks: 3 }, { pid: 99, tag: "ab", host: "node17" }), "lock.2-of-3.99.ab.node17");
});

test("a process that has lost its lock can write nothing more", async () => {
  const folder = scratch();
  const lock = await Lock.acquire(folder, SINGLE_RANK);
  assert.ok(await lock.create("file", "first"));
  assert.not.ok(await lock.create("file", "second"));
  rmSync(locksIn(folder)[0].path, { recursive: true });
  const failure = await lock.replace("file", "late").catch((error) => error);
  lock.release();
  assert.match(failure.message, /lock .* is gone/);
  assert.is(readFileSync(join(folder, "file"), "utf8"), "first");
});

test("without hard links, one of several writers creates a file, and the others find it whole", async () => {
  const folder = scratch();
  const target = join(folder, "file");
  const outcomes = await Promise.all(
    ["a", "b", "c"].map(async (name) => {
      writeFileSync(join(folder, name), name);
      return { name, created: await renameIfAbsent(join(folder, name), target), found: readFileSync(target, "utf8") };
    }),
  );
  const winners = outcomes.filter(({ created }) => created);
  assert.is(winners.length, 1);
  assert.ok(outcomes.every(({ found }) => found === winners[0].name));
  assert.not.ok(existsSync(`${target}.creating`));
});

test.run();
