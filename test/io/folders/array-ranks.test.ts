// Tests run folders that are written by Slurm's batch scripts and job arrays.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { launchInFolder } from "../../../src/io/folders/array-ranks.js";
import { newLockOwner } from "../../../src/io/folders/lock-owner.js";
import { withNewRun } from "../../../src/io/folders/open.js";
import { readFolder } from "../../../src/io/folders/read.js";
import { isFinished } from "../../../src/run/state.js";
import { assertCommandRefused, commandJson } from "../../helpers/cli.js";
import {
  analyzed,
  arrayTaskVariables,
  BATCH_SCRIPT,
  digitsOf,
  leaveLock,
  newFolder,
  parseVariables,
  runnerFor,
  savedStates,
  SRUN,
  UNUSED_PID,
  withVariables,
} from "../../helpers/folders.js";

const run = runnerFor(test);

test("the tasks of any array get a rank each, in whatever order they start, and the same one when requeued", () => {
  const tasks = fc.uniqueArray(fc.nat(40), { minLength: 1, maxLength: 9 });
  const property = fc.property(tasks, (ids) => {
    const folder = newFolder();
    const rankOf = (id: number) =>
      launchInFolder(parseVariables(arrayTaskVariables(id, Math.min(...ids), Math.max(...ids), ids.length)), folder)
        .world.rank;
    const ranks = ids.map(rankOf);
    assert.equal(ranks.toSorted(), [...ids.keys()]);
    assert.equal(ids.toReversed().map(rankOf), ranks.toReversed());
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a process waits for the ID in a reservation that another process of its task has only just created", async () => {
  const folder = newFolder();
  const path = join(folder, ".array-ranks", "7.1");
  mkdirSync(join(folder, ".array-ranks"), { recursive: true });
  writeFileSync(path, "");
  const fillLater = `setTimeout(() => require("node:fs").writeFileSync(${JSON.stringify(path)}, "2\\n"), 200)`;
  const exited = once(new Worker(fillLater, { eval: true, execArgv: [] }), "exit");
  const { world } = launchInFolder(parseVariables(`${arrayTaskVariables(2, 1, 9, 4)} SLURM_ARRAY_JOB_ID=7`), folder);
  await exited;
  assert.is(world.rank, 1);
});

test("an array's task that was killed goes on, and a requeued job does even if it had finished", async () => {
  const folder = newFolder();
  const settings = { wavefunction: "swf", seed: 4, walkers: 3, sweeps: 3000 };
  const command = `run --wavefunction swf --seed 4 --walkers 3 --sweeps 3000 --threads 1 --out ${folder}`;
  const task = (id: number, more = "") => withVariables(`${arrayTaskVariables(id, 1, 7, 3)}${more}`);
  // Task 3, which is rank 1, gets as far as its first checkpoint and leaves its lock behind.
  const rankInfo = { rank: 1, ranks: 3 };
  const stop = new AbortController();
  await withNewRun(folder, settings, { rankInfo, cores: 1 }, (locked) =>
    locked.advanceOnNewThreads(1, { signal: stop.signal, onChange: () => stop.abort() }),
  );
  leaveLock(folder, rankInfo, { ...newLockOwner(), pid: UNUSED_PID }, 0);
  assert.not.ok(isFinished(readFolder(folder).manifest, savedStates(folder)[0]));

  for (const id of [3, 7, 1]) await commandJson(command, task(id));
  const requeued = task(3, " SLURM_RESTART_COUNT=1");
  assert.equal(digitsOf(await commandJson(command, requeued)), digitsOf(await run(settings)));
  await assertCommandRefused(`${command} --atoms 20`, /with another --atoms/, requeued);
});

test("a missing task of a job array is reported, the rest count, and resume finishes it", async () => {
  const folder = newFolder();
  const settings = "run --wavefunction swf --seed 4 --walkers 5 --sweeps 5000 --threads 1";
  for (const id of [3, 1])
    await commandJson(`${settings} --out ${folder}`, withVariables(arrayTaskVariables(id, 1, 3)));
  const partial = analyzed(folder);
  assert.is(partial.sweeps, 3000);
  assert.match(partial.warnings.at(-1), /Missing: walkers 1 and 4 \(rank 1 of 3\).*shadow-vmc resume/);

  await assertCommandRefused(
    `${settings} --out ${folder}`,
    /already holds a run/,
    withVariables(arrayTaskVariables(1, 1, 3)),
  );
  await assertCommandRefused(
    `${settings} --out ${folder} --atoms 20`,
    /with another --atoms/,
    withVariables(arrayTaskVariables(2, 1, 3)),
  );
  await assertCommandRefused(
    `${settings} --out ${folder}`,
    /already holds a run/,
    withVariables(arrayTaskVariables(5, 1, 5)),
  );
  assert.equal(
    digitsOf(await commandJson(`resume ${folder}`)),
    digitsOf(await run({ wavefunction: "swf", seed: 4, walkers: 5, sweeps: 5000 })),
  );
});

test("a batch script's lone process runs every walker, and ranks without a folder are refused", async () => {
  const result = await commandJson(
    `run --wavefunction swf --sweeps 400 --threads 1 --out ${newFolder()}`,
    withVariables(BATCH_SCRIPT),
  );
  assert.is(result.sweeps, 400);
  await assertCommandRefused("run --sweeps 400", /one of 4 ranks.*--out/, withVariables(SRUN));
});

test.run();
