// npm run bench:boxes: what a box, a twist and many atoms cost. Each ratio is the median of five, with its two sides back to back.
import { run, type Result, type Settings } from "../src/node/index.js";
import { formatTable } from "../src/support/format.js";
import { isolated, median } from "./repeats.js";

const TWIST = { twist: [0.25, 0.11, 0.37] };
/** Near enough to a cube for the same shells to be closed, and the same moves to be accepted. */
const BOX = { box: [1, 1.02, 1.05] };

const perMove = ({ cpuSeconds, moves }: Result): number => cpuSeconds / moves;
const perPrecision = ({ efficiency }: Result): number => 1 / efficiency;

const CASES: [name: string, base: Settings, change: Settings, cost: (result: Result) => number][] = [
  ["box, a move of jastrow at 64", { wavefunction: "jastrow", atoms: 64, sweeps: 1e5 }, BOX, perMove],
  ["box, a move of swf at 64", { wavefunction: "swf", atoms: 64, sweeps: 6e4 }, BOX, perMove],
  ["box, a move of jsd at 66", { wavefunction: "jsd", atoms: 66, sweeps: 5e4 }, BOX, perMove],
  ["box, a move of fswf at 38", { atoms: 38, sweeps: 1e5 }, BOX, perMove],
  ["twist, a move of jsd at 38", { wavefunction: "jsd", atoms: 38, sweeps: 1e5 }, TWIST, perMove],
  ["twist, a move of jsd at 66", { wavefunction: "jsd", atoms: 66, sweeps: 5e4 }, TWIST, perMove],
  ["twist, error² × time of fswf at 38", { atoms: 38, sweeps: 1e6 }, TWIST, perPrecision],
  ["twist, the same, optimised", { atoms: 38, correlations: "optimized", sweeps: 5e5 }, TWIST, perPrecision],
];

const rows: string[][] = [];
let seed = 0;
for (const [name, base, change, cost] of CASES) {
  const measure = async (settings: Settings): Promise<number> =>
    cost(await run({ ...base, ...settings, seed: ++seed, walkers: 2, threads: 1 }));
  rows.push([name, await median(async () => (await measure(change)) / (await measure({})))]);
}
console.log(formatTable([["", "cost over the periodic cube's"], ...rows]));
const sizes = [125, 250, 500, 1000, 2000].map((atoms) => isolated("swf", atoms));
console.log(`\n${formatTable([["SWF atoms", "ns per move", "peak MB"], ...sizes])}`);
