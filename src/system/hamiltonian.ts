// The terms of the Hamiltonian, H = −Σ_i D_i ∇_i² + Σ_{i<j} V(r_ij).
import type { Fields } from "../kernel/encoder.js";
import { isDroplet, surfaceOf, type Geometry, type Space } from "./geometry.js";
import {
  createPotential,
  type Potential,
  type PotentialName,
  type PotentialSettings,
} from "./potentials/potentials.js";
import type { Radial } from "./radial.js";
import type { Species } from "./species.js";
import { splineOf } from "./tables.js";

/** One term of the Hamiltonian. `kind` is its name in assembly/hamiltonian/. */
export interface HamiltonianTerm {
  kind: string;
  /** Returns what the kernel reads of the term, beside its kind. */
  describe(space: Space): Fields;
}

/** Returns the term −D Σ_i ∇_i² over the atoms of one species. */
export function kineticEnergy({ first, count, diffusion }: Species): HamiltonianTerm {
  return { kind: "KineticEnergy", describe: () => ({ first, count, diffusion }) };
}

/** The term Σ_{i<j} V(r_ij). The kernel sums it up to half the box, and a tail correction stands for the rest. */
export interface PairPotentialTerm extends HamiltonianTerm {
  kind: "PairPotential";
  name: PotentialName;
  potential: Potential;
}

export function pairPotential(settings: PotentialSettings): PairPotentialTerm {
  const potential = createPotential(settings);
  return {
    kind: "PairPotential",
    name: settings.potential,
    potential,
    describe: ({ geometry }) => ({
      potential: splineOf(geometry, potential.value),
      tail: uniformTail(geometry, potential.value),
    }),
  };
}

const SIMPSON_INTERVALS = 2000;

/**
 * Returns the tail correction of a uniform fluid, in K per atom: (ρ/2) ∫ V over all space beyond half the box, where
 * g(r) is taken to be 1. The integral is done by Simpson's rule in x = cutoff/r.
 */
export function uniformTail(geometry: Geometry, V: Radial): number {
  if (isDroplet({ geometry })) return 0;
  const cutoff = geometry.shortestSide / 2;
  let total = 0;
  for (let step = 1; step <= SIMPSON_INTERVALS; step++) {
    const r = (cutoff * SIMPSON_INTERVALS) / step;
    const weight = step === SIMPSON_INTERVALS ? 1 : step % 2 === 1 ? 4 : 2;
    total += (weight * V(r) * surfaceOf(geometry, r) * r * r) / cutoff;
  }
  return (geometry.density * total) / (6 * SIMPSON_INTERVALS);
}
