// npm run bench:boxes: what a box, a twist and many atoms cost, each against the periodic cube in the same run.
import { run, type Settings } from "../src/index.js";
import { Kernel } from "../src/kernel/kernel.js";
import { startingSnapshot } from "../src/kernel/start.js";
import { createRun } from "../src/run/state.js";
import { mean, median as middle, range } from "../src/support/arrays.js";
import { formatNumber, formatTable } from "../src/support/format.js";
import { tune } from "../src/tuning/pilot.js";
import { takeSamples } from "../src/tuning/sampler.js";
import { applyTuning } from "../src/tuning/tuning.js";
import { isolated, median } from "./repeats.js";

const TWIST: Settings = { twist: [0.25, 0.11, 0.37] };
/** Near enough to a cube for the same shells to be closed, and the same moves to be accepted. */
const BOX: Settings = { box: [1, 1.02, 1.05] };
/** Bursts of a few milliseconds take turns, so that both sides meet the same load on the machine. */
const BURSTS = 300;

/** Makes a burst, and gives its time for a move. */
function burstsOf(settings: Settings, samples?: number): () => number {
  const { config, plan } = createRun({ ...settings, seed: 1 }, 1);
  const [kernel, tuning] = [new Kernel(config, plan), tune(config, plan)];
  applyTuning(kernel, tuning);
  kernel.restore(startingSnapshot(kernel, 0));
  return () => {
    kernel.operations.recompute();
    kernel.block.fill(0);
    const start = performance.now();
    takeSamples(kernel, tuning, samples ?? (plan.grouped ? 10 : 60));
    return (performance.now() - start) / (kernel.sum("AtomMoves") + kernel.sum("ShadowMoves"));
  };
}

function moveRatio(base: Settings, change: Settings): string {
  const [plain, changed] = [base, { ...base, ...change }].map((settings) => burstsOf(settings));
  return formatNumber(middle(range(BURSTS, () => changed() / plain())));
}

const SYSTEMS: Settings[] = [
  { wavefunction: "jastrow", atoms: 64 },
  { wavefunction: "swf", atoms: 64 },
  { wavefunction: "jsd", atoms: 38 },
  { wavefunction: "jsd", atoms: 66 },
  { wavefunction: "fswf", atoms: 38, technique: "naive" },
];
const moves = SYSTEMS.map((system) => [
  `${String(system.wavefunction)}, ${String(system.atoms)}`,
  moveRatio(system, BOX),
  system.atoms === 64 ? "" : moveRatio(system, TWIST),
]);
console.log(formatTable([["time of a move", "in a box", "at a twist"], ...moves]));

const [few, many] = [100, 1000].map((atoms) => burstsOf({ wavefunction: "swf", correlations: "optimized", atoms }, 8));
const growth = formatNumber(middle(range(BURSTS / 6, () => (10 * many()) / mean(range(10, few)))));
console.log(`\na sweep of the optimised SWF, 1,000 atoms over 100: ${growth}`);

if (process.argv.includes("--runs")) {
  let seed = 0;
  const efficiency = async (change: Settings): Promise<number> =>
    (await run({ atoms: 38, sweeps: 1e6, ...change, seed: ++seed, walkers: 2 })).efficiency;
  const cost = await median(async () => (await efficiency({})) / (await efficiency(TWIST)));
  const sizes = [125, 250, 500, 1000, 2000].map((atoms) => isolated("swf", atoms));
  console.log(`\nerror² × time of the FSWF at a twist, 38 atoms: ${cost}\n`);
  console.log(formatTable([["SWF atoms", "ns per move", "peak MB"], ...sizes]));
}
