// Times a diffusion sweep under each guide against a variational sweep, for `npm run bench:diffusion`.
import { run, type Settings } from "../src/index.js";
import { formatNumber, formatTable } from "../src/support/format.js";

const GUIDES: { name: string; settings: Settings; sweeps: number }[] = [
  { name: "64 bosons, (b/r)⁵", settings: { wavefunction: "jastrow", atoms: 64, correlations: "simple" }, sweeps: 1e5 },
  {
    name: "64 bosons, optimised",
    settings: { wavefunction: "jastrow", atoms: 64, correlations: "optimized" },
    sweeps: 3e4,
  },
  { name: "66 fermions, (b/r)⁵", settings: { wavefunction: "jsd", atoms: 66, correlations: "simple" }, sweeps: 3e4 },
  {
    name: "66 fermions, optimised",
    settings: { wavefunction: "jsd", atoms: 66, correlations: "optimized" },
    sweeps: 2e4,
  },
  {
    name: "66 fermions, backflow",
    settings: { wavefunction: "jsd", atoms: 66, correlations: "optimized", backflow: true },
    sweeps: 4e3,
  },
];

async function microsecondsPerSweep(settings: Settings): Promise<number> {
  const { cpuSeconds, sweeps } = await run({ ...settings, seed: 1, walkers: 1, threads: 1 });
  return (1e6 * cpuSeconds) / sweeps;
}

const rows: string[][] = [];
for (const { name, settings, sweeps } of GUIDES) {
  const diffusionTime = await microsecondsPerSweep({
    ...settings,
    method: "dmc",
    timeStep: 0.001,
    population: 16,
    sweeps,
  });
  const variationalTime = await microsecondsPerSweep({ ...settings, sweeps: sweeps / 4 });
  rows.push([name, formatNumber(diffusionTime), formatNumber(diffusionTime / variationalTime)]);
}
console.log(formatTable([["guide", "µs per sweep", "over a variational sweep"], ...rows]));
