// exp(−½ Σ u) over the pairs of like spins: what their pseudopotential has beyond that of unlike spins.
import { basisOf, bSpline } from "../../physics/b-splines.js";
import { spinCounts } from "../../physics/helium.js";
import { splineParameter, type FactorDefinition } from "./factor.js";
import { pairFactor, pairTables } from "./pair-tables.js";

const SPLINE = { first: 2, spacing: 0.16, reach: 10, scale: 2 };

export const likePairs: FactorDefinition<{ likePair?: number[] }> = {
  kind: "LikePairs",
  parameters: {
    likePair: {
      ...splineParameter("The same for a spline that only like spins feel, where there are both spins", 30, SPLINE),
      freedBy: "pair",
    },
  },
  roles: (system) => (system.likePair && spinCounts(system).length === 2 ? ["atoms"] : []),
  describe(system, plan) {
    const u = { ...bSpline(SPLINE, system.likePair), byParameter: basisOf(SPLINE, system.likePair) };
    return { ofSpin: pairTables(system, plan, u, 1 / 2) };
  },
  curve: {
    name: "like-pairs",
    title: "The further pair factor of like spins",
    label: "exp(−u_like/2)",
    of: (system) => pairFactor(system, bSpline(SPLINE, system.likePair).value, 1 / 2),
  },
};
