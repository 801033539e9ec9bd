// The factor that holds a droplet together: exp(−Σ_{i<j} γ w ln(1 + e^{(r_ij − d)/w})/(N − 1)).
//
// It does nothing to pairs that are much closer than d, and draws the others together with a constant force. So one atom that
// leaves the other N − 1 has the bound state's e^{−γ r}. The width w is the natural length. No centre is fixed in space.
import { exp, log } from "../../support/portable-math.js";
import { dropletRadius } from "../../system/droplet.js";
import { isDroplet } from "../../system/geometry.js";
import type { Radial } from "../../system/radial.js";
import type { System } from "../../system/system.js";
import type { FactorDefinition } from "./factor.js";
import { pairTables, type Pseudopotential } from "./pair-tables.js";

type Values = { glue?: number; glueOnset?: number };

/** The best γ of helium-4 rises from 0 for two atoms, which are all but unbound, towards `large` in Å⁻¹. Its square is half way at `halfAtoms`. */
const GLUE = { large: 1.5, halfAtoms: 36 };
/** The best d of helium-4 is about this many times the droplet's radius. */
const ONSET_SHARE = 1.1;

/** Returns first guesses at both parameters. */
export function guessGlue(system: System): Required<Values> {
  const beyondPair = system.atoms - 2;
  return {
    glue: Number((GLUE.large * Math.sqrt(beyondPair / (beyondPair + GLUE.halfAtoms))).toPrecision(3)),
    glueOnset: Number((ONSET_SHARE * dropletRadius(system)).toPrecision(3)),
  };
}

/** Like every pair function it must be flat at half the kernel's box. So it levels off at this share of the side, where no pair gets. */
const LEVEL_SHARE = 0.45;

function gluePseudopotential(system: System, { glue = 0, glueOnset = 0 }: Values): Pseudopotential {
  const { atoms, spacing: width } = system;
  const end = LEVEL_SHARE * system.geometry.shortestSide;
  const perPair = 2 / (atoms - 1);
  const ramp = (beyond: number): number => perPair * width * log(1 + exp(beyond / width));
  const step = (beyond: number): number => perPair / (1 + exp(-beyond / width));
  const shape: Radial = (r) => ramp(r - glueOnset) - ramp(r - end);
  return {
    value: (r) => glue * shape(r),
    slope: (r) => glue * (step(r - glueOnset) - step(r - end)),
    byParameter: [shape, (r) => -glue * step(r - glueOnset)],
  };
}

export const glue: FactorDefinition<Values> = {
  kind: "PairJastrow",
  parameters: {
    glue: {
      help: "For a droplet: γ in the factor exp(−γ r), with which an atom is drawn back",
      unit: "Å⁻¹",
      limits: [0.02, 20],
      byDefault: "estimated from the size; optimised with --correlations optimized",
      derive: () => undefined,
    },
    glueOnset: {
      help: "The distance between two atoms from which that factor acts",
      unit: "Å",
      limits: [0.1, 40],
      byDefault: "the same",
      derive: () => undefined,
    },
  },
  role: ({ system }) => (isDroplet(system) ? "atoms" : undefined),
  describe: ({ system, values }, needs) =>
    pairTables(system.geometry, needs, gluePseudopotential(system, values), 1 / 2),
};
