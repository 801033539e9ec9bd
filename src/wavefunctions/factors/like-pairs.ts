// The factor exp(−½ Σ u) over the pairs of like spins. u is what their pseudopotential has beyond that of unlike spins.
import { spinCounts } from "../../system/system.js";
import { basisOf, bSpline } from "../b-splines.js";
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
  role: ({ system, values }) => (values.likePair && spinCounts(system).length === 2 ? "atoms" : undefined),
  describe({ system, values }, needs) {
    const u = { ...bSpline(SPLINE, values.likePair), byParameter: basisOf(SPLINE, values.likePair) };
    return { ofSpin: pairTables(system.geometry, needs, u, 1 / 2) };
  },
  curve: {
    name: "like-pairs",
    title: "The further pair factor of like spins",
    label: "exp(−u_like/2)",
    of: ({ system, values }) => pairFactor(system.geometry, bSpline(SPLINE, values.likePair).value, 1 / 2),
  },
};
