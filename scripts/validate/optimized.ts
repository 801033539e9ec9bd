// The optimised correlations, away from the sizes that they were made at, and against lower bounds.
import type { Settings } from "../../src/config/schema.js";
import { EXACT_ENERGIES } from "../../src/physics/known-energies.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { DIFFUSION } from "../../test/helpers/references.js";
import { ALLOWED, runSeeded, shown } from "./energies.js";
import { nameOf, type Check, type Part, type Row } from "./part.js";

/** In K. */
const TARGET = 0.015;
const TARGET_OF_SIMPLE = 0.05;

const SYSTEMS: [Settings, bound?: Estimate][] = [
  [{ wavefunction: "jastrow", atoms: 32 }, EXACT_ENERGIES[32]],
  [{ wavefunction: "jastrow", atoms: 256 }],
  [{ wavefunction: "swf", atoms: 32 }, EXACT_ENERGIES[32]],
  [{ wavefunction: "swf", atoms: 64 }, EXACT_ENERGIES[64]],
  [{ wavefunction: "swf", atoms: 200 }],
  [{ wavefunction: "swf", atoms: 32, start: "fcc", density: 0.036 }],
  [{ wavefunction: "swf", atoms: 256, start: "fcc", density: 0.031 }],
  [{ wavefunction: "jsd", atoms: 38 }, DIFFUSION.fermions38.energy],
  [{ wavefunction: "jsd", atoms: 162, density: 0.02 }],
  [{ wavefunction: "jsd", atoms: 33, polarized: true }],
  [{ wavefunction: "aswf", atoms: 38 }, DIFFUSION.fermions38.energy],
  [{ wavefunction: "aswf", atoms: 66, density: 0.016355 }, DIFFUSION.fermions66.energy],
  [{ wavefunction: "aswf", atoms: 33, polarized: true }],
  [{ wavefunction: "fswf", atoms: 33, polarized: true, C: 1 }],
  // No shipped set fits these, so each run makes its own.
  [{ wavefunction: "swf", atoms: 32, mass: 2, density: 0.012 }],
  [{ wavefunction: "swf", atoms: 32, potential: "lennard-jones" }],
  [{ wavefunction: "jsd", atoms: 26, dimensions: 2 }],
  [{ wavefunction: "aswf", atoms: 38, density: 0.01 }],
];

/** In combined standard errors. */
function excess(first: Estimate, second: Estimate): number {
  return (first.mean - second.mean) / Math.hypot(first.error, second.error);
}

const ZERO = { mean: 0, error: 0 };

export const optimized: Part = {
  header: ["System", "Simple", "Optimised", "Lower bound", "Kinetic difference"],
  checks: () =>
    // A given C is for the simple function, whose sign is too small at its default.
    SYSTEMS.map(([{ C, ...system }, bound]): Check => ({
      name: nameOf(system),
      async run(pool): Promise<Row> {
        const simple = await runSeeded(pool, { ...system, C, targetError: TARGET_OF_SIMPLE });
        const { energy, reliable, diagnostics } = await runSeeded(pool, {
          ...system,
          correlations: "optimized",
          targetError: TARGET,
        });
        const difference = diagnostics.kineticDifference ?? ZERO;
        return {
          cells: [simple.energy, energy, bound, difference].map(shown),
          passed:
            reliable &&
            energy.error <= TARGET &&
            excess(simple.energy, energy) > ALLOWED &&
            Math.abs(excess(difference, ZERO)) <= ALLOWED &&
            (!bound || excess(bound, energy) <= ALLOWED),
        };
      },
    })),
};

/** In K. */
const NAIVE_CEILING = 0.025;

export const optimizedNaive: Part = {
  header: ["System", "auto", "naive", "Sign, auto", "Sign, naive"],
  checks: () =>
    (["swf", "fswf"] as const).map((wavefunction): Check => ({
      name: nameOf({ wavefunction }),
      async run(pool): Promise<Row> {
        const system = { wavefunction, correlations: "optimized" };
        const auto = await runSeeded(pool, { ...system, sweeps: 6e6 });
        const naive = await runSeeded(pool, { ...system, technique: "naive", sweeps: 1.5e7 });
        const agree = (field: "energy" | "sign"): boolean => !(Math.abs(excess(auto[field], naive[field])) > ALLOWED);
        return {
          cells: [auto.energy, naive.energy, auto.sign, naive.sign].map(shown),
          passed:
            [auto, naive].every(({ reliable, energy }) => reliable && energy.error <= NAIVE_CEILING) &&
            agree("energy") &&
            agree("sign"),
        };
      },
    })),
};
