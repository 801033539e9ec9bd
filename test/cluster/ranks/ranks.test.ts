import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../../src/cluster/platform.js";
import { exchangesIn } from "../../../src/cluster/ranks/exchange.js";
import { Leader } from "../../../src/cluster/ranks/leader.js";
import { lend } from "../../../src/cluster/ranks/lend.js";
import { drive } from "../../../src/run/drive.js";
import { withPool } from "../../../src/run/pool.js";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { runOn } from "../../../src/run/run.js";
import { createRun } from "../../../src/run/state.js";
import { cli, CLI, cliJson, mortalThreads, scratch, startCli } from "../../helpers/cli.js";
import { beside, digitsOf, newFolder, SAMPLE, savedSamples, until } from "../../helpers/folders.js";
import { lacks, pathOf } from "../../helpers/tools.js";

const FLAGS = "--wavefunction jastrow --seed 1 --threads 1";
const SCAN = `scan ${FLAGS} --vary b=2.9,3`;
const NEVER = new AbortController().signal;

const asRank = (rank: number, ranks: number, more = {}) => ({
  env: { ...process.env, SHADOW_VMC_RANK: String(rank), SHADOW_VMC_RANKS: String(ranks), ...more },
});
const underSrun = (rank: number) => ({
  env: { ...process.env, SLURM_STEP_ID: "0", SLURM_PROCID: String(rank), SLURM_STEP_NUM_TASKS: "3" },
});

for (const [launcher, study, out] of [
  ["openmpi", `optimize ${FLAGS} --sweeps 2e4`, " --out ."],
  ["mpich", "compare --seed 1 --threads 1 --technique grouping --sweeps 4000", ""],
] as const) {
  test(`${launcher}: ${study}${out} prints once, has the digits of one process, and leaves only its files`, () => {
    if (lacks(launcher)) return;
    const folder = scratch();
    const permits = launcher === "openmpi" ? ["--allow-run-as-root", "--oversubscribe"] : [];
    const words = [...permits, "-np", "3", process.execPath, CLI, ...`${study}${out} --json`.split(" ")];
    const { status, stdout, stderr } = spawnSync(pathOf(launcher), words, { encoding: "utf8", cwd: folder });
    assert.is(status, 0, stderr);
    assert.not.match(stderr, /starts without/);
    const digits = ({ results, parameters, iterations, best }) => digitsOf({ results, parameters, iterations, best });
    // Two walkers for each rank make the usual four or more.
    assert.equal(digits(JSON.parse(stdout)), digits(cliJson(`${study} --walkers 6`)));
    assert.equal(
      readdirSync(folder).filter((name) => name.startsWith(".")),
      [],
    );
  });
}

test("another rank takes turns, and when it leaves in mid-turn no digit changes", async () => {
  const folder = scratch();
  const settings = { wavefunction: "jastrow", seed: 1, walkers: 2, threads: 1, sweeps: 4e5 };
  const losses = [];
  const leader = new Leader(folder, (sentence) => losses.push(sentence));
  const leave = new AbortController();
  const lending = lend(folder, 1, 1, leave.signal);
  await leader.muster(2, NEVER);
  // The rank's first answer is counted, and it leaves on its second call.
  let [calls, answers] = [0, 0];
  const [lender] = leader.lenders;
  const startThread = (onFailure) => {
    const thread = lender.startThread(onFailure);
    const { postMessage } = thread.endpoint;
    thread.endpoint.addEventListener("message", () => answers++);
    thread.endpoint.postMessage = (data) => (++calls === 2 ? leave.abort() : postMessage(data));
    return thread;
  };
  const run = createRun(settings, 1);
  const platform = { ...nodePlatform, lenders: [{ cores: lender.cores, startThread }] };
  await withPool(platform, run.config, (pool) => drive(run, pool)).finally(() => leader.close());
  await lending;
  assert.equal([answers, losses], [1, ["Rank 1 has left"]]);
  assert.equal(digitsOf(resultOf(run)), digitsOf(await runOn(nodePlatform, settings)));
  assert.equal(readdirSync(folder), []);
});

test("a scan outlives a killed rank and an absent one; and a rank outlives neither its leader nor its thread", async () => {
  const [folder, orphaned] = [newFolder(), newFolder()];
  const start = (out: string, rank: number, ranks: number, more = {}) =>
    startCli(
      `${SCAN} --walkers 4 --sweeps ${out === folder ? 4e5 : 1e12} --out ${out} --json`,
      asRank(rank, ranks, more),
    );
  // What a kill has left does not mislead the ranks.
  mkdirSync(join(folder, ".ranks-dead"), { recursive: true });
  const [leader, killed, mortal] = [
    start(folder, 0, 4),
    start(folder, 1, 4),
    start(folder, 2, 4, mortalThreads("exit", 0)),
  ];
  const [doomed, orphan] = [0, 1].map((rank) => start(orphaned, rank, 2));
  await Promise.all([
    beside(killed, () => until(() => existsSync(join(folder, "b-2.9")))),
    beside(doomed, () => until(() => savedSamples(join(orphaned, "b-2.9")))),
  ]);
  const alone = await startCli(`${SCAN} --walkers 4 --sweeps 4e5 --json`).done;

  const { status, stdout, stderr } = await leader.done;
  assert.is(status, 0, stderr);
  for (const warning of [/starts without ranks? .*3 of 4/, /Rank 1 has been silent/, /Rank 2 has left/])
    assert.match(stderr, warning);
  assert.equal(digitsOf(JSON.parse(stdout).results), digitsOf(JSON.parse(alone.stdout).results));
  for (const [rank, cause] of [
    [mortal, /worker thread failed/],
    [orphan, /Rank 0 has been silent/],
  ]) {
    assert.equal([(await rank.done).status, rank.output.stdout], [1, ""]);
    assert.match(rank.output.stderr, cause);
  }
  assert.equal([folder, orphaned].flatMap(exchangesIn), []);
});

test("a signal to all ranks gives the scan so far, once", async () => {
  const folder = newFolder();
  const ranks = [0, 1, 2].map((rank) => startCli(`${SCAN} --sweeps 1e12 --out ${folder} --json`, underSrun(rank)));
  await until(() => savedSamples(join(folder, "b-2.9")) > 1000);
  for (const { child } of ranks) child.kill("SIGTERM");
  const [first, ...others] = await Promise.all(ranks.map(({ done }) => done));
  assert.is(first.status, 143, first.stderr);
  assert.ok(JSON.parse(first.stdout).results[0].sweeps > 0);
  for (const other of others) assert.equal(other, { status: 143, stdout: "", stderr: "" });
  assert.equal(exchangesIn(folder), []);
});

test("rank 0 alone runs a command that is not divided", () => {
  assert.ok(cliJson(`analyze ${SAMPLE}`, underSrun(0)).energy);
  for (const command of [`analyze ${SAMPLE}`, "reproduce"]) {
    const { status, stdout, stderr } = cli(command, underSrun(2));
    assert.equal([status, stdout, stderr], [0, "", ""], command);
  }
});

test("a job array's task runs a study of its own", () => {
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: "1", SLURM_ARRAY_TASK_COUNT: "2" };
  assert.is(cliJson(`${SCAN} --sweeps 400`, { env }).results.length, 2);
});

test.run();
