// Applies the Hamiltonian to the wave function at the atoms' present positions.
import { Layer } from "../chain/layer";
import { LayerDerivatives } from "../chain/layer-derivatives";
import { Derivatives } from "../factors/derivatives";
import { Masses } from "../geometry/masses";
import { Hamiltonian } from "../hamiltonian/hamiltonian";
import { PairTable } from "../pairs/pair-table";
import { ComplexPart } from "./complex-part";

/**
 * For ψ = F(R) φ(R), this computes Hψ/F = φ HF/F − (ħ²/2m) (∇²φ + 2 ∇ ln F · ∇φ). Each atom's term of a Laplacian or of
 * a product of gradients is weighted by its inverse mass, as `Masses` explains.
 */
@final
export class LocalEnergy {
  private readonly masses: Masses = this.hamiltonian.masses;
  /** This is the first species' ħ²/2m divided by the number of atoms, in K Å², so that energies come out per atom. */
  readonly diffusion: f64 = this.masses.diffusion / this.masses.count;
  private readonly pairs: PairTable = this.atoms.particles.pairs();
  readonly derivatives: LayerDerivatives = this.atoms.derivatives();
  /** This is V(R), in K per atom. */
  potentialEnergy: f64 = 0;
  /** This is Re HF/F without `centreOfMassEnergy`, in K per atom. It is the whole local energy if φ is 1. */
  factorEnergy: f64 = 0;
  /**
   * This is the kinetic energy of the centre of mass, in K per atom, if F confines it. It commutes with H and is 0 in the
   * ground state, but a projection would remove it only as 1/τ. So the energy leaves it out, and is still an upper bound.
   */
  centreOfMassEnergy: f64 = 0;

  constructor(
    private readonly hamiltonian: Hamiltonian,
    private readonly atoms: Layer,
    private readonly hasSides: bool,
  ) {}

  /** Computes `potentialEnergy` and `factorEnergy` from the positions. */
  compute(): void {
    this.pairs.update();
    this.derivatives.compute(true);
    this.computeFromDerivatives();
  }

  /** Computes both energies when the atoms' pairs and derivatives are already up to date. */
  @inline computeFromDerivatives(): void {
    this.potentialEnergy = this.hamiltonian.potentialEnergy(this.atoms.particles);
    this.centreOfMassEnergy = -this.diffusion * this.derivatives.centreOfMassLaplacian;
    this.factorEnergy = this.potentialEnergy - this.diffusion * this.derivatives.laplacian - this.centreOfMassEnergy;
  }

  /** Computes Re Hψ/F for one side of one part of φ, and stores it in that part. */
  @inline applyTo(part: ComplexPart, side: i32): void {
    const phi = part.side(side);
    let laplacian = phi.laplacian;
    if (this.hasSides) laplacian += 2 * <f64>this.masses.dot(this.derivatives.drift, phi.gradient);
    part.setApplied(side, phi.value * this.factorEnergy - this.diffusion * laplacian, laplacian);
  }

  /** Returns Im Hψ/F for a real φ, in K per atom. It is 0 unless the atoms' determinant is twisted. */
  @inline imaginaryPart(phi: Derivatives): f64 {
    const phaseGradient = this.derivatives.nodal.phaseGradient;
    if (!phaseGradient) return 0;
    const alongNodeless = <f64>this.masses.dot(phaseGradient, this.derivatives.nodeless.gradient);
    const ofFactors = alongNodeless + this.derivatives.nodal.imaginaryLaplacian / 2;
    return -2 * this.diffusion * (phi.value * ofFactors + this.masses.dot(phaseGradient, phi.gradient));
  }
}
