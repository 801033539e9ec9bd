// J_s = exp(−Σ u_ss), with u_ss = c1 V(c2 s).
import { ISOTOPES } from "../../physics/helium.js";
import { POTENTIALS } from "../../physics/potentials.js";
import { mirrored, type Radial } from "../../physics/pseudopotentials.js";
import { splineOf, stepsOf } from "../tables.js";
import type { FactorDefinition, Parameter } from "./factor.js";

/** One that only a shadow wave function has, with its isotope's default. */
export function shadowParameter(name: "c1" | "c2" | "C", rest: Parameter<number>): Parameter<number> {
  const byDefault = `${ISOTOPES.he3.shadow[name]} for he3, ${ISOTOPES.he4.shadow[name]} for he4`;
  return { ...rest, byDefault, needsShadows: true, derive: ({ isotope }) => ISOTOPES[isotope].shadow[name] };
}

export const shadowPairs: FactorDefinition<{ c1: number; c2: number }> = {
  kind: "PairJastrow",
  parameters: {
    c1: shadowParameter("c1", {
      help: "Strength of the shadows' pseudopotential c1 V(c2 s)",
      unit: "K⁻¹",
      limits: [0, 2],
    }),
    c2: shadowParameter("c2", { help: "Scale of the distance in the shadows' pseudopotential", limits: [0.3, 3] }),
  },
  roles: () => ["shadows"],
  describe(system, plan) {
    const { c1, c2 } = system;
    const V = POTENTIALS[system.potential];
    const u: Radial = (s) => c1 * V.value(c2 * s);
    const byParameter: Radial[] = [(s) => -V.value(c2 * s), (s) => -c1 * s * V.slope(c2 * s)];
    return {
      table: stepsOf(system, mirrored(system, u)),
      byParameter: plan.derivatives ? byParameter.map((f) => splineOf(system, mirrored(system, f))) : [],
    };
  },
};
