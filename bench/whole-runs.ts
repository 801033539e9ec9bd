// npm run bench:runs: what only whole runs show. Each figure is the median of five, with its two sides back to back.
import { spawnSync } from "node:child_process";
import { run, type Progress, type Settings } from "../src/node/index.js";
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

/** In seconds: production is left until the engine has compiled it, and is then watched. */
const SETTLING = 1.5;
const WATCHED = 2;
const METHODS: [name: string, settings: Settings][] = [
  ["naive FSWF", { atoms: 38, technique: "naive" }],
  ["optimised FSWF", { atoms: 38, correlations: "optimized" }],
  ["diffusion", { method: "dmc", wavefunction: "jastrow", atoms: 16 }],
  ["a path integral", { method: "pigs", wavefunction: "jastrow", atoms: 16 }],
];

/** Runs until the progress that it looks for, and gives what it found. */
async function watch(settings: Settings, look: (progress: Progress) => number | undefined): Promise<number> {
  const stop = new AbortController();
  let found: number | undefined;
  const onProgress = (progress: Progress): void => {
    found ??= look(progress);
    if (found !== undefined) stop.abort();
  };
  await run({ seed: 1, seconds: 600, ...settings }, { signal: stop.signal, onProgress });
  return found ?? 0;
}

function sweepsPerSecond(settings: Settings, threads: number): Promise<number> {
  let start = Infinity;
  let first: Progress | undefined;
  return watch({ ...settings, walkers: 2, threads }, (now) => {
    if (now.phase === "production") start = Math.min(start, now.elapsedSeconds + SETTLING);
    if (now.elapsedSeconds < start) return undefined;
    first ??= now;
    const seconds = now.elapsedSeconds - first.elapsedSeconds;
    return seconds < WATCHED ? undefined : (now.sweeps - first.sweeps) / seconds;
  });
}

const scaling: string[][] = [];
for (const [name, settings] of METHODS) {
  const ratio = await median(async () => (await sweepsPerSecond(settings, 2)) / (await sweepsPerSecond(settings, 1)));
  scaling.push([`two threads over one, ${name}`, ratio]);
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
    ...scaling,
    [
      "seconds to the first energy of the optimised FSWF, 66 atoms",
      await median(() => watch({ atoms: 66, correlations: "optimized" }, (now) => now.energy && now.elapsedSeconds)),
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
