// Measures the CPU time and the disk space of a checkpoint, for a walker that holds the largest possible number of blocks.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SINGLE_RANK } from "../src/cluster/launcher.js";
import { checkpointInterval, Checkpoints } from "../src/io/folders/checkpoints.js";
import { Lock } from "../src/io/folders/lock.js";
import { walkerFileName } from "../src/io/formats/file-names.js";
import { createManifest } from "../src/io/formats/manifest.js";
import { Engine } from "../src/run/engine.js";
import { createRun } from "../src/run/state.js";
import { MAX_BLOCKS } from "../src/statistics/series.js";

const REPEATS = 100;

for (const observables of [undefined, "gr,sk"]) {
  const run = createRun({ atoms: 66, technique: "naive", observables, walkers: 1, sweeps: MAX_BLOCKS - 1 }, 1);
  const engine = new Engine();
  const { tuning } = engine.tune(run.config, run.plan);
  const walkers = run.walkers.map((walker) => engine.advance({ ...run, tuning }, walker, Infinity));
  const folder = mkdtempSync(join(tmpdir(), "checkpoint-cost-"));
  const lock = await Lock.acquire(folder, SINGLE_RANK);
  const checkpoints = new Checkpoints(lock, createManifest(run, 1), { ...run, tuning, walkers }, new Map(), 0);
  const saveRepeatedly = async (): Promise<void> => {
    for (let repeat = 0; repeat < REPEATS; repeat++) await checkpoints.finish(true);
  };
  // The first pass is not timed, because the process's CPU time includes the compiler's threads, which are busy at first.
  await saveRepeatedly();
  const start = process.cpuUsage();
  await saveRepeatedly();
  const { user, system } = process.cpuUsage(start);
  const milliseconds = (user + system) / 1000 / REPEATS;
  const { size } = statSync(join(folder, walkerFileName(0)));
  lock.release();
  rmSync(folder, { recursive: true });
  const shares = [1, 4, 12].map(
    (count) => `${((100 * count * milliseconds) / checkpointInterval(count)).toFixed(2)}% at ${count}`,
  );
  console.log(
    `${observables ?? "energy"}: ${Math.round(size / 1000)} kB and ${milliseconds.toFixed(1)} ms a walker, ${shares.join(", ")} walkers a thread`,
  );
}
