// SD at the coordinates r_i + Σ_j η(r_ij) (r_i − r_j), where η is a spline.
import { basisOf, bSpline } from "../../physics/b-splines.js";
import { mirrored } from "../../physics/pseudopotentials.js";
import { splineParameter, type FactorDefinition } from "./factor.js";
import { fieldTables } from "./pair-tables.js";

const SPLINE = { first: 1.8, spacing: 0.15, reach: 10, scale: 0.15 };
/** Near the best for liquid helium-3. */
const USUAL = [0.31, 0.28, 0.21, 0.13, 0.07, 0.025];
/** In Å. A few samples in a hundred lie nearer to a node. */
const NEAR_NODE = 0.03;

export const backflow: FactorDefinition<{ eta?: number[] }> = {
  kind: "Backflow",
  parameters: {
    eta: {
      ...splineParameter("Coefficients of the spline η in the backflow coordinates", 1, SPLINE),
      byDefault: "with --backflow, a fit to liquid helium-3",
      derive: (system) => (system.backflow ? USUAL : undefined),
      movesNodes: true,
    },
  },
  roles: (system) => (system.backflow ? ["atoms"] : []),
  describe: (system, plan) => ({
    ...fieldTables(system, plan, bSpline(SPLINE, system.eta), basisOf(SPLINE, system.eta)),
    nearNode: NEAR_NODE,
  }),
  curve: {
    name: "backflow",
    title: "The backflow function",
    label: "η",
    of: (system) => mirrored(system, bSpline(SPLINE, system.eta).value),
  },
};
