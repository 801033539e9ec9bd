// Holds what all sides of a shadow wave function have in common.
import { Layer } from "../../chain/layer";
import { Estimator } from "../../estimators/estimator";
import { Sample } from "../../estimators/sample";
import { Description } from "../../host/description";
import { Doubles } from "../../math/memory";
import { Particles } from "../../pairs/particles";
import { Side } from "../side";

/**
 * This side estimates φ(R) = ∫ Ξ(R, S) J_s(S) SD(S) dS as a sum of terms, each of which is one set of shadows S. Only
 * the link Ξ depends on the atoms, so it alone supplies the derivatives of φ.
 */
export abstract class ShadowSide extends Side {
  /** These are the estimators that observe the shadows. */
  private readonly observers: Estimator[] = [];
  /** This holds the real and the imaginary part of the last term. */
  private readonly weights: Doubles = Doubles.create(2);

  /** Builds one set of shadows that is linked to the sample's atoms. */
  static buildShadows(description: Description, sample: Sample): Layer {
    const atoms = sample.atoms.particles;
    return Layer.build(description, new Particles(atoms.cell), atoms);
  }

  addObserver(estimator: Estimator): void {
    this.observers.push(estimator);
  }

  /**
   * Adds a term to φ: the shadows' share of Γ divided by their sampled density, times `scale`. Returns that term, or
   * its modulus if it is complex.
   */
  @inline protected addTerm(shadows: Layer, scale: f64, sweep: i32): f64 {
    let weight = scale;
    if (this.sample.parts.length == 1) {
      weight = this.addToPart(0, shadows, scale * shadows.sign());
    } else {
      const phase = shadows.phase();
      this.addToPart(0, shadows, scale * f32x4.extract_lane(phase, 0));
      this.addToPart(1, shadows, scale * f32x4.extract_lane(phase, 1));
    }
    for (let k = 0; k < this.observers.length; k++)
      if (this.observers[k].isDue()) this.observers[k].addShadows(this.index, shadows, this.weights, sweep);
    return weight;
  }

  @inline private addToPart(part: i32, shadows: Layer, scale: f64): f64 {
    const sum = this.sample.parts[part].side(this.index);
    const weight = shadows.link!.addGradientAndLaplacian(sum, scale);
    sum.value += weight;
    this.weights.set(part, weight);
    return weight;
  }
}
