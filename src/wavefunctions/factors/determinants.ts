// The Slater determinant of plane waves, at the particles' positions or at the atoms' backflow coordinates.
import { mirrored } from "../../system/radial.js";
import { basisOf, bSpline, endOf } from "../b-splines.js";
import { hasCollectiveCoordinates } from "../forms.js";
import { describeBackflow } from "../network/describe.js";
import { splineParameter, type FactorDefinition } from "./factor.js";

export const slaterDeterminant: FactorDefinition<object> = {
  kind: "SlaterDeterminant",
  parameters: {},
  role: ({ form }) => (form.determinant === "none" || hasCollectiveCoordinates(form) ? undefined : form.determinant),
};

const SPLINE = { first: 1.8, spacing: 0.15, reach: 10, scale: 0.15 };
/** These coefficients are near the best for liquid helium-3. */
const DEFAULT_ETA = [0.31, 0.28, 0.21, 0.13, 0.07, 0.025];
/** The derivatives by η diverge at a node, and are damped within this distance of one, in Å. A few samples in a hundred are. */
const NEAR_NODE = 0.03;

/** The determinant at the coordinates r_i + Σ_j η(r_ij) (r_i − r_j), where η is a spline. It is a network of one level. */
export const backflow: FactorDefinition<{ eta?: number[] }> = {
  kind: "Network",
  parameters: {
    eta: {
      ...splineParameter("Coefficients of the spline η in the backflow coordinates", 1, SPLINE),
      byDefault: "with --backflow, a fit to liquid helium-3",
      derive: (_, form) => (form.backflow ? DEFAULT_ETA : undefined),
      movesNodes: true,
    },
  },
  role: ({ form }) => (form.backflow ? "atoms" : undefined),
  describe: ({ system, values: { eta } }, needs) => ({
    ...describeBackflow(
      system,
      endOf(SPLINE, eta),
      bSpline(SPLINE, eta).value,
      needs.derivatives ? basisOf(SPLINE, eta) : [],
    ),
    nearNode: NEAR_NODE,
  }),
  curve: {
    name: "backflow",
    title: "The backflow function",
    label: "η",
    of: ({ system, values }) => mirrored(system.geometry, bSpline(SPLINE, values.eta).value),
  },
};
