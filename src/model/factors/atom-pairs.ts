// J_p = exp(−½ Σ u_pp), with u_pp = (b/r)^exponent.
import { boxLength, hasShadows, ISOTOPES } from "../../physics/helium.js";
import { mirrored, type Radial } from "../../physics/pseudopotentials.js";
import { log, pow } from "../../support/portable-math.js";
import { splineOf, stepsOf } from "../tables.js";
import type { FactorDefinition } from "./factor.js";

const { he3, he4 } = ISOTOPES;

export const atomPairs: FactorDefinition<{ b: number; exponent: number }> = {
  kind: "PairJastrow",
  parameters: {
    b: {
      help: "Range of the atoms' pseudopotential (b/r)^exponent",
      unit: "Å",
      limits: [0, 10],
      byDefault: `${he3.shadow.b} for he3, ${he4.shadow.b} for he4; without shadows ${he3.b} and ${he4.b}`,
      derive: (system) => (hasShadows(system) ? ISOTOPES[system.isotope].shadow : ISOTOPES[system.isotope]).b,
    },
    exponent: { help: "Power of the atoms' pseudopotential", limits: [2, 12], byDefault: 5, isHeld: true },
  },
  roles: () => ["atoms"],
  describe(system, plan) {
    const { b, exponent } = system;
    const length = boxLength(system);
    const u: Radial = (r) => pow(b / r, exponent) / 2;
    const byParameter: Radial[] = [(r) => (-exponent * u(r)) / b, (r) => -u(r) * log(b / r)];
    return {
      table: stepsOf(system, mirrored(system, u)),
      force: splineOf(system, (r) => (exponent * (u(r) / r - u(length - r) / (length - r))) / r),
      byParameter: plan.derivatives ? byParameter.map((f) => splineOf(system, b > 0 ? mirrored(system, f) : u)) : [],
    };
  },
};
