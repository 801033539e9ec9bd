// Samples the one-body density matrix of a wave function without shadows.
import { Layer } from "../../chain/layer";
import { DensityMatrix } from "../../estimators/density-matrix";
import { Sample } from "../../estimators/sample";
import { Proposals } from "../../factors/factor";
import { Points } from "../../geometry/points";
import { Complex } from "../../math/complex";
import { Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";

/**
 * The estimate is n(d) = ⟨ψ(R′)/ψ(R)⟩, where R′ has one atom displaced by d, as in McMillan, Phys. Rev. 138, A442. Each
 * d is tried on every atom.
 */
export class DisplacedAtoms extends DensityMatrix {
  /** This counts the separations d that each sample draws. */
  protected readonly draws: i32 = <i32>this.description.number("draws");
  /** This is the reciprocal variance of the control variate, in Å⁻². */
  private readonly sharpness: f64 = this.description.number("sharpness");
  private readonly count: i32 = this.sample.atoms.particles.count;
  protected readonly proposals: Proposals = new Proposals(this.sample.random, new Points(this.count));
  protected readonly ratios: Vectors = Vectors.create(this.count);

  /** Returns exp(−sharpness d²/2). It is subtracted from each estimate, and the host adds its integral back. */
  protected controlVariate(d: v128): f32 {
    return <f32>Math.exp(-0.5 * this.sharpness * this.separations.squared(d));
  }

  /**
   * Returns the mean `Complex` ratio f of the atoms' factors, when each of the first `count` atoms in turn is displaced
   * by d. The product ψ(R) ψ(R′) is sampled from both R and R′, so each may take any share of it. The share 2/(1 +
   * |f|²) bounds the estimate, and removes the first order in d from its noise.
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
    const weight = <f32>sample.scale;
    for (let k = 0; k < this.draws; k++) {
      const d = this.separations.draw(sample.random);
      const ratio = this.displace(sample.atoms, this.count, d);
      this.add(d, Simd.scale(f32x4.sub(ratio, Complex.of(this.controlVariate(d), 0)), weight));
    }
    this.norm.add(0, weight * <f32>this.draws);
    this.flush();
  }
}
