// npm run bench:runs: what only whole runs show. Each figure is the median of five, with its two sides back to back.
import { spawnSync } from "node:child_process";
import { run, type Progress, type Settings } from "../src/index.js";
import { formatTable } from "../src/support/format.js";
import { inChromium } from "./in-chromium.js";
import { isolated, median } from "./repeats.js";

const BASE: Settings = { atoms: 38, technique: "naive", seed: 1, walkers: 4, threads: 1, sweeps: 300_000 };

async function wallTime(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const inNode = (settings: Settings): Promise<number> => wallTime(() => run({ ...BASE, ...settings }));

async function secondsToFirstEnergy(settings: Settings): Promise<number> {
  const stop = new AbortController();
  let seconds = Infinity;
  const onProgress = ({ energy, elapsedSeconds }: Progress): void => {
    if (!energy) return;
    seconds = Math.min(seconds, elapsedSeconds);
    stop.abort();
  };
  await run({ seed: 1, seconds: 600, ...settings }, { signal: stop.signal, onProgress });
  return seconds;
}

const shortestRun = [
  "dist/node/cli.js",
  "run",
  "--wavefunction",
  "jastrow",
  "--atoms",
  "2",
  "--sweeps",
  "8",
  "--threads",
  "1",
];

console.log(
  formatTable([
    [
      "seconds to the first energy of the optimised FSWF, 66 atoms",
      await median(() => secondsToFirstEnergy({ atoms: 66, correlations: "optimized" })),
    ],
    [
      "Chromium over Node",
      await inChromium((page) =>
        median(
          async () =>
            (await inNode({})) / (await wallTime(() => page.evaluate((settings) => window.bench.run(settings), BASE))),
        ),
      ),
    ],
    [
      "seconds for Node itself, start to end",
      await median(() => wallTime(() => spawnSync(process.execPath, ["--eval", "0"]))),
    ],
    [
      "seconds for the shortest command, start to end",
      await median(() => wallTime(() => spawnSync(process.execPath, shortestRun))),
    ],
  ]),
);
console.log(
  `\n${formatTable([["J-SD atoms", "ns per move", "peak MB"], ...[66, 114, 246, 358, 682].map((atoms) => isolated("jsd", atoms))])}`,
);
