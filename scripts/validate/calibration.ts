import type { Settings } from "../../src/config/schema.js";
import type { Pool } from "../../src/run/pool.js";
import { runIn } from "../../src/run/run.js";
import { mean, range, variance } from "../../src/support/arrays.js";
import { formatEstimate, formatNumber } from "../../src/support/format.js";
import { nameOf, type Part, type Row } from "./part.js";

const WALKERS = [1, 4, 16, 64];
const USUAL: Settings[] = [
  { technique: "naive", sweeps: 5e5 },
  ...WALKERS.map((walkers) => ({ walkers, sweeps: 2e5 })),
  ...WALKERS.map((walkers) => ({ wavefunction: "swf" as const, atoms: 32, walkers, sweeps: 3e4 })),
  ...WALKERS.map((walkers) => ({ wavefunction: "jsd" as const, walkers, sweeps: 2e4 })),
  { atoms: 38, correlations: "optimized", sweeps: 2e5 },
  ...[1, 64].map((walkers) => ({ correlations: "optimized", walkers, sweeps: 3e5 })),
  { wavefunction: "swf", atoms: 32, correlations: "optimized", sweeps: 8e4 },
  { wavefunction: "jsd", atoms: 38, correlations: "optimized", sweeps: 1e4 },
  ...[16, 64].map((walkers) => ({ wavefunction: "jsd" as const, atoms: 11, twist: "average", walkers, sweeps: 1e5 })),
  { atoms: 9, twist: "average", C: 1, walkers: 16, sweeps: 4e5 },
  { atoms: 9, twist: [0.25, 0.11, 0.37], sweeps: 2e5 },
  { wavefunction: "jastrow", atoms: 32, method: "dmc", walkers: 1, sweeps: 8e5 },
  { wavefunction: "jastrow", atoms: 32, method: "pigs", walkers: 1, sweeps: 1e4 },
  { wavefunction: "swf", atoms: 16, method: "pigs", walkers: 1, sweeps: 2e4 },
  { wavefunction: "jsd", method: "dmc", walkers: 1, sweeps: 1e6 },
  { isotope: "he4", atoms: 16, start: "triangular", density: 0.08, method: "dmc", walkers: 1, sweeps: 1e6 },
  { isotope: "he4", atoms: 16, start: "triangular", density: 0.08, method: "pigs", walkers: 1, sweeps: 6e3 },
];

/** How far the ratio of 100 seeds may lie from 1. Any other number of seeds gets as many of the ratio's own errors. */
const BANDS = { variational: 0.2, exact: 0.15 };
/**
 * A band is two or three of the ratio's errors, so a row now and then leaves it by chance. Such a row goes on to so many times
 * the seeds, its own among them, where the band is narrower in proportion.
 */
const CLOSER_LOOK = 9;

async function calibrate(pool: Pool, { seed: firstSeed = 1, ...settings }: Settings, seeds: number): Promise<Row> {
  const results = await Promise.all(
    range(seeds, (index) => runIn(pool, { walkers: 4, ...settings, seed: firstSeed + index })),
  );
  const energies = results.map(({ energy }) => energy);
  const means = energies.map((energy) => energy.mean);
  const [centre, scatter] = [mean(means), Math.sqrt(variance(means))];
  const ratio = scatter / Math.sqrt(mean(energies.map(({ error }) => error * error)));
  const cells = [
    String(seeds),
    formatNumber(mean(results.map((result) => result.sweeps))),
    formatEstimate({ mean: centre, error: scatter / Math.sqrt(seeds) }),
    formatEstimate({ mean: ratio, error: ratio / Math.sqrt(2 * (seeds - 1)) }),
    String(energies.filter((energy) => Math.abs(energy.mean - centre) > 2 * energy.error).length),
    String(results.filter(({ reliable }) => !reliable).length),
  ];
  const band = settings.method === undefined || settings.method === "vmc" ? BANDS.variational : BANDS.exact;
  return { cells, passed: Math.abs(ratio - 1) <= band * Math.sqrt(100 / seeds) };
}

/** The scatter of many seeds' energies over the error that they quote, which is 1 for an honest error bar. */
export const calibration: Part = {
  header: ["System", "Seeds", "Sweeps each", "Mean energy", "Scatter over error", "Beyond 2 σ", "Unreliable"],
  checks: ({ settings, seeds }) =>
    (settings ? [settings] : USUAL).map(({ sweeps, seed, ...system }) => ({
      name: nameOf(system),
      async run(pool): Promise<Row> {
        const row = await calibrate(pool, { ...system, sweeps, seed }, seeds);
        return row.passed ? row : calibrate(pool, { ...system, sweeps, seed }, CLOSER_LOOK * seeds);
      },
    })),
};
