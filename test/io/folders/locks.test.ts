import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { mock } from "node:test";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SINGLE_RANK } from "../../../src/cluster/launcher.js";
import { newLockOwner } from "../../../src/io/folders/lock-owner.js";
import { locksIn } from "../../../src/io/folders/lock-watcher.js";
import { Lock } from "../../../src/io/folders/lock.js";
import { haveWalkersInCommon, walkersOf } from "../../../src/io/folders/walker-assignment.js";
import { range } from "../../../src/support/arrays.js";
import { scratch } from "../../helpers/cli.js";
import { until } from "../../helpers/folders.js";

test("two shares overlap exactly when they have a walker in common", () => {
  const shares = range(8, (size) => range(size + 1, (rank) => ({ rank, ranks: size + 1 }))).flat();
  for (const first of shares) {
    for (const second of shares) {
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

/** A lock as another process would leave it: with a count of beats, or without one as release 0.1.0 does. */
function leftLock(holder: string, beats?: number) {
  const folder = scratch();
  const path = join(folder, `lock.0-of-1.${holder}`);
  mkdirSync(path);
  if (beats !== undefined) writeFileSync(join(path, "beat"), String(beats));
  return { folder, path, claim: locksIn(folder)[0] };
}

/** What a watcher makes of a lock, after each of these times in s. */
function looksAt(claim, times: number[], before = () => undefined) {
  const clock = mock.method(performance, "now");
  const looks = times.map((seconds) => {
    before();
    clock.mock.mockImplementation(() => 1000 * seconds);
    return claim.look();
  });
  clock.mock.restore();
  return looks;
}

const HERE = encodeURIComponent(hostname());
const { pid: UNUSED_PID } = spawnSync(process.execPath, ["--version"]);
const ELSEWHERE = `abcdef01${"0".repeat(16)}77`;

test("a beat counts even if the lock's time stands still, in another container of this host name too", () => {
  for (const holder of [`99.${ELSEWHERE}.node17`, `${UNUSED_PID}.${ELSEWHERE}.${HERE}`]) {
    const { path, claim } = leftLock(holder, 0);
    let beats = 0;
    const stillTime = () => void utimesSync(path, 5, 5);
    const beat = () => (writeFileSync(join(path, "beat"), String(++beats)), stillTime());
    assert.equal(looksAt(claim, [0, 100], beat), ["silent", "alive"]);
    assert.equal(looksAt(claim, [114, 116], stillTime), ["silent", "dead"]);
  }
});

test("a lock's holder does beat", async () => {
  const folder = scratch();
  const lock = await Lock.acquire(folder, SINGLE_RANK);
  const [{ path }] = locksIn(folder);
  await until(() => Number(readFileSync(join(path, "beat"), "utf8")) >= 2);
  lock.release();
});

test("a lock of release 0.1.0 is outwaited beyond NFS's cache, whatever the clocks say, unless it is plainly dead", () => {
  const looks = (holder: string, ageInSeconds: number, times: number[]) => {
    const { path, claim } = leftLock(holder);
    utimesSync(path, new Date(), new Date(Date.now() - 1000 * ageInSeconds));
    return looksAt(claim, [0, ...times]).slice(1);
  };
  for (const age of [-3600, 0, 3600]) assert.equal(looks("99.ab.node17", age, [61, 76]), ["silent", "dead"]);
  assert.equal(looks(`${process.pid}.ab.${HERE}`, 1e6, [14, 16]), ["silent", "dead"]);
  assert.equal(looks(`${UNUSED_PID}.ab.${HERE}`, 0, [1, 3]), ["silent", "dead"]);
});

test("on this machine one look tells a live holder from a dead one, even if its number is in use again", async () => {
  if (process.platform !== "linux") return;
  const { pid, tag } = newLockOwner();
  assert.is(leftLock(`${pid}.${tag}.${HERE}`, 0).claim.look(), "alive");
  assert.is(leftLock(`${UNUSED_PID}.${tag}.${HERE}`, 0).claim.look(), "dead");
  const { folder, claim } = leftLock(`${pid}.${tag}0.${HERE}`, 0);
  assert.is(claim.look(), "dead");
  (await Lock.acquire(folder, SINGLE_RANK)).release();
  assert.equal(readdirSync(folder), []);
});

test("a lock from another machine is respected while it beats, even if that machine's clock is far behind", async () => {
  const { folder, path } = leftLock("99.ab.node17");
  let beats = 0;
  const beat = () => utimesSync(path, ++beats, beats);
  beat();
  const heart = setInterval(beat, 100);
  const refusal = await Lock.acquire(folder, SINGLE_RANK).catch((error) => error);
  clearInterval(heart);
  assert.match(refusal.message, /in use by process 99 on node17/);
});

test("a process that has lost its lock can write nothing more", async () => {
  const folder = scratch();
  const lock = await Lock.acquire(folder, SINGLE_RANK);
  assert.ok(await lock.create("file", "first"));
  assert.not.ok(await lock.create("file", "second"));
  rmSync(
    join(
      folder,
      readdirSync(folder).find((name) => name !== "file"),
    ),
    { recursive: true },
  );
  const failure = await lock.replace("file", "late").catch((error) => error);
  lock.release();
  assert.match(failure.message, /lock .* is gone/);
  assert.is(readFileSync(join(folder, "file"), "utf8"), "first");
});

test.run();
