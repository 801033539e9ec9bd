// Checks the optimised correlations, also at sizes other than those that they were made at.
import type { Settings } from "../../src/config/schema.js";
import { EXACT_ENERGIES } from "../../src/run/result/known-energies.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { DIFFUSION } from "../../test/helpers/references.js";
import { estimateCell, MAX_DEVIATION, rowName, runSeeded, type Check, type Part, type Row } from "./part.js";

/** The runs with optimised and with simple correlations aim for these errors, in K. */
const OPTIMIZED_TARGET = 0.015;
const SIMPLE_TARGET = 0.05;

/** A lower bound is an exact or a fixed-node energy, in K per atom. */
const SYSTEMS: { settings: Settings; lowerBound?: Estimate }[] = [
  { settings: { wavefunction: "jastrow", atoms: 32 }, lowerBound: EXACT_ENERGIES[32] },
  { settings: { wavefunction: "jastrow", atoms: 256 } },
  { settings: { wavefunction: "swf", atoms: 32 }, lowerBound: EXACT_ENERGIES[32] },
  { settings: { wavefunction: "swf", atoms: 64 }, lowerBound: EXACT_ENERGIES[64] },
  { settings: { wavefunction: "swf", atoms: 200 } },
  { settings: { wavefunction: "swf", atoms: 32, start: "fcc", density: 0.036 } },
  { settings: { wavefunction: "swf", atoms: 256, start: "fcc", density: 0.031 } },
  { settings: { wavefunction: "jsd", atoms: 38 }, lowerBound: DIFFUSION.fermions38.energy },
  { settings: { wavefunction: "jsd", atoms: 162, density: 0.02 } },
  { settings: { wavefunction: "jsd", atoms: 33, polarized: true } },
  { settings: { wavefunction: "aswf", atoms: 38 }, lowerBound: DIFFUSION.fermions38.energy },
  { settings: { wavefunction: "aswf", atoms: 66, density: 0.016355 }, lowerBound: DIFFUSION.fermions66.energy },
  { settings: { wavefunction: "aswf", atoms: 33, polarized: true } },
  { settings: { wavefunction: "fswf", atoms: 33, polarized: true, C: 1 } },
  // A network's simple form is the untrained one.
  { settings: { wavefunction: "network", isotope: "he4", atoms: 32 }, lowerBound: EXACT_ENERGIES[32] },
  { settings: { wavefunction: "network", isotope: "he4", atoms: 64 }, lowerBound: EXACT_ENERGIES[64] },
  { settings: { wavefunction: "network", isotope: "he4", atoms: 100, density: 0.025, box: [1, 1.2, 1.5] } },
  {
    settings: { ...DIFFUSION.film30.settings, wavefunction: "network", isotope: "he4" },
    lowerBound: DIFFUSION.film30.energy,
  },
  { settings: { wavefunction: "network", atoms: 14 } },
  { settings: { wavefunction: "network", atoms: 38, density: 0.021 } },
  { settings: { wavefunction: "network", atoms: 33, polarized: true, density: 0.0145 } },
  { settings: { wavefunction: "network", atoms: 45, spinUp: 30, twist: [0.25, 0.11, 0.37] } },
  { settings: { wavefunction: "network", atoms: 42, dimensions: 2, density: 0.05 } },
  // No shipped set fits these, so each run makes its own.
  { settings: { wavefunction: "swf", atoms: 32, mass: 2, density: 0.012 } },
  { settings: { wavefunction: "swf", atoms: 32, potential: "lennard-jones" } },
  { settings: { wavefunction: "jsd", atoms: 26, dimensions: 2 } },
  { settings: { wavefunction: "aswf", atoms: 38, density: 0.01 } },
];

/** Returns how far the first estimate lies above the second, in combined standard errors. */
function errorsAbove(first: Estimate, second: Estimate): number {
  return (first.mean - second.mean) / Math.hypot(first.error, second.error);
}

const ZERO = { mean: 0, error: 0 };

/** Checks that the optimised energy lies below the simple one and above any lower bound, and that its two kinetic estimators agree. */
export const optimized: Part = {
  header: ["System", "Simple", "Optimised", "Lower bound", "Kinetic difference"],
  checks: () =>
    // A given C is for the simple function, whose sign is too small at its default.
    SYSTEMS.map(({ settings: { C, ...system }, lowerBound }): Check => ({
      name: rowName(system),
      async run(pool): Promise<Row> {
        const simple = await runSeeded(pool, { ...system, C, correlations: "simple", targetError: SIMPLE_TARGET });
        const { energy, reliable, diagnostics } = await runSeeded(pool, {
          ...system,
          correlations: "optimized",
          targetError: OPTIMIZED_TARGET,
        });
        const difference = diagnostics.kineticDifference ?? ZERO;
        return {
          cells: [simple.energy, energy, lowerBound, difference].map(estimateCell),
          passed:
            reliable &&
            energy.error <= OPTIMIZED_TARGET &&
            errorsAbove(simple.energy, energy) > MAX_DEVIATION &&
            Math.abs(errorsAbove(difference, ZERO)) <= MAX_DEVIATION &&
            (!lowerBound || errorsAbove(lowerBound, energy) <= MAX_DEVIATION),
        };
      },
    })),
};

/** The errors in the comparison with naive sampling may be at most this many K. */
const MAX_NAIVE_ERROR = 0.025;

/** Checks that the default technique and naive sampling agree on the optimised shadow functions. */
export const optimizedNaive: Part = {
  header: ["System", "auto", "naive", "Sign, auto", "Sign, naive"],
  checks: () =>
    (["swf", "fswf"] as const).map((wavefunction): Check => ({
      name: rowName({ wavefunction }),
      async run(pool): Promise<Row> {
        const system = { wavefunction, correlations: "optimized" };
        const auto = await runSeeded(pool, { ...system, sweeps: 6e6 });
        const naive = await runSeeded(pool, { ...system, technique: "naive", sweeps: 1.5e7 });
        const agree = (field: "energy" | "sign"): boolean =>
          !(Math.abs(errorsAbove(auto[field], naive[field])) > MAX_DEVIATION);
        return {
          cells: [auto.energy, naive.energy, auto.sign, naive.sign].map(estimateCell),
          passed:
            [auto, naive].every(({ reliable, energy }) => reliable && energy.error <= MAX_NAIVE_ERROR) &&
            agree("energy") &&
            agree("sign"),
        };
      },
    })),
};
