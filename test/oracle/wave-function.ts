import {
  atomJastrow,
  backflow,
  constant,
  likeJastrow,
  product,
  shadowJastrow,
  slaterDeterminant,
  spring,
  sumOverPairs,
  triplets,
  type Factor,
} from "./factors.js";
import type { Model, Point } from "./model.js";

export type Spring = (model: Model, R: readonly Point[], S: readonly Point[]) => Factor;

/** Γ(R, S), or ψ(R) for a wave function without shadows. */
export function gamma(model: Model, R: readonly Point[], S: readonly Point[], link: Spring = spring): Factor {
  const { wavefunction } = model.system;
  const factors = [atomJastrow(model, R)];
  if (model.system.likePair) factors.push(likeJastrow(model, R));
  if (model.system.triplet) factors.push(triplets(model, R));
  if (model.hasShadows) factors.push(link(model, R, S), shadowJastrow(model, S));
  if (wavefunction === "jsd" || wavefunction === "aswf")
    factors.push((model.system.eta ? backflow : slaterDeterminant)(model, R));
  if (wavefunction === "fswf") {
    factors.push({ ...slaterDeterminant(model, S), gradient: constant(model).gradient, laplacian: 0 });
  }
  return product(...factors);
}

/** In K per atom, with the tail. */
export function potentialEnergy(model: Model, R: readonly Point[]): number {
  return sumOverPairs(model, R, (r) => (r < model.cutoff ? model.V(r) : 0)) / R.length + model.tail;
}

/** −(ħ²/2m) Σ ∇² f / f, in K per atom. */
export function kineticEnergy(model: Model, { gradient, laplacian }: Factor): number {
  return (-model.diffusion * gradient.reduce((sum, slope) => sum + slope * slope, laplacian)) / model.system.atoms;
}

/** HΓ/Γ, in K per atom. */
export function localEnergy(model: Model, R: readonly Point[], S: readonly Point[] = []): number {
  return kineticEnergy(model, gamma(model, R, S)) + potentialEnergy(model, R);
}
