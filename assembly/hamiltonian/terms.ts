// Defines the kinds of term that a Hamiltonian is a sum of.
import { Masses } from "../geometry/masses";
import { Description } from "../host/description";
import { Particles } from "../pairs/particles";
import { Spline } from "../pairs/radial-tables";

/** A term either gives some atoms their mass, or adds to the potential energy. The defaults here do neither. */
export abstract class Term {
  constructor(protected readonly description: Description) {}

  /** Enters the masses that the term defines. It is called once, at set-up. */
  addMasses(_masses: Masses): void {}

  /** Returns the term's potential energy, in K per atom. The atoms' table of pairs is up to date. */
  potentialEnergy(_atoms: Particles): f64 {
    return 0;
  }
}

/**
 * This is −(ħ²/2m) Σ_i ∇_i² over one species, which is `count` atoms from the index `first` on. Its `diffusion` is
 * ħ²/2m, in K Å². The factors compute the Laplacian, and weight each atom's by its mass.
 */
@final
export class KineticEnergy extends Term {
  addMasses(masses: Masses): void {
    const first = <i32>this.description.number("first");
    const count = <i32>this.description.number("count");
    masses.addSpecies(first, count, this.description.number("diffusion"));
  }
}

/** This is Σ_{i<j} V(r_ij) over all atoms. */
@final
export class PairPotential extends Term {
  /** This is V within the cutoff, in K. */
  private readonly potential: Spline = this.description.array<Spline>("potential");
  /** This is the energy of all pairs beyond the cutoff, in K per atom. */
  private readonly tail: f64 = this.description.number("tail");

  potentialEnergy(atoms: Particles): f64 {
    return atoms.pairs().sum(this.potential) / atoms.count + this.tail;
  }
}
