// exp(Σ_i |Σ_j χ(r_ij) n_ij|²), where n_ij is the unit vector from atom j to atom i, and χ = r ξ a spline.
import { basisOf, bSpline, endOf } from "../../physics/b-splines.js";
import { mirrored, type Radial } from "../../physics/pseudopotentials.js";
import { exp, square } from "../../support/portable-math.js";
import { splineParameter, type FactorDefinition, type SplineForm } from "./factor.js";
import { fieldTables, reachOf } from "./pair-tables.js";

const SPLINE: SplineForm = {
  first: 1.8,
  spacing: 0.13,
  reach: 9,
  scale: 0.7,
  // At χ = 0 the energy has no slope, so a new spline is a low bump among the nearest neighbours.
  start: (r) => 0.2 * exp(-square((r - 2.2) / 1.3)),
};

function overR(f: Radial): Radial {
  return (r) => f(r) / r;
}

export const triplets: FactorDefinition<{ triplet?: number[] }> = {
  kind: "Triplets",
  parameters: { triplet: splineParameter("Coefficients of the spline χ in the atoms' triplet factor", 3, SPLINE) },
  roles: (system) => (system.triplet ? ["atoms"] : []),
  describe(system, plan) {
    const chi = bSpline(SPLINE, system.triplet);
    const xi = overR(chi.value);
    const slope: Radial = (r) => (chi.slope(r) - xi(r)) / r;
    return {
      ...fieldTables(system, plan, { value: xi, slope }, basisOf(SPLINE, system.triplet).map(overR)),
      reach: reachOf(system, plan, endOf(SPLINE, system.triplet)),
    };
  },
  curve: {
    name: "triplets",
    title: "The atoms' triplet function",
    label: "χ",
    of(system) {
      const xi = mirrored(system, overR(bSpline(SPLINE, system.triplet).value));
      return (r) => r * xi(r);
    },
  },
};
