// The sums that an optimiser needs. O stands for ∂ ln |Γ| / ∂p, for each entry p of the parameter vector.
import { parameterLayout, type TrialState } from "../wavefunctions/wave-function.js";
import { arrayColumn, type Estimator } from "./estimator.js";

/** Returns the index of an entry of a symmetric matrix, of which the lower triangle is stored row after row. */
export function triangleIndex(p: number, q: number): number {
  const row = Math.max(p, q);
  return (row * (row + 1)) / 2 + Math.min(p, q);
}

/** Keeps Σ w O, Σ |w| O, Σ w O E and Σ w O O′. The vector O has an extra entry 0, which is the constant 1. */
function parameterDerivatives(state: TrialState): Estimator {
  const { atoms, shadows } = parameterLayout(state);
  const count = 1 + atoms.length + shadows.length;
  return {
    kind: "ParameterDerivatives",
    columns: () => [
      ...["O", "O.Unsigned", "O.E"].map((name) => arrayColumn(name, count)),
      arrayColumn("O.O", triangleIndex(count, 0)),
    ],
  };
}

/**
 * Keeps the stiffness Σ ∇O · ∇O′ in Å⁻², by the atoms' and by the shadows' coordinates. The kernel finds it from how O
 * changes when the particles are shaken a little, and the column "Shakes" counts those measurements.
 */
function parameterStiffness(state: TrialState): Estimator {
  const { atoms, shadows } = parameterLayout(state);
  return {
    kind: "ParameterStiffness",
    sweepsApart: 10,
    columns: () => [
      arrayColumn("Shakes", 1, 0),
      arrayColumn("AtomStiffness", triangleIndex(atoms.length, 0), 0),
      arrayColumn("ShadowStiffness", triangleIndex(shadows.length, 0), 0),
    ],
    describe: () => ({ parameterCount: atoms.length + shadows.length }),
  };
}

/** Keeps Σ O alone, without the constant. An optimiser that clears the block after every sample gets each sample's O. */
function logDerivatives(state: TrialState): Estimator {
  return { kind: "LogDerivatives", columns: () => [arrayColumn("O", parameterLayout(state).atoms.length, 0)] };
}

/** Returns the estimators that a wave function's optimiser needs. A network has too many parameters for sums of products. */
export function derivativeEstimators(state: TrialState): Estimator[] {
  if (state.waveFunction.parameters.weights) return [logDerivatives(state)];
  return [parameterDerivatives(state), parameterStiffness(state)];
}
