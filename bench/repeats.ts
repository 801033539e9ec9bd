// Whole runs, measured several times.
import { execFileSync } from "node:child_process";
import type { Result, Settings } from "../src/index.js";
import { formatNumber } from "../src/support/format.js";

const REPEATS = 5;

export async function median(measure: () => number | Promise<number>): Promise<string> {
  const values: number[] = [];
  while (values.length < REPEATS) values.push(await measure());
  return formatNumber(values.sort((first, second) => first - second)[REPEATS >> 1]);
}

/** A run in a process of its own: its atoms, nanoseconds per move, and the process's peak memory in MB. */
export function isolated(wavefunction: Settings["wavefunction"], atoms: number): string[] {
  const sweeps = 200 * Math.ceil(1e5 / (atoms * atoms));
  const settings: Settings = { wavefunction, atoms, seed: 1, walkers: 2, threads: 2, sweeps };
  const program = `const { run } = await import("./dist/node/index.js");
    console.log(JSON.stringify([await run(${JSON.stringify(settings)}), process.resourceUsage().maxRSS]));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", program], { encoding: "utf8" });
  const [{ cpuSeconds, moves }, kilobytes] = JSON.parse(output) as [Result, number];
  return [String(atoms), formatNumber((1e9 * cpuSeconds) / moves), formatNumber(kilobytes / 1024)];
}
