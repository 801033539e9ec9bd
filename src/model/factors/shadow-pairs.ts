// J_s = exp(−Σ u_ss), with u_ss = c1 V(c2 s), and a spline if there is one.
import { basisOf, bSpline } from "../../physics/b-splines.js";
import { ISOTOPES, type System } from "../../physics/helium.js";
import { potentialOf } from "../../physics/potentials.js";
import { splineParameter, type FactorDefinition, type Parameter } from "./factor.js";
import { pairFactor, pairTables, type Pseudopotential } from "./pair-tables.js";

const SPLINE = { first: 2.4, spacing: 0.1, reach: 10, scale: 2 };

type Values = { c1: number; c2: number; shadowPair?: number[] };

function pseudopotential(system: System & Values): Pseudopotential {
  const { c1, c2, shadowPair } = system;
  const V = potentialOf(system);
  const spline = bSpline(SPLINE, shadowPair);
  return {
    value: (s) => c1 * V.value(c2 * s) + spline.value(s),
    byParameter: [(s) => V.value(c2 * s), (s) => c1 * s * V.slope(c2 * s), ...basisOf(SPLINE, shadowPair)],
  };
}

/** One that only a shadow wave function has, with its isotope's default. */
export function shadowParameter(name: "c1" | "c2" | "C", rest: Parameter<number>): Parameter<number> {
  const byDefault = `${ISOTOPES.he3.shadow[name]} for he3, ${ISOTOPES.he4.shadow[name]} for he4`;
  return { ...rest, byDefault, needsShadows: true, derive: ({ isotope }) => ISOTOPES[isotope].shadow[name] };
}

export const shadowPairs: FactorDefinition<Values> = {
  kind: "PairJastrow",
  parameters: {
    c1: shadowParameter("c1", {
      help: "Strength of the shadows' pseudopotential c1 V(c2 s)",
      unit: "K⁻¹",
      limits: [0, 2],
    }),
    c2: shadowParameter("c2", { help: "Scale of the distance in the shadows' pseudopotential", limits: [0.3, 3] }),
    shadowPair: {
      ...splineParameter("Coefficients of a spline that is added to the shadows' pseudopotential", 30, SPLINE),
      needsShadows: true,
    },
  },
  roles: () => ["shadows"],
  describe: (system, plan) => pairTables(system, plan, pseudopotential(system), 1),
  curve: {
    name: "shadow-pairs",
    title: "The shadows' pair factor",
    label: "exp(−u_ss)",
    of: (system) => pairFactor(system, pseudopotential(system).value, 1),
  },
};
