// Measures what an oblong box, a twist and many atoms cost, each against the periodic cube, for `npm run bench:boxes`.
import { calculationOf } from "../src/config/calculation.js";
import { run, type Settings } from "../src/index.js";
import { methodOf } from "../src/methods/index.js";
import { createSampler, startingSnapshot } from "../src/methods/sampler.js";
import { takeSamples } from "../src/methods/vmc/tuning.js";
import { tune } from "../src/run/engine.js";
import { createRun } from "../src/run/state.js";
import { mean, median, range } from "../src/support/arrays.js";
import { formatNumber, formatTable } from "../src/support/format.js";
import { formatMedian, runInOwnProcess } from "./repeats.js";

const TWIST: Settings = { twist: [0.25, 0.11, 0.37] };
/** This box is near enough to a cube for the same shells to be closed, and the same moves to be accepted. */
const BOX: Settings = { box: [1, 1.02, 1.05] };
/** The two systems take turns in this many bursts of a few milliseconds, so that both meet the same load on the machine. */
const BURSTS = 300;

/** Prepares a kernel. The returned function samples one burst, and returns its milliseconds per move. */
function burstTimer(settings: Settings, samples?: number): () => number {
  const { config, plan } = createRun({ ...settings, seed: 1 }, 1);
  const kernel = createSampler(calculationOf(config), plan);
  const tuning = tune(config, plan);
  methodOf(config).sampling.applyTuning(kernel, tuning);
  kernel.restore(startingSnapshot(kernel, 0));
  return () => {
    kernel.operations.recompute();
    kernel.block.fill(0);
    const start = performance.now();
    takeSamples(kernel, tuning, samples ?? (plan.grouped ? 10 : 60));
    return (performance.now() - start) / (kernel.sum("AtomMoves") + kernel.sum("ShadowMoves"));
  };
}

/** Formats the time of a move with changed settings, divided by that with the base settings. */
function moveRatio(base: Settings, change: Settings): string {
  const timeBase = burstTimer(base);
  const timeChanged = burstTimer({ ...base, ...change });
  return formatNumber(median(range(BURSTS, () => timeChanged() / timeBase())));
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

const OPTIMIZED_SWF: Settings = { wavefunction: "swf", correlations: "optimized" };
const time100Atoms = burstTimer({ ...OPTIMIZED_SWF, atoms: 100 }, 8);
const time1000Atoms = burstTimer({ ...OPTIMIZED_SWF, atoms: 1000 }, 8);
// A sweep of 1,000 atoms has ten times the moves.
const growth = formatNumber(median(range(BURSTS / 6, () => (10 * time1000Atoms()) / mean(range(10, time100Atoms)))));
console.log(`\na sweep of the optimised SWF, 1,000 atoms over 100: ${growth}`);

if (process.argv.includes("--runs")) {
  let seed = 0;
  const efficiency = async (change: Settings): Promise<number> =>
    (await run({ atoms: 38, sweeps: 1e6, ...change, seed: ++seed, walkers: 2 })).efficiency;
  const cost = await formatMedian(async () => (await efficiency({})) / (await efficiency(TWIST)));
  const sizes = [125, 250, 500, 1000, 2000].map((atoms) => runInOwnProcess("swf", atoms));
  console.log(`\nerror² × time of the FSWF at a twist, 38 atoms: ${cost}\n`);
  console.log(formatTable([["SWF atoms", "ns per move", "peak MB"], ...sizes]));
}
