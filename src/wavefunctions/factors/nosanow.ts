// The two factors that hold a crystal without shadows: Nosanow's, and its symmetric form.
import { GRID } from "../../kernel/constants.js";
import { range } from "../../support/arrays.js";
import { startsAsCrystal } from "../../system/bragg-peaks.js";
import { crystalSites } from "../../system/sites.js";
import type { System } from "../../system/system.js";
import type { FactorDefinition } from "./factor.js";

function describeSites(system: System): { sites: Int32Array } {
  const onGrid = crystalSites(system).flatMap((site) => range(4, (axis) => Math.round(GRID * (site[axis] ?? 0))));
  return { sites: Int32Array.from(onGrid) };
}

/** exp(−α Σ |r_i − site_i|²) ties each atom to a site of its own. */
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
  describe: ({ system }) => describeSites(system),
};

/**
 * An empty site has this share of a full one's factor. With none, it would pull its neighbours in. With much more, atoms
 * would leave their sites.
 */
export const EMPTY_SITE_WEIGHT = 0.003;

/**
 * Π_sites (ε + Σ_i g(|r_i − site|)), where g is nearly exp(−α r²), asks only that each site have some atom near it. So atoms
 * can change sites, and a vacancy can move: Cazorla, Astrakharchik, Casulleras and Boronat, New J. Phys. 11, 013047.
 */
export const symmetricNosanow: FactorDefinition<{ symmetricNosanow?: number }> = {
  kind: "SymmetricNosanow",
  parameters: {
    symmetricNosanow: {
      help: "For a crystal: α in the symmetric form of that factor, which lets atoms change sites",
      unit: "Å⁻²",
      limits: [0.001, 1000],
      byDefault: "none; with --vacancies it takes the place of --nosanow",
      derive: () => undefined,
    },
  },
  role: ({ system, values }) =>
    values.symmetricNosanow !== undefined && startsAsCrystal(system) ? "atoms" : undefined,
  describe: ({ system }) => ({ ...describeSites(system), emptyWeight: EMPTY_SITE_WEIGHT }),
};
