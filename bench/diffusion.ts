// npm run bench:diffusion: the time of a diffusion sweep under each guide, against a variational sweep in the same run.
import { run, type Settings } from "../src/index.js";
import { formatNumber, formatTable } from "../src/support/format.js";

const GUIDES: [name: string, settings: Settings, sweeps: number][] = [
  ["64 bosons, (b/r)⁵", { wavefunction: "jastrow", atoms: 64, correlations: "simple" }, 1e5],
  ["64 bosons, optimised", { wavefunction: "jastrow", atoms: 64, correlations: "optimized" }, 3e4],
  ["66 fermions, (b/r)⁵", { wavefunction: "jsd", atoms: 66, correlations: "simple" }, 3e4],
  ["66 fermions, optimised", { wavefunction: "jsd", atoms: 66, correlations: "optimized" }, 2e4],
  ["66 fermions, backflow", { wavefunction: "jsd", atoms: 66, correlations: "optimized", backflow: true }, 4e3],
];

async function microseconds(settings: Settings): Promise<number> {
  const { cpuSeconds, sweeps } = await run({ ...settings, seed: 1, walkers: 1, threads: 1 });
  return (1e6 * cpuSeconds) / sweeps;
}

const rows: string[][] = [];
for (const [name, settings, sweeps] of GUIDES) {
  const diffusing = await microseconds({ ...settings, method: "dmc", timeStep: 0.001, population: 16, sweeps });
  const variational = await microseconds({ ...settings, sweeps: sweeps / 4 });
  rows.push([name, formatNumber(diffusing), formatNumber(diffusing / variational)]);
}
console.log(formatTable([["guide", "µs per sweep", "over a variational sweep"], ...rows]));
