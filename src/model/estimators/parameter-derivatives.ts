// The optimiser's sums, with O = ∂ ln |Γ| / ∂p for each entry of each parameter: Σ w O, Σ w O E and Σ w O O′.
import { range } from "../../support/arrays.js";
import { parameterEntries } from "../wave-function.js";
import type { EstimatorDefinition } from "./estimator.js";

export const parameterDerivatives: EstimatorDefinition = {
  kind: "ParameterDerivatives",
  when: (_, plan) => plan.derivatives,
  columns(system, plan) {
    const count = parameterEntries(system, plan).length;
    const lengths = Object.entries({ O: count, "O.E": count, "O.O": count * count });
    return lengths.map(([name, length]) => ({ name, power: 1, labels: range(length, (index) => index) }));
  },
};
