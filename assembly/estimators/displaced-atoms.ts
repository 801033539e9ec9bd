// The variational estimator of the one-body density matrix, without shadows.
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Complex } from "../math/complex";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { DensityMatrix } from "./density-matrix";
import { Sample } from "./sample";

/** n(d) = ⟨ψ(R′)/ψ(R)⟩, where R′ has one atom displaced by d: McMillan, Phys. Rev. 138, A442. Each d is tried on every atom. */
export class DisplacedAtoms extends DensityMatrix {
  /** The separations d in a sample. */
  protected readonly draws: i32 = <i32>this.description.number("draws");
  /** exp(−d²/2 × this), in Å⁻², is taken from each estimate as a control variate. The host adds it back. */
  private readonly sharpness: f64 = this.description.number("sharpness");
  private readonly count: i32 = this.sample.atoms.particles.count;
  protected readonly proposals: Proposals = new Proposals(this.sample.random, new Points(this.count));
  protected readonly ratios: Vectors = Vectors.create(this.count);

  protected control(d: v128): f32 {
    return <f32>Math.exp(-0.5 * this.sharpness * this.separations.squared(d));
  }

  /**
   * The mean `Complex` ratio f of the atoms' factors, over the first so many atoms. ψ(R) ψ(R′) is met from both ends, so each
   * end may take any share of it: 2/(1 + |f|²) bounds the estimate, and takes the first order in d out of its noise.
   */
  protected displace(atoms: Layer, count: i32, d: v128): v128 {
    for (let i = 0; i < count; i++) this.proposals.to.set(i, i32x4.add(atoms.particles.at(i), d));
    atoms.ratios(this.proposals, count, this.ratios);
    let total = f32x4.splat(0);
    for (let i = 0; i < count; i++)
      total = f32x4.add(total, Simd.scale(this.ratios.at(i), 2 / (1 + Complex.modulus(this.ratios.at(i)) ** 2)));
    return Simd.scale(total, 1 / <f32>count);
  }

  record(sample: Sample): void {
    const weight = <f32>sample.factor;
    for (let k = 0; k < this.draws; k++) {
      const d = this.separations.draw(sample.random);
      const ratio = this.displace(sample.atoms, this.count, d);
      this.add(d, Simd.scale(f32x4.sub(ratio, Complex.of(this.control(d), 0)), weight));
    }
    this.norm.add(0, weight * <f32>this.draws);
    this.flush();
  }
}
