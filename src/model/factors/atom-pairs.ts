// J_p = exp(−½ Σ u_pp), with u_pp = (b/r)^exponent, and a spline if there is one.
import { basisOf, bSpline } from "../../physics/b-splines.js";
import { hasShadows, ISOTOPES, type System } from "../../physics/helium.js";
import type { Radial } from "../../physics/pseudopotentials.js";
import { log, pow } from "../../support/portable-math.js";
import { splineParameter, type FactorDefinition } from "./factor.js";
import { pairFactor, pairTables, type Pseudopotential } from "./pair-tables.js";

const { he3, he4 } = ISOTOPES;
const SPLINE = { first: 1.8, spacing: 0.1, reach: 10, scale: 2 };

function pseudopotential({ b, exponent, pair }: System & { pair?: number[] }): Pseudopotential {
  const core: Radial = (r) => pow(b / r, exponent);
  const spline = bSpline(SPLINE, pair);
  const ofCore: Radial[] = [(r) => (exponent * core(r)) / b, (r) => core(r) * log(b / r)];
  return {
    value: (r) => core(r) + spline.value(r),
    slope: (r) => (-exponent * core(r)) / r + spline.slope(r),
    byParameter: [...(b > 0 ? ofCore : [core, core]), ...basisOf(SPLINE, pair)],
  };
}

export const atomPairs: FactorDefinition<{ b: number; exponent: number; pair?: number[] }> = {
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
    pair: splineParameter("Coefficients of a spline that is added to the atoms' pseudopotential", 30, SPLINE),
  },
  roles: () => ["atoms"],
  describe: (system, plan) => pairTables(system, plan, pseudopotential(system), 1 / 2),
  curve: {
    name: "atom-pairs",
    title: "The atoms' pair factor",
    label: "exp(−u_pp/2)",
    of: (system) => pairFactor(system, pseudopotential(system).value, 1 / 2),
  },
};
