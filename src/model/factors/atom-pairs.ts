// J_p = exp(−½ Σ u_pp), with u_pp = (b/r)^exponent, and a spline and the two-body solution if there are any.
import { basisOf, bSpline } from "../../physics/b-splines.js";
import { hasShadows, ISOTOPES, type System } from "../../physics/helium.js";
import type { Curve, Radial } from "../../physics/pseudopotentials.js";
import { twoBodySolution } from "../../physics/two-body.js";
import { log, pow } from "../../support/portable-math.js";
import { splineParameter, type FactorDefinition } from "./factor.js";
import { pairFactor, pairTables, type Pseudopotential } from "./pair-tables.js";

const { he3, he4 } = ISOTOPES;
const SPLINE = { first: 1.8, spacing: 0.1, reach: 10, scale: 2 };

type Values = { b: number; exponent: number; pair?: number[]; healing?: number };

const NOTHING: Curve = { value: () => 0, slope: () => 0 };

/** u_pp, before it is mirrored at half the box. */
export function atomsPseudopotential(system: System & Values): Pseudopotential {
  const { b, exponent, pair, healing } = system;
  const core: Radial = (r) => pow(b / r, exponent);
  const spline = bSpline(SPLINE, pair);
  const twoBody = healing === undefined ? NOTHING : twoBodySolution(system, healing);
  const ofCore: Radial[] = [(r) => (exponent * core(r)) / b, (r) => core(r) * log(b / r)];
  return {
    value: (r) => core(r) + spline.value(r) + twoBody.value(r),
    slope: (r) => (-exponent * core(r)) / r + spline.slope(r) + twoBody.slope(r),
    byParameter: [...(b > 0 ? ofCore : [core, core]), ...basisOf(SPLINE, pair)],
  };
}

export const atomPairs: FactorDefinition<Values> = {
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
    healing: {
      help: "Adds the two-body solution to the atoms' pseudopotential, and ends it at this distance",
      unit: "Å",
      limits: [2, 100],
      isFixed: true,
    },
  },
  roles: () => ["atoms"],
  describe: (system, plan) => pairTables(system, plan, atomsPseudopotential(system), 1 / 2),
  curve: {
    name: "atom-pairs",
    title: "The atoms' pair factor",
    label: "exp(−u_pp/2)",
    of: (system) => pairFactor(system, atomsPseudopotential(system).value, 1 / 2),
  },
};
