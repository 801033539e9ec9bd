// Nosanow's factor exp(−α Σ |r_i − site_i|²), which ties each atom of a crystal to a site of its own.
import { GRID } from "../../kernel/constants.js";
import { range } from "../../support/arrays.js";
import { startsAsCrystal } from "../../system/bragg-peaks.js";
import { crystalSites } from "../../system/sites.js";
import type { FactorDefinition } from "./factor.js";

export const nosanow: FactorDefinition<{ nosanow?: number }> = {
  kind: "Nosanow",
  parameters: {
    nosanow: {
      help: "For a crystal: α in the factor exp(−α Σ |r − site|²), which holds the lattice",
      unit: "Å⁻²",
      limits: [0.001, 1000],
      byDefault:
        "none; without shadows, optimised with --correlations optimized, and otherwise estimated under dmc and pigs",
      derive: () => undefined,
    },
  },
  role: ({ system, values }) => (values.nosanow !== undefined && startsAsCrystal(system) ? "atoms" : undefined),
  describe: ({ system }) => ({
    sites: Int32Array.from(
      crystalSites(system).flatMap((site) => range(4, (axis) => Math.round(GRID * (site[axis] ?? 0)))),
    ),
  }),
};
