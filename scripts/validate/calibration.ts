// Checks that the error bars are honest, by running each calculation with many seeds.
import type { Settings } from "../../src/config/schema.js";
import type { Pool } from "../../src/run/pool.js";
import { runIn } from "../../src/run/run.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { mean, range, variance } from "../../src/support/arrays.js";
import { formatEstimate, formatNumber } from "../../src/support/format.js";
import { rowName, type Part, type Row } from "./part.js";

const WALKER_COUNTS = [1, 4, 16, 64];
const CALCULATIONS: Settings[] = [
  { technique: "naive", sweeps: 5e5 },
  ...WALKER_COUNTS.map((walkers) => ({ walkers, sweeps: 2e5 })),
  ...WALKER_COUNTS.map((walkers) => ({ wavefunction: "swf" as const, atoms: 32, walkers, sweeps: 3e4 })),
  ...WALKER_COUNTS.map((walkers) => ({ wavefunction: "jsd" as const, walkers, sweeps: 2e4 })),
  { atoms: 38, correlations: "optimized", sweeps: 2e5 },
  ...[1, 64].map((walkers) => ({ correlations: "optimized", walkers, sweeps: 3e5 })),
  { wavefunction: "swf", atoms: 32, correlations: "optimized", sweeps: 8e4 },
  { wavefunction: "jsd", atoms: 38, correlations: "optimized", sweeps: 1e4 },
  ...[16, 64].map((walkers) => ({ wavefunction: "jsd" as const, atoms: 11, twist: "average", walkers, sweeps: 1e5 })),
  { atoms: 9, twist: "average", C: 1, walkers: 16, sweeps: 4e5 },
  { atoms: 9, twist: [0.25, 0.11, 0.37], sweeps: 2e5 },
  ...[1, 64].map((walkers) => ({ wavefunction: "network" as const, walkers, sweeps: 4000 })),
  { wavefunction: "network", atoms: 66, density: 0.016355, walkers: 1, sweeps: 600 },
  { wavefunction: "network", isotope: "he4", atoms: 32, walkers: 2, sweeps: 1500 },
  { wavefunction: "jastrow", atoms: 32, method: "dmc", walkers: 1, sweeps: 8e5 },
  { wavefunction: "jastrow", atoms: 32, method: "pigs", walkers: 1, sweeps: 1e4 },
  { wavefunction: "swf", atoms: 16, method: "pigs", walkers: 1, sweeps: 2e4 },
  { wavefunction: "jsd", method: "dmc", walkers: 1, sweeps: 1e6 },
  { isotope: "he4", atoms: 16, start: "triangular", density: 0.08, method: "dmc", walkers: 1, sweeps: 1e6 },
  { isotope: "he4", atoms: 16, start: "triangular", density: 0.08, method: "pigs", walkers: 1, sweeps: 6e3 },
];

/** With 100 seeds, the ratio of scatter to error may lie this far from 1. The band narrows as 1/√seeds. */
const BANDS = { variational: 0.2, exact: 0.15 };
/**
 * A band is only two or three standard errors wide, so a row now and then leaves it by chance. Such a row is run again with
 * this many times the seeds. A variational row outside 0.8 to 1.2, for example, must then lie within 0.93 to 1.07 with 900.
 */
const RETRY_SEED_FACTOR = 9;

/** Divides the scatter of independent estimates by the root mean square of their errors. */
export function scatterOverError(estimates: readonly Estimate[]): Estimate {
  const ratio = Math.sqrt(
    variance(estimates.map((one) => one.mean)) / mean(estimates.map(({ error }) => error * error)),
  );
  return { mean: ratio, error: ratio / Math.sqrt(2 * (estimates.length - 1)) };
}

/** Runs one calculation with consecutive seeds, and compares the scatter of the energies with their errors. */
async function calibrate(pool: Pool, { seed: firstSeed = 1, ...settings }: Settings, seeds: number): Promise<Row> {
  const results = await Promise.all(
    range(seeds, (index) => runIn(pool, { walkers: 4, ...settings, seed: firstSeed + index })),
  );
  const energies = results.map(({ energy }) => energy);
  const means = energies.map((energy) => energy.mean);
  const centre = mean(means);
  const scatter = Math.sqrt(variance(means));
  const ratio = scatterOverError(energies);
  const cells = [
    String(seeds),
    formatNumber(mean(results.map((result) => result.sweeps))),
    formatEstimate({ mean: centre, error: scatter / Math.sqrt(seeds) }),
    formatEstimate(ratio),
    String(energies.filter((energy) => Math.abs(energy.mean - centre) > 2 * energy.error).length),
    String(results.filter(({ reliable }) => !reliable).length),
  ];
  const band = settings.method === undefined || settings.method === "vmc" ? BANDS.variational : BANDS.exact;
  return { cells, passed: Math.abs(ratio.mean - 1) <= band * Math.sqrt(100 / seeds) };
}

/** Divides the scatter of many seeds' energies by the error that they quote. An honest error bar gives 1. */
export const calibration: Part = {
  header: ["System", "Seeds", "Sweeps each", "Mean energy", "Scatter over error", "Beyond 2 σ", "Unreliable"],
  checks: ({ settings, seeds }) =>
    (settings ? [settings] : CALCULATIONS).map(({ sweeps, seed, ...system }) => ({
      name: rowName(system),
      async run(pool): Promise<Row> {
        const row = await calibrate(pool, { ...system, sweeps, seed }, seeds);
        return row.passed ? row : calibrate(pool, { ...system, sweeps, seed }, RETRY_SEED_FACTOR * seeds);
      },
    })),
};
