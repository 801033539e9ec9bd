// Multiplies the factors into the wave functions, and applies the Hamiltonian to them.
import {
  atomJastrow,
  backflow,
  backflowValue,
  constantFactor,
  likeJastrow,
  logTriplets,
  multiplyFactors,
  shadowJastrow,
  slaterDeterminant,
  slaterValue,
  spring,
  sumOverPairs,
  triplets,
  withFiniteDifferences,
  type Factor,
} from "./factors.js";
import type { Model } from "./model.js";
import { networkValue } from "./network.js";
import { addUp, shifted, type Point } from "./points.js";
import { multiplyValues, valueRatio, type LogValue } from "./values.js";

/** One of the forms of the factor Ξ that links the atoms to their shadows. */
export type Link = (model: Model, R: readonly Point[], S: readonly Point[]) => Factor;

function atomsHaveDeterminant({ system }: Model): boolean {
  return system.wavefunction === "jsd" || system.wavefunction === "aswf";
}

/** Returns Γ(R, S), or ψ(R) for a wave function without shadows, with its derivatives by the atoms. */
export function gamma(model: Model, R: readonly Point[], S: readonly Point[], link: Link = spring): Factor {
  const { system } = model;
  const factors = [atomJastrow(model, R)];
  if (system.likePair) factors.push(likeJastrow(model, R));
  if (system.triplet) factors.push(triplets(model, R));
  if (system.weights) factors.push(withFiniteDifferences(model, R, (moved) => networkValue(model, moved)));
  if (model.hasShadows) factors.push(link(model, R, S), shadowJastrow(model, S));
  if (atomsHaveDeterminant(model)) factors.push(system.eta ? backflow(model, R) : slaterDeterminant(model, R));
  if (system.wavefunction === "fswf") factors.push({ ...constantFactor(model), ...slaterValue(model, S) });
  return multiplyFactors(...factors);
}

/** Returns the product of the factors that depend on the atoms alone. Without shadows that is ψ(R). */
export function atomFactorsValue(model: Model, R: readonly Point[]): LogValue {
  const { system } = model;
  const values: LogValue[] = [atomJastrow(model, R)];
  if (system.likePair) values.push(likeJastrow(model, R));
  if (system.triplet) values.push({ log: logTriplets(model, R) });
  if (system.weights) values.push(networkValue(model, R));
  if (atomsHaveDeterminant(model)) values.push(system.eta ? backflowValue(model, R) : slaterValue(model, R));
  return multiplyValues(...values);
}

/** Returns the shadows' determinant, which is 1 unless the wave function is the FSWF. */
export function shadowDeterminantValue(model: Model, S: readonly Point[]): LogValue {
  return model.system.wavefunction === "fswf" ? slaterValue(model, S) : { log: 0 };
}

/** Returns the value of Γ(R, S), or of ψ(R), without the derivatives that make `gamma` slow. */
export function gammaValue(model: Model, R: readonly Point[], S: readonly Point[] = []): LogValue {
  const ofAtoms = atomFactorsValue(model, R);
  if (!model.hasShadows) return ofAtoms;
  return multiplyValues(ofAtoms, spring(model, R, S), shadowJastrow(model, S), shadowDeterminantValue(model, S));
}

/** Returns the potential energy with its tail, in K per atom. */
export function potentialEnergy(model: Model, R: readonly Point[]): number {
  return sumOverPairs(model, R, (r) => (r < model.cutoff ? model.V(r) : 0)) / R.length + model.tail;
}

/** Returns the real part of −(ħ²/2m) Σ ∇²f/f, in K per atom. */
export function kineticEnergy(model: Model, { gradient, laplacian }: Factor): number {
  return (-model.diffusion * (laplacian + addUp(gradient.map((slope) => slope * slope)))) / model.system.atoms;
}

/** Returns the real part of HΓ/Γ, in K per atom. */
export function localEnergy(model: Model, R: readonly Point[], S: readonly Point[] = []): number {
  return kineticEnergy(model, gamma(model, R, S)) + potentialEnergy(model, R);
}

/** Returns the imaginary part of HΓ/Γ by finite differences, in K per atom. It is zero without a twist. */
export function imaginaryLocalEnergy(model: Model, R: readonly Point[], S: readonly Point[] = []): number {
  const step = 2e-4;
  const here = gammaValue(model, R, S);
  let laplacian = 0;
  R.forEach((position, i) => {
    for (let axis = 0; axis < model.system.dimensions; axis++) {
      for (const by of [step, -step]) {
        const there = gammaValue(model, R.with(i, shifted(position, axis, by)), S);
        laplacian += valueRatio(there, here).imaginary / step ** 2;
      }
    }
  });
  return (-model.diffusion * laplacian) / R.length;
}
