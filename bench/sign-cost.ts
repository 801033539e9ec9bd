// Compares the cost of finished runs of the technique `auto` with that of naive sampling.
// Usage: npm run bench:sign -- RESULT.json… [PLOT.svg]
import { writeFileSync } from "node:fs";
import { nodePlatform } from "../src/cluster/platform.js";
import { noiseOf } from "../src/estimators/energy.js";
import { readText } from "../src/io/readers/read-text.js";
import { chartToSvg } from "../src/io/report/svg.js";
import { seriesOf } from "../src/methods/state.js";
import type { Result } from "../src/run/result/result.js";
import { driveOn } from "../src/run/run.js";
import { createRun } from "../src/run/state.js";
import type { Estimate } from "../src/statistics/ratio.js";
import { quotient } from "../src/studies/gain.js";
import { cpuSecondsOf } from "../src/studies/time-sharing.js";
import { formatEstimate, formatNumber, formatTable } from "../src/support/format.js";

const NAIVE_SECONDS = 10;

/** Returns error² × CPU time in K² s, with the warm-up counted. */
function costOf({ energy, cpuSeconds, warmupSeconds, efficiency, efficiencyError }: Result): Estimate {
  const mean = energy.error ** 2 * (cpuSeconds + warmupSeconds);
  return { mean, error: (mean * efficiencyError) / efficiency };
}

/** Returns the cost of naive sampling in K² s. A naive run cannot resolve its sign, so the sign and the energy come from the given result. */
async function naiveCost({ config, energy, sign }: Result): Promise<Estimate> {
  const { wavefunction, isotope, atoms, polarized, density, potential, b, exponent, c1, c2, C } = config;
  const system = { wavefunction, isotope, atoms, polarized, density, potential, b, exponent, c1, c2, C };
  const run = createRun({ ...system, technique: "naive", seconds: NAIVE_SECONDS, seed: 1 }, nodePlatform.cores);
  await driveOn(nodePlatform, run);
  const error = quotient(noiseOf(seriesOf(run), energy.mean), sign);
  if (!error) throw new Error(`The blocks of ${NAIVE_SECONDS} s of naive sampling have no plateau at ${atoms} atoms.`);
  const mean = error.mean ** 2 * cpuSecondsOf(run);
  return { mean, error: (2 * mean * error.error) / error.mean };
}

const paths = process.argv.slice(2);
const rows: { result: Result; auto: Estimate; naive: Estimate }[] = [];
for (const path of paths.filter((name) => !name.endsWith(".svg"))) {
  const result = JSON.parse(readText(path)) as Result;
  rows.push({ result, auto: costOf(result), naive: await naiveCost(result) });
}

console.log(
  formatTable([
    ["atoms", "energy (K)", "sign", "CPU s", "auto (K² s)", "naive (K² s)", "gain"],
    ...rows.map(({ result, auto, naive }) => {
      const gain = naive.mean / auto.mean;
      const error = gain * Math.hypot(naive.error / naive.mean, auto.error / auto.mean);
      const costs = [result.cpuSeconds + result.warmupSeconds, auto.mean, naive.mean].map(formatNumber);
      return [
        String(result.config.atoms),
        formatEstimate(result.energy),
        formatEstimate(result.sign),
        ...costs,
        formatEstimate({ mean: gain, error }),
      ];
    }),
  ]),
);

const plot = paths.find((name) => name.endsWith(".svg"));
if (plot) {
  const series = (["naive", "auto"] as const).map((name) => ({
    name,
    style: "points" as const,
    points: rows.map((row) => ({ x: row.result.config.atoms, y: row[name].mean, error: row[name].error })),
  }));
  writeFileSync(
    plot,
    chartToSvg({
      title: "The cost of the FSWF's energy",
      x: { label: "Atoms" },
      y: { label: "Error² × CPU time (K² s)", log: true },
      series,
    }),
  );
}
