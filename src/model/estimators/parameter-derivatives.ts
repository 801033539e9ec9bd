// The optimiser's sums, with O = ∂ ln |Γ| / ∂p for each entry of each parameter.
import type { Column } from "../../statistics/columns.js";
import { range } from "../../support/arrays.js";
import { parameterEntries } from "../wave-function.js";
import type { EstimatorDefinition } from "./estimator.js";

/** Where an entry of a symmetric matrix lies in its lower triangle, row after row. */
export function triangleIndex(p: number, q: number): number {
  const row = Math.max(p, q);
  return (row * (row + 1)) / 2 + Math.min(p, q);
}

function arrays(power: Column["power"], lengths: Record<string, number>): Column[] {
  return Object.entries(lengths).map(([name, length]) => ({ name, power, labels: range(length, (index) => index) }));
}

/** Σ w O, Σ |w| O, Σ w O E and Σ w O O′. Entry 0 of O is 1. */
export const parameterDerivatives: EstimatorDefinition = {
  kind: "ParameterDerivatives",
  when: (_, plan) => plan.derivatives,
  columns(system, plan) {
    const { atoms, shadows } = parameterEntries(system, plan);
    const count = 1 + atoms.length + shadows.length;
    return arrays(1, { O: count, "O.Unsigned": count, "O.E": count, "O.O": triangleIndex(count, 0) });
  },
};

/** Σ ∇O · ∇O′ over the atoms and over the shadows, in Å⁻², and the number of their samples. */
export const parameterStiffness: EstimatorDefinition = {
  kind: "ParameterStiffness",
  when: (_, plan) => plan.derivatives,
  sweepsApart: 10,
  columns(system, plan) {
    const { atoms, shadows } = parameterEntries(system, plan);
    const [AtomStiffness, ShadowStiffness] = [atoms, shadows].map(({ length }) => triangleIndex(length, 0));
    return arrays(0, { Shakes: 1, AtomStiffness, ShadowStiffness });
  },
  describe: (system, plan) => ({ parameterCount: Object.values(parameterEntries(system, plan)).flat().length }),
};
