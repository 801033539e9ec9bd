// Checks what a rank does with each command, by giving one process the environment of a launcher.
import { readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertCommandRefused, commandJson, ROOT, runCommand, scratch } from "../helpers/cli.js";
import { copyOf, digitsOf, SAMPLE } from "../helpers/folders.js";

const SCAN = "scan --wavefunction jastrow --atoms 8 --seed 1 --threads 1 --walkers 4 --vary b=2.9,3 --sweeps 400";

const underSrun = (rank: number) => ({
  env: { ...process.env, SLURM_STEP_ID: "0", SLURM_PROCID: String(rank), SLURM_STEP_NUM_TASKS: "3" },
});

test("rank 0 alone runs a command that is not divided", async () => {
  assert.ok((await commandJson(`analyze ${SAMPLE}`, underSrun(0))).energy);
  for (const command of [`analyze ${SAMPLE}`, "reproduce", "optimize"])
    assert.equal(await runCommand(command, underSrun(2)), { status: 0, stdout: "", stderr: "" }, command);
});

test("a job array's task runs a study of its own, and rank 0 does the work of ranks that never start", async () => {
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: "1", SLURM_ARRAY_TASK_COUNT: "2" };
  const alone = await commandJson(SCAN, { env });
  assert.is(alone.results.length, 2);
  const cwd = scratch();
  const { stdout, stderr } = await runCommand(`${SCAN} --json`, { ...underSrun(0), cwd });
  assert.equal(digitsOf(JSON.parse(stdout)), digitsOf(alone));
  assert.match(stderr, "only 2 of the 3 ranks have work");
  assert.equal(readdirSync(cwd), []);
});

test("every rank refuses bad input at once", async () => {
  await assertCommandRefused("scan --vary atoms=14,16", /nearest closed shells/, underSrun(1));
  await assertCommandRefused("compare --technique groupng", /Did you mean grouping/, underSrun(1));
});

test("no rank waits for a comparison whose folder is complete", async () => {
  const command = ["compare", "--out", copyOf(`${ROOT}/test/samples/compare-1`)];
  await assertCommandRefused(command, /not empty/, underSrun(0));
  assert.equal(await runCommand(command, underSrun(1)), { status: 0, stdout: "", stderr: "" });
});

test.run();
