// Tests runs that several processes share, under real and imitated launchers.
import { spawn, spawnSync } from "node:child_process";
import { text as textOf } from "node:stream/consumers";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { locksIn } from "../../../src/io/folders/lock-watcher.js";
import { readFolder } from "../../../src/io/folders/read.js";
import { CLI, startCli } from "../../helpers/cli.js";
import {
  analyzed,
  digitsOf,
  killAfter,
  newFolder,
  runnerFor,
  savedSamples,
  savedStates,
  until,
  withVariables,
} from "../../helpers/folders.js";
import { lacks, pathOf } from "../../helpers/tools.js";

const run = runnerFor(test);

function mpiCommand(mpi: "openmpi" | "mpich", args: string): [string, string[]] {
  const flags = mpi === "openmpi" ? ["--allow-run-as-root", "--oversubscribe"] : [];
  return [pathOf(mpi), [...flags, "-np", "2", process.execPath, CLI, ...args.split(" "), "--json"]];
}

function mpirun(args: string) {
  const { status, stdout, stderr } = spawnSync(...mpiCommand("openmpi", args), { encoding: "utf8" });
  assert.is(status, 0, stderr);
  return JSON.parse(stdout);
}

test("rank 0 waits for a rank that starts after it has finished, and prints for both", async () => {
  const folder = newFolder();
  const command = `run --wavefunction swf --sweeps 4000 --threads 1 --json --out ${folder}`;
  const first = startCli(command, withVariables("PMI_RANK=0 PMI_SIZE=2"));
  await killAfter(first, async () => {
    await until(() => savedSamples(folder) >= 2000);
    assert.is((await startCli(command, withVariables("PMI_RANK=1 PMI_SIZE=2")).done).stdout, "");
    assert.is(JSON.parse((await first.done).stdout).sweeps, 4000);
  });
});

for (const mpi of ["openmpi", "mpich"] as const) {
  test(`Ctrl-C under ${mpi} prints the result so far, once`, async () => {
    if (lacks(mpi)) return;
    const folder = newFolder();
    // Open MPI 4 kills all ranks after this many seconds, or as soon as one exits. A busy machine needs more than its 1.
    const env = { ...process.env, OMPI_MCA_odls_base_sigkill_timeout: "5" };
    const child = spawn(...mpiCommand(mpi, `run --wavefunction swf --seconds 1000 --threads 1 --out ${folder}`), {
      env,
    });
    const output = textOf(child.stdout);
    await until(() => savedStates(folder).filter(({ series }) => series).length === 4).finally(() =>
      child.kill("SIGINT"),
    );
    // MPICH's own remarks come first.
    assert.equal(JSON.parse((await output).replace(/^\[mpiexec.*\n/gm, "")), analyzed(folder));
  });
}

test("a rank whose output Open MPI 5 drops after Ctrl-C leaves no lock, and its result reaches the terminal", async () => {
  if (lacks("script")) return;
  const folder = newFolder();
  const rank = `"${process.execPath}" "${CLI}" run --wavefunction swf --seconds 1000 --threads 1 --json --out ${folder}`;
  // The shell stands in for mpirun. It stops the rank at the first line of input, and keeps the terminal until the second.
  const line = `${rank} >/dev/null 2>&1 & read line; kill $!; read line`;
  const terminal = spawn(pathOf("script"), ["-qec", line, "/dev/null"], withVariables("PRTE_LAUNCHED=1"));
  let shown = "";
  terminal.stdout.setEncoding("utf8").on("data", (text) => (shown += text));
  try {
    await until(() => savedStates(folder).filter(({ series }) => series).length === 4);
    terminal.stdin.write("\n");
    await until(() => /^}/m.test(shown));
  } finally {
    terminal.stdin.end("\n\n");
  }
  assert.equal(JSON.parse(/^{.*^}/ms.exec(shown)[0]), analyzed(folder));
  assert.equal(locksIn(folder), []);
});

test("an unseeded mpirun gives the digits of one process with its seed and walkers, and resumes under mpirun too", async () => {
  if (lacks("openmpi")) return;
  const folder = newFolder();
  const { config, ...first } = mpirun(`run --sweeps 2001 --out ${folder}`);
  assert.is(readFolder(folder).manifest.ranks, 2);
  assert.equal(
    digitsOf(analyzed(folder)),
    digitsOf(await run({ seed: config.seed, walkers: config.walkers, sweeps: 2001 })),
  );
  assert.equal(digitsOf({ config, ...first }), digitsOf(analyzed(folder)));
  const extended = mpirun(`resume ${folder} --sweeps 3000`);
  assert.equal(digitsOf(extended), digitsOf(await run({ seed: config.seed, walkers: config.walkers, sweeps: 3000 })));
});

test("ranks that start at once on unlike machines agree on the seed and the walkers, and on the target error", async () => {
  const folder = newFolder();
  const ranks = [1, 3].map((threads, rank) =>
    startCli(
      `run --wavefunction swf --target-error 0.03 --threads ${threads} --out ${folder}`,
      withVariables(`SHADOW_VMC_RANK=${rank} SHADOW_VMC_RANKS=2`),
    ),
  );
  for (const { status, stderr } of await Promise.all(ranks.map(({ done }) => done))) assert.is(status, 0, stderr);
  const { config, energy } = analyzed(folder);
  assert.ok([4, 6].includes(config.walkers));
  assert.is(savedStates(folder).length, config.walkers);
  assert.ok(energy.error <= 0.03);
});

test.run();
