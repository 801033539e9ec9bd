// Checks what runs and studies do when a worker thread dies, cannot start, does not answer or is used again.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../src/cluster/platform.js";
import { calculationOf } from "../../src/config/calculation.js";
import { runInFolder } from "../../src/io/folders/open.js";
import { columnsOf } from "../../src/methods/sampler.js";
import { drive } from "../../src/run/drive.js";
import { ThreadFailure, withPool } from "../../src/run/pool.js";
import { runIn, runOn } from "../../src/run/run.js";
import { createRun } from "../../src/run/state.js";
import { createSeries } from "../../src/statistics/series.js";
import { cli, commandJson, mortalThreads, ROOT } from "../helpers/cli.js";
import { digitsOf, newFolder, savedStates } from "../helpers/folders.js";

const BOSONS = { wavefunction: "jastrow", seed: 1, walkers: 2 };
const FLAGS = "--wavefunction jastrow --seed 1 --walkers 2 --threads 1";

/** Returns a platform that lists the threads that it starts. To the pool, a thread that a test terminates has died. */
function watchedPlatform(cores = 2) {
  const threads = [];
  const startThread = (onFailure) => {
    threads.push(nodePlatform.startThread(onFailure));
    return threads.at(-1);
  };
  return { cores, threads, startThread };
}

const failureOf = (promise: Promise<unknown>) => promise.then(assert.unreachable, (error) => error);

/** Runs a command whose thread dies after `answers` answers, and returns what it printed. */
function runWithDyingThread(args: string, death: string, answers: number, cause = /exited/) {
  const { status, stdout, stderr } = cli(`${args} --json`, {
    env: { ...process.env, ...mortalThreads(death, answers) },
  });
  assert.is(status, 1, stderr);
  assert.match(stderr, /^shadow-vmc: A worker thread failed: /m);
  assert.match(stderr, cause);
  assert.not.match(stderr, /\n\s+at |unexpected/);
  return { stderr, document: stdout && JSON.parse(stdout) };
}

test("a run whose thread dies gives its result so far, and then the cause", () => {
  for (const [death, cause] of Object.entries({ exit: /exited/, error: /struck down/, memory: /memory limit/ }))
    assert.ok(runWithDyingThread(`run ${FLAGS} --sweeps 1e12`, death, 4, cause).document.sweeps > 0);
});

test("a thread that cannot start is an error", async () => {
  assert.is(runWithDyingThread(`run ${FLAGS}`, "error", 0, /struck down/).document, "");
  assert.is(runWithDyingThread(`scan ${FLAGS} --vary b=3,3.1`, "exit", 0).document, "");
  const startThread = () => assert.unreachable("no room");
  assert.match((await failureOf(runOn({ cores: 1, startThread }, BOSONS))).message, /thread failed: no room/);
});

test("a folder keeps every turn that came back before the death, and says how to resume", async () => {
  const folder = newFolder();
  const platform = watchedPlatform();
  let last;
  let turns = 0;
  const onChange = (run) => {
    if (++turns === 6) platform.threads[0].terminate();
    last = run;
  };
  const settings = { ...BOSONS, sweeps: 1e12 };
  const error = await failureOf(withPool(platform, 1, (pool) => runInFolder(pool, folder, settings, { onChange })));
  assert.instance(error, ThreadFailure);
  const samplesOf = (walkers) => walkers.map(({ series }) => series.samples);
  assert.equal(samplesOf(savedStates(folder)), samplesOf(last.walkers));
  assert.match(runWithDyingThread(`resume ${folder}`, "exit", 1).stderr, `shadow-vmc resume ${folder}`);
});

test("a thread that dies while it is idle fails the next run", async () => {
  const platform = watchedPlatform();
  await withPool(platform, 1, async (pool) => {
    await runIn(pool, { ...BOSONS, sweeps: 100 });
    platform.threads[0].terminate();
    await sleep(100);
    assert.instance(await failureOf(runIn(pool, { ...BOSONS, sweeps: 100 })), ThreadFailure);
  });
});

test("a pool's idle thread serves the next pool, even after the first is garbage, and changes no digit", () => {
  const code = `import { run } from "shadow-vmc";
    let started = 0;
    process.on("worker", () => started++);
    const energyOf = async (seed) => (await run({ ...${JSON.stringify(BOSONS)}, seed, sweeps: 400, threads: 1 })).energy;
    const first = await energyOf(1);
    await energyOf(2);
    gc();
    await new Promise((resolve) => setTimeout(resolve, 100));
    console.log(JSON.stringify([first, await energyOf(1), started]));`;
  const flags = ["--expose-gc", "--input-type=module"];
  const output = execFileSync(process.execPath, flags, { cwd: ROOT, input: code, encoding: "utf8", timeout: 60_000 });
  const [first, again, started] = JSON.parse(output);
  assert.equal([again, started], [first, 1]);
});

test("a study whose thread dies prints and keeps what it has, and a scan goes on to the same digits", async () => {
  const compared = newFolder();
  const optimized = newFolder();
  const scanned = newFolder();
  assert.ok(
    runWithDyingThread(`compare ${FLAGS} --sweeps 1e12 --out ${compared}`, "exit", 4).document.results[0].sweeps > 0,
  );
  assert.ok(existsSync(join(compared, "comparison.csv")));
  assert.ok(
    runWithDyingThread(`optimize ${FLAGS} --sweeps 4e4 --out ${optimized}`, "exit", 30).document.iterations.length > 0,
  );
  assert.ok(existsSync(join(optimized, "iterations.csv")));

  // A point takes at least three answers: its tuning, and a turn of each walker.
  const scan = `scan ${FLAGS} --vary b=2.9:3.2:0.05 --sweeps 400`;
  assert.ok(runWithDyingThread(`${scan} --out ${scanned}`, "exit", 16).document.results.length < 7);
  const resumed = await commandJson(`${scan} --out ${scanned}`);
  const unbroken = await commandJson(scan);
  assert.equal(digitsOf(resumed.results), digitsOf(unbroken.results));
});

test("threads far beyond the cores are not started, and change no digit", async () => {
  const platform = watchedPlatform(1);
  const settings = { ...BOSONS, walkers: 32, sweeps: 320 };
  const result = await runOn(platform, { ...settings, threads: 256 });
  assert.is(platform.threads.length, 2);
  assert.equal(digitsOf(result), digitsOf(await runOn(platform, { ...settings, threads: 1 })));
});

test("a turn that would take many minutes holds up neither its run nor the next, whether time or a signal ends it", async () => {
  const slow = { atoms: 514, technique: "grouping", walkers: 1, seed: 1 };
  await withPool(nodePlatform, 1, async (pool) => {
    const run = createRun({ ...slow, sweeps: 1e12 }, 1);
    // The run is put past its tuning and its warm-up, so that the first turn is the long one.
    run.tuning = { settings: { acceptance: 0.5, atomStep: 1, shadowStep: 1, groupSize: 1e6, groupSpacing: 1 } };
    run.walkers[0].series = createSeries(columnsOf(calculationOf(run.config), run.plan));
    await drive(run, pool, { signal: AbortSignal.timeout(300) });
    assert.is((await runIn(pool, { ...BOSONS, sweeps: 100 })).sweeps, 100);
    run.config.seconds = run.elapsedSeconds + 0.2;
    await drive(run, pool);
    assert.is(run.walkers[0].series.samples, 0);
    assert.is((await runIn(pool, { ...BOSONS, sweeps: 100 })).sweeps, 100);
  });
});

test.run();
