// The Slater determinant of plane waves: as a factor of Γ, and as the guide of atoms that have none.
import { hasSignProblem, WAVE_FUNCTIONS } from "../../physics/helium.js";
import type { FactorDefinition } from "./factor.js";

export const slaterDeterminant: FactorDefinition<object> = {
  kind: "SlaterDeterminant",
  parameters: {},
  roles({ wavefunction, backflow }) {
    const { determinant } = WAVE_FUNCTIONS[wavefunction];
    return determinant === "none" || backflow ? [] : [determinant];
  },
};

export const guide: FactorDefinition<object> = {
  kind: "JsdGuide",
  parameters: {},
  roles: (system, plan) => (plan.tracksDeterminant && hasSignProblem(system) ? ["guide"] : []),
  describe: () => ({
    determinant: { kind: slaterDeterminant.kind },
    power: new Float64Array(1),
    sharpness: new Float64Array(1),
    logFloor: new Float64Array(1),
  }),
};
