// Runs the example settings files and the Slurm script.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readFolder } from "../../src/io/folders/read.js";
import { readSettingsFile } from "../../src/io/readers/settings-file.js";
import { CLI, commandJson, ROOT, scratch } from "../helpers/cli.js";
import { lacks } from "../helpers/tools.js";

const EXAMPLES = join(ROOT, "examples");

/** Runs the command that a settings file gives in its first comment, with few sweeps. */
async function runBriefly(name: string) {
  const cwd = scratch();
  symlinkSync(EXAMPLES, join(cwd, "examples"));
  const [, command] = /^# +shadow-vmc (.*)$/m.exec(readFileSync(join(EXAMPLES, name), "utf8"));
  assert.match(command, `examples/${name}`);
  const document = await commandJson(`${command} --sweeps 2000 --walkers 1 --seed 1`, { cwd });
  const { config, energy } = document.results?.[0] ?? document.start ?? document;
  const { wavefunction, atoms } = readSettingsFile(join(EXAMPLES, name));
  assert.equal([config.wavefunction, config.atoms, Number.isFinite(energy.mean)], [wavefunction, atoms, true], name);
}

const SETTINGS_FILES = readdirSync(EXAMPLES).filter((name) => name.endsWith(".toml"));
assert.ok(SETTINGS_FILES.length > 0);
for (const name of SETTINGS_FILES) test(`${name} runs with the command in its first comment`, () => runBriefly(name));

test("the Slurm script starts a run, and resumes it when submitted again, under a stand-in for srun", () => {
  if (lacks("bash")) return;
  const cwd = scratch();
  const program = (name: string, text: string) =>
    writeFileSync(join(cwd, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  program("shadow-vmc", `exec "${process.execPath}" "${CLI}" "$@"`);
  program(
    "srun",
    `shift; export SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=2
     SLURM_PROCID=1 "$@" & SLURM_PROCID=0 "$@" && wait $!`,
  );
  writeFileSync(join(cwd, "short.toml"), 'wavefunction = "swf"\nsweeps = 4000\n');
  const env = { ...process.env, PATH: `${cwd}:${process.env.PATH}`, SLURM_JOB_ID: "1", SLURM_CPUS_PER_TASK: "1" };
  const submit = () => {
    const { status, stdout, stderr } = spawnSync("bash", [join(EXAMPLES, "slurm.sh"), "short.toml", "out"], {
      cwd,
      env,
    });
    assert.is(status, 0, String(stderr));
    return /energy .*/.exec(String(stdout))[0];
  };
  const first = submit();
  assert.is(readFolder(join(cwd, "out")).manifest.ranks, 2);
  rmSync(join(cwd, "out/walker-0001.bin"));
  assert.is(submit(), first);
});

test.run();
