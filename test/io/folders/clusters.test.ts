import fc from "fast-check";
import { spawn, spawnSync } from "node:child_process";
import { text as textOf } from "node:stream/consumers";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { coresOfRank, launchOf } from "../../../src/cluster/launcher.js";
import { locksIn } from "../../../src/io/folders/lock-watcher.js";
import { readFolder } from "../../../src/io/folders/read.js";
import { isFinished } from "../../../src/run/state.js";
import { assertRefused, CLI, cliJson, startCli } from "../../helpers/cli.js";
import { analyzed, beside, digitsOf, newFolder, runnerFor, savedStates, until } from "../../helpers/folders.js";
import { lacks, pathOf } from "../../helpers/tools.js";

const run = runnerFor(test);
const variables = (text: string) => Object.fromEntries(text.split(" ").map((pair) => pair.split("=")));
const under = (text: string) => ({ env: { ...process.env, ...variables(text) } });
const array = (id: number, first: number, last: number, count = last - first + 1, step = 1) =>
  Object.entries({ ID: id, MIN: first, MAX: last, COUNT: count, STEP: step })
    .map(([name, value]) => `SLURM_ARRAY_TASK_${name}=${value}`)
    .join(" ");
const BATCH_SCRIPT = "SLURM_JOB_ID=9 SLURM_PROCID=0 SLURM_NTASKS=8";
const SRUN = "SLURM_JOB_ID=9 SLURM_STEP_ID=0 SLURM_PROCID=3 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=4";

function mpiCommand(mpi: "openmpi" | "mpich", args: string): [string, string[]] {
  const flags = mpi === "openmpi" ? ["--allow-run-as-root", "--oversubscribe"] : [];
  return [pathOf(mpi), [...flags, "-np", "2", process.execPath, CLI, ...args.split(" "), "--json"]];
}

/** Runs a shell's command line on a terminal of its own, and returns all that the terminal has shown. */
function onTerminal(line: string, options = {}): string {
  return spawnSync(pathOf("script"), ["-qec", line, "/dev/null"], { encoding: "utf8", ...options }).stdout;
}

function mpirun(args: string) {
  const { status, stdout, stderr } = spawnSync(...mpiCommand("openmpi", args), { encoding: "utf8" });
  assert.is(status, 0, stderr);
  return JSON.parse(stdout);
}

test("each launcher's variables give the rank, and a process that is alone in an allocation has none", () => {
  const cases = [
    ["HOME=/", 0, 1],
    ["OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2", 1, 2],
    ["PMI_RANK=2 PMI_SIZE=3", 2, 3],
    [SRUN, 3, 4],
    ["SLURM_JOB_ID=9 SLURM_STEP_ID=1 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4", 0, 4],
    [`${SRUN} OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=6`, 5, 6],
    [BATCH_SCRIPT, 0, 1],
    ...["4294967290", "-5", "-6", "batch"].map((step) => [`${SRUN} SLURM_STEP_ID=${step}`, 0, 1]),
    [`${SRUN} SLURM_PTY_PORT=4000`, 3, 4],
    [`${SRUN} PMI_RANK=0 PMI_SIZE=8`, 3, 4],
    [`${SRUN} PMI_RANK=1 PMI_SIZE=2 MPI_LOCALNRANKS=2`, 1, 2],
    [`${BATCH_SCRIPT} ${array(1, 1, 4)}`, 0, 4],
    [array(20, 10, 30, 5, 5), 2, 5],
    ...[1, 3, 7].map((id, rank) => [array(id, 1, 7, 3), rank, 3]),
    ...[0, 2, 4, 6].map((id, rank) => [array(id, 0, 6, 4), rank, 4]),
    [`${SRUN} ${array(1, 0, 2)}`, 7, 12],
    [`${SRUN} SHADOW_VMC_RANKS=1`, 0, 1],
    [`${SRUN} SHADOW_VMC_RANK=1 SHADOW_VMC_RANKS=2`, 1, 2],
  ];
  for (const [text, rank, ranks] of cases) assert.equal(launchOf(variables(text)).share, { rank, ranks }, text);
  assert.throws(() => launchOf(variables(array(9, 1, 7, 3))), /none of 3 tasks from 1 to 7/);
  assert.throws(() => launchOf(variables("PMI_RANK=2 PMI_SIZE=2")), /rank 2 of 2/);
  assert.throws(() => launchOf(variables("PMI_RANK=one PMI_SIZE=2")), /PMI_RANK=one/);
  assert.throws(() => launchOf(variables("SHADOW_VMC_RANK=1")), /go together/);
});

test("a command in the shell of srun --pty is alone, and task 0 of a later srun from that shell is not", async () => {
  if (lacks("script")) return;
  const firstTask = under(`${SRUN} SLURM_PROCID=0 SLURM_PTY_PORT=4000 PMI_RANK=0 PMI_SIZE=4`);
  const command = "run --wavefunction swf --sweeps 400 --threads 1";
  assert.match(onTerminal(`"${process.execPath}" "${CLI}" ${command}`, firstTask), /400 sweeps/);
  assert.match((await startCli(command, { ...firstTask, detached: true }).done).stderr, /one of 4 ranks/);
});

test("ranks on one node divide the job's cores", () => {
  const cases = [
    ["SLURM_CPUS_PER_TASK=4", 4],
    ["SLURM_CPUS_ON_NODE=12 SLURM_STEP_TASKS_PER_NODE=4(x2),3 SLURM_NODEID=1", 3],
    ["SLURM_CPUS_ON_NODE=12 SLURM_STEP_TASKS_PER_NODE=4(x2),3 SLURM_NODEID=2", 4],
    ["SLURM_CPUS_ON_NODE=8 SLURM_CPUS_PER_TASK=8 MPI_LOCALNRANKS=4", 2],
    ["NSLOTS=6 OMPI_COMM_WORLD_LOCAL_SIZE=2", 3],
    ["OMPI_COMM_WORLD_LOCAL_SIZE=9999", 1],
  ];
  for (const [text, cores] of cases) assert.is(coresOfRank(variables(text), 64, Infinity), cores, text);
});

test("the tasks of any array get a rank each, in whatever order they start, and the same one when requeued", () => {
  const tasks = fc.uniqueArray(fc.nat(40), { minLength: 1, maxLength: 9 });
  const property = fc.property(tasks, (ids) => {
    const folder = newFolder();
    const rankOf = (id: number) =>
      launchOf(variables(array(id, Math.min(...ids), Math.max(...ids), ids.length)), folder).share.rank;
    const ranks = ids.map(rankOf);
    assert.equal(ranks.toSorted(), [...ids.keys()]);
    assert.equal(ids.toReversed().map(rankOf), ranks.toReversed());
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("an array's task that was killed goes on, and a requeued job does even if it had finished", async () => {
  const folder = newFolder();
  const settings = { wavefunction: "swf", seed: 4, walkers: 3, sweeps: 600000 };
  const command = `run --wavefunction swf --seed 4 --walkers 3 --sweeps 600000 --threads 1 --out ${folder}`;
  const task = (id: number, more = "") => under(`${array(id, 1, 7, 3)}${more}`);
  const killed = startCli(command, task(3));
  await beside(killed, () => until(() => savedStates(folder).length > 0));
  assert.not.ok(isFinished(readFolder(folder).manifest, savedStates(folder)[0]));
  for (const id of [3, 7, 1]) cliJson(command, task(id));
  assert.equal(digitsOf(cliJson(command, task(3, " SLURM_RESTART_COUNT=1"))), digitsOf(await run(settings)));
  assertRefused(`${command} --atoms 20`, /with another --atoms/, task(3, " SLURM_RESTART_COUNT=1"));
});

test("rank 0 waits for a rank that starts long after it has finished", async () => {
  const command = `run --wavefunction swf --sweeps 4000 --threads 1 --json --out ${newFolder()}`;
  const first = startCli(command, under("PMI_RANK=0 PMI_SIZE=2"));
  await beside(first, async () => {
    await until(() => first.output.stderr.includes("Waiting for rank 1"));
    assert.is((await startCli(command, under("PMI_RANK=1 PMI_SIZE=2")).done).stdout, "");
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
  const terminal = spawn(pathOf("script"), ["-qec", line, "/dev/null"], under("PRTE_LAUNCHED=1"));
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
  const { config, ...first } = mpirun(`run --sweeps 20001 --out ${folder}`);
  assert.is(readFolder(folder).manifest.ranks, 2);
  assert.equal(
    digitsOf(analyzed(folder)),
    digitsOf(await run({ seed: config.seed, walkers: config.walkers, sweeps: 20001 })),
  );
  assert.equal(digitsOf({ config, ...first }), digitsOf(analyzed(folder)));
  const extended = mpirun(`resume ${folder} --sweeps 30000`);
  assert.equal(digitsOf(extended), digitsOf(await run({ seed: config.seed, walkers: config.walkers, sweeps: 30000 })));
});

test("a missing task of a job array is reported, the rest count, and resume finishes it", async () => {
  const folder = newFolder();
  const settings = "run --wavefunction swf --seed 4 --walkers 5 --sweeps 5000 --threads 1";
  for (const id of [3, 1]) cliJson(`${settings} --out ${folder}`, under(array(id, 1, 3)));
  const partial = analyzed(folder);
  assert.is(partial.sweeps, 3000);
  assert.match(partial.warnings.at(-1), /Missing: walkers 1 and 4 \(rank 1 of 3\).*shadow-vmc resume/);

  assertRefused(`${settings} --out ${folder}`, /already holds a run/, under(array(1, 1, 3)));
  assertRefused(`${settings} --out ${folder} --atoms 20`, /with another --atoms/, under(array(2, 1, 3)));
  assertRefused(`${settings} --out ${folder}`, /already holds a run/, under(array(5, 1, 5)));
  assert.equal(
    digitsOf(cliJson(`resume ${folder}`)),
    digitsOf(await run({ wavefunction: "swf", seed: 4, walkers: 5, sweeps: 5000 })),
  );
});

test("ranks that start at once on unlike machines agree on the seed and the walkers, and on the target error", async () => {
  const folder = newFolder();
  const ranks = [1, 3].map((threads, rank) =>
    startCli(
      `run --wavefunction swf --target-error 0.03 --threads ${threads} --out ${folder}`,
      under(`SHADOW_VMC_RANK=${rank} SHADOW_VMC_RANKS=2`),
    ),
  );
  for (const { status, stderr } of await Promise.all(ranks.map(({ done }) => done))) assert.is(status, 0, stderr);
  const { config, energy } = analyzed(folder);
  assert.ok([4, 6].includes(config.walkers));
  assert.is(savedStates(folder).length, config.walkers);
  assert.ok(energy.error <= 0.03);
});

test("a batch script's lone process runs every walker, and ranks without a folder are refused", () => {
  const result = cliJson(`run --wavefunction swf --sweeps 400 --threads 1 --out ${newFolder()}`, under(BATCH_SCRIPT));
  assert.is(result.sweeps, 400);
  assertRefused("run --sweeps 400", /one of 4 ranks.*--out/, under(SRUN));
});

test.run();
