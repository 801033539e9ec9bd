// Measures start-up times, the speed in Chromium and the memory of whole runs, for `npm run bench:runs`.
// Each time is the median of five, and the two sides of a ratio are measured back to back.
import { spawnSync } from "node:child_process";
import type { Page } from "playwright-core";
import { run, type Progress, type Settings } from "../src/index.js";
import { formatTable } from "../src/support/format.js";
import { inChromium } from "./chromium.js";
import { formatMedian, runInOwnProcess } from "./repeats.js";

const BASE: Settings = { atoms: 38, technique: "naive", seed: 1, walkers: 4, threads: 1, sweeps: 300_000 };

async function wallSeconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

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

/** Returns the speed of a run in Chromium, divided by its speed in Node. */
async function chromiumOverNode(page: Page): Promise<number> {
  const inNode = await wallSeconds(() => run(BASE));
  const inPage = await wallSeconds(() => page.evaluate((settings) => window.bench.run(settings), BASE));
  return inNode / inPage;
}

function processSeconds(args: string[]): Promise<number> {
  return wallSeconds(() => spawnSync(process.execPath, args));
}

const SHORTEST_COMMAND = "dist/node/cli.js run --wavefunction jastrow --atoms 2 --sweeps 8 --threads 1".split(" ");

console.log(
  formatTable([
    [
      "seconds to the first energy of the optimised FSWF, 66 atoms",
      await formatMedian(() => secondsToFirstEnergy({ atoms: 66, correlations: "optimized" })),
    ],
    ["Chromium over Node", await inChromium((page) => formatMedian(() => chromiumOverNode(page)))],
    ["seconds for Node itself, start to end", await formatMedian(() => processSeconds(["--eval", "0"]))],
    ["seconds for the shortest command, start to end", await formatMedian(() => processSeconds(SHORTEST_COMMAND))],
  ]),
);
const sizes = [66, 114, 246, 358, 682].map((atoms) => runInOwnProcess("jsd", atoms));
console.log(`\n${formatTable([["J-SD atoms", "ns per move", "peak MB"], ...sizes])}`);
