// Checks how ranks divide a study by locks. Each "rank" here is a task of this process.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SINGLE_RANK } from "../../../src/cluster/launcher.js";
import { COMMON_SETTINGS_FILE } from "../../../src/io/formats/file-names.js";
import { readCommonSettings } from "../../../src/io/formats/study-file.js";
import {
  checkNotRemoved,
  helpRankZero,
  publishCommonSettings,
  removeTemporaryFolder,
  runTaskIfFree,
  temporaryFolderFor,
  withWholeFolder,
} from "../../../src/io/studies/tasks.js";
import { messageOf } from "../../../src/support/errors.js";
import { scratch } from "../../helpers/cli.js";

const RANK_ZERO = { rank: 0, ranks: 2 };
const task = (index: number) => ({ rank: index, ranks: 3 });
const failureOf = (promise: Promise<unknown>) => promise.then(() => "no failure", messageOf);

test("a rank skips a task that is locked, and every task while rank 0 has the whole folder", async () => {
  const folder = scratch();
  const done: number[] = [];
  const tryTask = (index: number) => runTaskIfFree(folder, task(index), undefined, async () => void done.push(index));
  await runTaskIfFree(folder, task(1), undefined, async () => {
    for (const index of [0, 1, 2]) await tryTask(index);
  });
  await withWholeFolder(folder, RANK_ZERO, undefined, () => tryTask(1));
  assert.equal(done, [0, 2]);
});

test("rank 0 waits for a task to end, whereas a single process refuses the folder", async () => {
  const folder = scratch();
  const events: string[] = [];
  let lastPass: Promise<unknown>;
  await runTaskIfFree(folder, task(1), undefined, async () => {
    assert.match(await failureOf(withWholeFolder(folder, SINGLE_RANK, undefined, async () => {})), /in use by process/);
    lastPass = withWholeFolder(folder, RANK_ZERO, undefined, async () => events.push("last pass"));
    await sleep(150);
    events.push("task");
  });
  await lastPass;
  assert.equal(events, ["task", "last pass"]);
});

test("after a signal, rank 0 gives up on a rank that does not stop", async () => {
  const folder = scratch();
  let outcome;
  await runTaskIfFree(folder, task(1), undefined, async () => {
    outcome = await withWholeFolder(folder, RANK_ZERO, AbortSignal.abort(), async () => "printed");
  });
  assert.is(outcome, "printed");
});

test("another rank waits for rank 0 to open the folder, but not for ever", async () => {
  const folder = join(scratch(), "study");
  const events: string[] = [];
  const help = (timeoutMs: number) =>
    helpRankZero(folder, "start", { timeoutMs, onTimeout: () => events.push("timeout") }, async () => {
      events.push("work");
    });
  await help(100);
  const helping = help(5000);
  mkdirSync(folder);
  writeFileSync(join(folder, "start"), "");
  await helping;
  assert.equal(events, ["timeout", "work"]);
});

test("a rank's failure counts, unless rank 0 has ended the study and removed its folder", async () => {
  const parent = scratch();
  const folder = temporaryFolderFor({ seed: 1 }, parent);
  await publishCommonSettings(folder, { seed: 1, walkers: 4 });
  await publishCommonSettings(folder, { seed: 2, walkers: 6 });
  assert.equal(readCommonSettings(folder), { seed: 1, walkers: 4 }, "an interrupted study keeps its settings");
  const help = (work: () => Promise<void>) => failureOf(helpRankZero(folder, COMMON_SETTINGS_FILE, {}, work));
  assert.is(await help(() => Promise.reject(new Error("disk full"))), "disk full");
  const lagBehind = async () => {
    removeTemporaryFolder(folder);
    checkNotRemoved(folder);
    mkdirSync(folder);
  };
  assert.is(await help(lagBehind), "no failure");
  assert.equal(readdirSync(parent), []);
});

test.run();
