// Tests what the command learns from its own process: its terminal, and the allocation that it starts in.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CLI, cliJson, startCli } from "../helpers/cli.js";
import { SRUN, withVariables } from "../helpers/folders.js";
import { lacks, pathOf } from "../helpers/tools.js";

/** Runs a shell's command line on a terminal of its own, and returns all that the terminal has shown. */
function onTerminal(line: string, options = {}): string {
  return spawnSync(pathOf("script"), ["-qec", line, "/dev/null"], { encoding: "utf8", ...options }).stdout;
}

test("a command in the shell of srun --pty is alone, and task 0 of a later srun from that shell is not", async () => {
  if (lacks("script")) return;
  const firstTask = withVariables(`${SRUN} SLURM_PROCID=0 SLURM_PTY_PORT=4000 PMI_RANK=0 PMI_SIZE=4`);
  const command = "run --wavefunction swf --sweeps 400 --threads 1";
  assert.match(onTerminal(`"${process.execPath}" "${CLI}" ${command}`, firstTask), /400 sweeps/);
  assert.match((await startCli(command, { ...firstTask, detached: true }).done).stderr, /one of 4 ranks/);
});

test("a run takes one thread in an allocation of one core", () => {
  const { config } = cliJson("run --wavefunction swf --sweeps 400", { env: { ...process.env, NCPUS: "1" } });
  assert.is(config.threads, 1);
});

test.run();
