// Measures whole runs, for the benchmarks that need more than the kernel.
import { execFileSync } from "node:child_process";
import type { Result, Settings } from "../src/index.js";
import { formatNumber } from "../src/support/format.js";

const REPEATS = 5;

/** Repeats a measurement, and formats the median of its values. */
export async function formatMedian(measure: () => number | Promise<number>): Promise<string> {
  const values: number[] = [];
  while (values.length < REPEATS) values.push(await measure());
  return formatNumber(values.sort((first, second) => first - second)[REPEATS >> 1]);
}

/** Makes a run in a process of its own. Returns a table's row: the atoms, the nanoseconds per move, and the peak memory in MB. */
export function runInOwnProcess(wavefunction: Settings["wavefunction"], atoms: number): string[] {
  const sweeps = 200 * Math.ceil(1e5 / (atoms * atoms));
  const settings: Settings = { wavefunction, atoms, seed: 1, walkers: 2, threads: 2, sweeps };
  const program = `const { run } = await import("./dist/node/index.js");
    console.log(JSON.stringify([await run(${JSON.stringify(settings)}), process.resourceUsage().maxRSS]));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", program], { encoding: "utf8" });
  const [{ cpuSeconds, moves }, kilobytes] = JSON.parse(output) as [Result, number];
  return [String(atoms), formatNumber((1e9 * cpuSeconds) / moves), formatNumber(kilobytes / 1024)];
}
