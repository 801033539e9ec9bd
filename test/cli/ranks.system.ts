// Runs studies on several processes: under both MPI launchers, and with ranks that are killed, stopped or absent.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sum } from "../../src/support/arrays.js";
import {
  assertCommandRefused,
  CLI,
  commandJson,
  mortalThreads,
  runCommand,
  scratch,
  startCli,
} from "../helpers/cli.js";
import { digitsOf, killAfter, newFolder, savedSamples, until } from "../helpers/folders.js";
import { lacks, pathOf } from "../helpers/tools.js";

const FLAGS = "--wavefunction jastrow --atoms 8 --seed 1 --threads 1";
const SCAN = `scan ${FLAGS} --vary b=2.8,2.9,3`;
const COMPARE = "compare --wavefunction swf --atoms 8 --seed 1 --threads 1 --technique grouping --group-size 4";

const asRank = (rank: number, ranks: number, more = {}) => ({
  env: { ...process.env, SHADOW_VMC_RANK: String(rank), SHADOW_VMC_RANKS: String(ranks), ...more },
});
const underSrun = (rank: number) => ({
  env: { ...process.env, SLURM_STEP_ID: "0", SLURM_PROCID: String(rank), SLURM_STEP_NUM_TASKS: "3" },
});
const digitsOfStudy = ({ results, searches, parameters, iterations, best }) =>
  digitsOf({ results, searches, parameters, iterations, best });
const leftoversIn = (folder: string) => readdirSync(folder).filter((name) => /^(\.|lock)/.test(name));
const lockOwners = (folder: string) =>
  existsSync(folder) ? readdirSync(folder).flatMap((name) => /^lock\.[^.]+\.(\d+)/.exec(name)?.[1] ?? []) : [];

/** Runs a command under mpirun in a working folder, and expects success. */
function runOnThreeRanks(launcher: "openmpi" | "mpich", command: string, cwd: string) {
  const permits = launcher === "openmpi" ? ["--allow-run-as-root", "--oversubscribe"] : [];
  const words = [...permits, "-np", "3", process.execPath, CLI, ...command.trim().split(" ")];
  const outcome = spawnSync(pathOf(launcher), words, { encoding: "utf8", cwd });
  assert.is(outcome.status, 0, outcome.stderr);
  return outcome;
}

for (const { launcher, study, underRanks = "", alone = "", remark = "" } of [
  { launcher: "openmpi", study: `optimize ${FLAGS} --sweeps 4000`, underRanks: "--out .", remark: "rank 0's threads" },
  { launcher: "openmpi", study: `${SCAN} --optimize --sweeps 2000` },
  // Three ranks take two walkers each, which makes the default of at least four.
  { launcher: "mpich", study: `${COMPARE} --sweeps 4000`, alone: "--walkers 6" },
] as const) {
  test(`${launcher}: ${study} prints once, has the digits of one process, and leaves only its files`, async () => {
    if (lacks(launcher)) return;
    const folder = scratch();
    const { stdout, stderr } = runOnThreeRanks(launcher, `${study} --json ${underRanks}`, folder);
    assert.ok(stderr.includes(remark), stderr);
    assert.equal(digitsOfStudy(JSON.parse(stdout)), digitsOfStudy(await commandJson(`${study} ${alone}`)));
    assert.equal(leftoversIn(folder), []);
  });
}

test("mpich: the ranks of a scaled-down reproduction agree on a seed, share one budget, and keep no runs", () => {
  if (lacks("mpich")) return;
  const folder = scratch();
  const command = "reproduce permutation-moves --cpu-seconds 1.5 --threads 1 --json --out .";
  const { seed, results } = JSON.parse(runOnThreeRanks("mpich", command, folder).stdout);
  assert.equal(
    results.map(({ config }) => config.seed),
    results.map((_, index) => seed + index),
  );
  const cpuSeconds = sum(results.map((result) => result.cpuSeconds));
  // If each rank took the whole budget, they would spend 4.5 s.
  assert.ok(cpuSeconds > 1.4 && cpuSeconds < 3, String(cpuSeconds));
  assert.equal(readdirSync(folder).sort(), [
    "permutation-moves.csv",
    "permutation-moves.json",
    "permutation-moves.svg",
  ]);
});

test("a scan outlives a killed rank, an absent rank and a rank whose thread dies, with the same digits", async () => {
  const folder = newFolder();
  const command = `${SCAN} --walkers 4 --sweeps 6e4`;
  const start = (rank: number, more = {}) => startCli(`${command} --out ${folder} --json`, asRank(rank, 4, more));
  // Rank 0 opens the folder and is stopped, so that the others are sure to find work.
  await runCommand(`${command} --out ${folder}`, { signal: AbortSignal.abort() });
  const killed = start(1);
  const mortal = start(2, mortalThreads("exit", 0));
  await killAfter(killed, () => until(() => savedSamples(join(folder, "b-2.9")) > 0));
  const { status, stdout, stderr } = await start(0).done;
  assert.is(status, 0, stderr);
  assert.equal(digitsOfStudy(JSON.parse(stdout)), digitsOfStudy(await commandJson(command)));
  assert.equal([(await mortal.done).status, mortal.output.stdout], [1, ""]);
  assert.match(mortal.output.stderr, /worker thread failed/);
  assert.equal(leftoversIn(folder), []);
});

test("a comparison whose rank 0 is killed is finished by the other rank, and printed by a single process", async () => {
  const folder = newFolder();
  const command = `${COMPARE} --sweeps 4e4`;
  const [first, second] = [0, 1].map((rank) => startCli(`${command} --out ${folder}`, asRank(rank, 2)));
  await killAfter(first, () => until(() => lockOwners(join(folder, ".runs")).length === 2));
  assert.equal(await second.done, { status: 0, stdout: "", stderr: "" });
  const saved = await commandJson(["analyze", join(folder, ".runs/run-1")]);
  assert.is(saved.sweeps, 4e4);
  await assertCommandRefused(`${command} --density 0.02 --out ${folder}`, /another --density/);
  const resumed = await commandJson(`${command} --out ${folder}`);
  assert.is(resumed.results[0].cpuSeconds, saved.cpuSeconds, "a finished run is not made again");
  assert.equal(digitsOfStudy(resumed), digitsOfStudy(await commandJson(`${command} --walkers 4`)));
  assert.equal(leftoversIn(folder), []);
});

test("each rank runs a point, and a signal to all of them gives the scan so far, once", async () => {
  const folder = newFolder();
  const ranks = [0, 1, 2].map((rank) => startCli(`${SCAN} --sweeps 1e12 --out ${folder} --json`, underSrun(rank)));
  try {
    await until(() => ["b-2.8", "b-2.9", "b-3"].every((point) => savedSamples(join(folder, point)) > 1000));
  } finally {
    for (const { child } of ranks) child.kill("SIGTERM");
  }
  const [first, ...others] = await Promise.all(ranks.map(({ done }) => done));
  assert.is(first.status, 143, first.stderr);
  assert.equal(
    JSON.parse(first.stdout).results.map(({ sweeps }) => sweeps > 1000),
    [true, true, true],
  );
  for (const other of others) assert.equal(other, { status: 143, stdout: "", stderr: "" });
  assert.equal(leftoversIn(folder), []);
});

test.run();
