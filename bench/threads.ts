// npm run bench:threads: the sweeps of two threads over those of one. A shared core's speed wanders from second to
// second, so one run goes back and forth between the two.
import { nodePlatform } from "../src/cluster/platform.js";
import type { Settings } from "../src/config/schema.js";
import { drive } from "../src/run/drive.js";
import { withPool, type Pool } from "../src/run/pool.js";
import { createRun, movesIn, seriesOf, type RunState } from "../src/run/state.js";
import { averageOf } from "../src/statistics/combination.js";
import { cpuSecondsOf } from "../src/studies/time-sharing.js";
import { formatEstimate, formatTable } from "../src/support/format.js";

const STRETCH_SECONDS = 1;
const PAIRS = 20;
const METHODS: [name: string, settings: Settings][] = [
  ["naive FSWF", { atoms: 38, technique: "naive" }],
  ["optimised FSWF", { atoms: 38, correlations: "optimized" }],
  ["diffusion", { method: "dmc", wavefunction: "jastrow", atoms: 32 }],
  ["path integral", { method: "pigs", wavefunction: "jastrow", atoms: 32 }],
];

/** Carries a run on for a while, with progress reports as at a terminal. Gives its moves and CPU time per second. */
async function stretch(run: RunState, pool: Pool): Promise<{ moves: number; cpu: number }> {
  const [start, moves, cpu] = [run.elapsedSeconds, movesIn(seriesOf(run)), cpuSecondsOf(run)];
  run.config = { ...run.config, seconds: start + STRETCH_SECONDS };
  await drive(run, pool, { onProgress: () => undefined });
  const seconds = run.elapsedSeconds - start;
  return { moves: (movesIn(seriesOf(run)) - moves) / seconds, cpu: (cpuSecondsOf(run) - cpu) / seconds };
}

async function scaling(settings: Settings, one: Pool, two: Pool): Promise<string[]> {
  const run = createRun({ ...settings, seed: 1, walkers: 2, sweeps: 1e12 }, 2);
  const [moves, cpu]: number[][] = [[], []];
  // Both pools get their kernels built and compiled, and the walkers their warm-up.
  await drive(run, two, { cpuSeconds: 2 * STRETCH_SECONDS });
  await stretch(run, one);
  while (moves.length < PAIRS) {
    const [both, single] = [await stretch(run, two), await stretch(run, one)];
    moves.push(both.moves / single.moves);
    cpu.push(both.cpu / single.cpu);
  }
  return [moves, cpu].map((ratios) => formatEstimate(averageOf(ratios)));
}

const rows = [["Two threads over one", "sweeps", "CPU time"]];
for (const [name, settings] of METHODS) {
  const measure = (one: Pool): Promise<string[]> => withPool(nodePlatform, 2, (two) => scaling(settings, one, two));
  rows.push([name, ...(await withPool(nodePlatform, 1, measure))]);
}
console.log(formatTable(rows));
