// npm run bench:efficiency -- FOLDER [SECONDS] [TEXT IN A NAME]: 1/(error² × CPU time) of this build over that of another clone's.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { run, type Settings } from "../src/index.js";
import { formatEstimate, formatNumber, formatTable } from "../src/support/format.js";

/** A case gets its share of the seconds: more where the energy forgets slowly, and its error is the less certain. */
const CASES: [name: string, settings: Settings, share: number][] = [
  ["FSWF, 38 atoms", { atoms: 38, walkers: 8 }, 1],
  ["FSWF, 66 atoms", { atoms: 66, walkers: 8 }, 1.5],
  ["FSWF, 114 atoms", { atoms: 114, walkers: 4 }, 8],
  ["backflow, 66 atoms", { wavefunction: "jsd", backflow: true, atoms: 66, walkers: 4 }, 1],
  ["diffusion, 64 atoms", { method: "dmc", isotope: "he4", atoms: 64, walkers: 1 }, 4],
  ["path integral, 64 atoms", { method: "pigs", isotope: "he4", atoms: 64, walkers: 1 }, 0.75],
];

const [folder = ".", seconds = "60", only = ""] = process.argv.slice(2);
const other = (await import(pathToFileURL(resolve(folder, "dist/node/index.js")).href)) as { run: typeof run };
const rows: string[][] = [];
for (const [name, settings, share] of CASES.filter(([name]) => name.includes(only))) {
  const given: Settings = { ...settings, correlations: "optimized", threads: 1, seconds: share * Number(seconds) };
  // Side by side, so that both meet the same load on the machine.
  const both = await Promise.all([run(given), other.run(given)]);
  const mean = both[0].efficiency / both[1].efficiency;
  const error = mean * Math.hypot(...both.map(({ efficiency, efficiencyError }) => efficiencyError / efficiency));
  rows.push([name, ...both.map(({ efficiency }) => formatNumber(efficiency)), formatEstimate({ mean, error })]);
}
console.log(formatTable([["K⁻² s⁻¹", "this build", "the other", "ratio"], ...rows]));
