// Holds all that the estimators know of one configuration of the atoms.
import { Layer } from "../chain/layer";
import { Hamiltonian } from "../hamiltonian/hamiltonian";
import { Description } from "../host/description";
import { Random } from "../math/random";
import { ComplexPart } from "./complex-part";
import { LocalEnergy } from "./local-energy";

/**
 * On each side of ⟨ψ|H|ψ⟩, the wave function is ψ(R) = F(R) φ(R). F is the product of the atoms' own factors, and φ is
 * that side's estimate of an integral over further layers. Without such layers, φ is 1.
 */
@final
export class Sample {
  /** This counts the samples that came before. */
  index: i64 = 0;
  /** This holds the real part of φ, and its imaginary part too if φ is complex. */
  readonly parts: StaticArray<ComplexPart> = new StaticArray<ComplexPart>(<i32>this.description.number("parts"));
  /** This is the sample's weight w = scale × Re φ_L* φ_R. */
  weight: f64 = 1;
  /** This factor multiplies everything that is bilinear in the two sides, such as the weight. */
  scale: f64 = 1;
  /** This tells whether there are further layers, so that φ is not simply 1. */
  readonly hasSides: bool = this.description.get("sides").length > 0;
  readonly energy: LocalEnergy = new LocalEnergy(this.hamiltonian, this.atoms, this.hasSides);

  /** `random` is the walker's own stream, for estimators that draw numbers. */
  constructor(
    private readonly description: Description,
    readonly hamiltonian: Hamiltonian,
    readonly atoms: Layer,
    readonly random: Random,
  ) {
    for (let p = 0; p < this.parts.length; p++) this.parts[p] = new ComplexPart(hamiltonian.masses);
  }

  /** Computes the weight and the local energy of F, once the sides have summed their φ. */
  @inline complete(scale: f64): void {
    this.scale = scale;
    this.weight = 0;
    this.energy.compute();
    for (let p = 0; p < this.parts.length; p++)
      this.weight += scale * this.parts[p].left.value * this.parts[p].right.value;
  }

  /** Computes Hψ/F on the `LEFT` or the `RIGHT` side, from the derivatives of its φ. Call `complete` first. */
  @inline applyHamiltonian(side: i32): void {
    for (let p = 0; p < this.parts.length; p++) this.energy.applyTo(this.parts[p], side);
  }
}
