// The two exact methods against each other, with their defaults: in the bulk liquid to a few millikelvins, and far from it.
import type { Settings } from "../../src/config/schema.js";
import { Pool } from "../../src/run/pool.js";
import type { Result } from "../../src/run/result/result.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { NEON, PARA_HYDROGEN, SOFT_CORE } from "../../test/helpers/potentials.js";
import { judge, runSeeded, shown } from "./energies.js";
import type { Check, Part, Row } from "./part.js";
import { together } from "./paths.js";

interface Comparison {
  name: string;
  settings: Settings;
  /** Of diffusion and of the path. */
  sweeps: [number, number];
  /** The ceilings on either method's errors: of the energy and the potential energy in K, and of S(k) at the smallest k. */
  ceilings: [number, number, number];
}

const crystal = (start: "fcc" | "hcp" | "bcc" | "triangular", atoms: number, density: number): Settings => ({
  start,
  atoms,
  density,
});

// prettier-ignore
const COMPARISONS: Comparison[] = [
  { name: "liquid, 32 atoms", settings: { atoms: 32 }, sweeps: [8e7, 5e5], ceilings: [0.0035, 0.04, 0.003] },
  { name: "liquid, 16 atoms at 0.005", settings: { atoms: 16, density: 0.005 }, sweeps: [1.2e7, 6e4], ceilings: [0.005, 0.15, 0.15] },
  { name: "film, 16 atoms at 0.02", settings: { atoms: 16, dimensions: 2, density: 0.02 }, sweeps: [1.2e7, 5e4], ceilings: [0.003, 0.1, 0.15] },
  { name: "liquid, 40 atoms in a box of 1 : 1 : 3", settings: { atoms: 40, box: [1, 1, 3] }, sweeps: [2e7, 7e4], ceilings: [0.008, 0.12, 0.008] },
  { name: "fcc, 32 atoms at 0.029", settings: crystal("fcc", 32, 0.029), sweeps: [6e6, 5e4], ceilings: [0.012, 0.12, 0.005] },
  { name: "hcp, 48 atoms at 0.04", settings: crystal("hcp", 48, 0.04), sweeps: [6e6, 4e4], ceilings: [0.02, 0.2, 0.005] },
  { name: "triangular, 16 atoms at 0.08", settings: crystal("triangular", 16, 0.08), sweeps: [5e6, 5e4], ceilings: [0.006, 0.1, 0.005] },
  { name: "bcc helium-3, 54 atoms at 0.025", settings: { isotope: "he3", ...crystal("bcc", 54, 0.025) }, sweeps: [6e6, 4e4], ceilings: [0.015, 0.15, 0.006] },
  { name: "mass 1, 12 atoms at 0.01", settings: { mass: 1, atoms: 12, density: 0.01 }, sweeps: [8e6, 1e5], ceilings: [0.01, 0.1, 0.01] },
  { name: "mass 10, fcc, 32 atoms at 0.036", settings: { mass: 10, ...crystal("fcc", 32, 0.036) }, sweeps: [4e6, 4e4], ceilings: [0.008, 0.1, 0.005] },
  { name: "mass 40, fcc, 32 atoms at 0.045", settings: { mass: 40, ...crystal("fcc", 32, 0.045) }, sweeps: [4e6, 3e4], ceilings: [0.005, 0.06, 0.002] },
  { name: "para-hydrogen, hcp, 48 atoms at 0.026", settings: { ...PARA_HYDROGEN, ...crystal("hcp", 48, 0.026) }, sweeps: [6e6, 4e4], ceilings: [0.03, 0.3, 0.004] },
  { name: "neon, fcc, 32 atoms at 0.045", settings: { ...NEON, ...crystal("fcc", 32, 0.045) }, sweeps: [4e6, 4e4], ceilings: [0.015, 0.2, 0.001] },
  { name: "soft core, 32 atoms at 0.02", settings: { ...SOFT_CORE, atoms: 32, density: 0.02 }, sweeps: [1e7, 1e5], ceilings: [0.005, 0.04, 0.01] },
];

function longestWaveOf({ sk }: Result): Estimate {
  if (!sk) throw new Error("The run has no S(k).");
  return { mean: sk.mean[0], error: sk.error[0] };
}

async function compare(pool: Pool, { settings, sweeps, ceilings }: Comparison): Promise<Row> {
  const [diffusion, path] = await Promise.all(
    (["dmc", "pigs"] as const).map((method, index) =>
      runSeeded(pool, { isotope: "he4", ...settings, method, observables: "sk", walkers: 2, sweeps: sweeps[index] }),
    ),
  );
  const pairs = [(result: Result) => result.energy, (result: Result) => result.potential, longestWaveOf].map(
    (of): [Estimate, Estimate] => [of(diffusion), of(path)],
  );
  const row = together(
    pairs.flat().map(shown),
    pairs.map(([first, second], index) =>
      judge(
        [diffusion, path],
        [
          [first, second],
          [second, first],
        ],
        ceilings[index],
      ),
    ),
  );
  return { ...row, passed: row.passed && !path.upperBound };
}

export const exact: Part = {
  header: [
    "System",
    ...["Energy", "Potential", "Sk"].flatMap((name) => [`${name} by diffusion`, `${name} by path`]),
    "Deviation",
  ],
  checks: () =>
    COMPARISONS.map((comparison): Check => ({ name: comparison.name, run: (pool) => compare(pool, comparison) })),
};
