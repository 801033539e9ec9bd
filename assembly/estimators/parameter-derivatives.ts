import { Layer } from "../chain/layer";
import { Doubles } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/**
 * The sums that an optimiser needs, with O_p = ∂ ln |Γ| / ∂p: Σ w O_p, Σ w O_p E and the matrix Σ w O_p O_q.
 * The two factors of a product always come from different sides. The atoms' parameters come first.
 */
@final
export class ParameterDerivatives extends Estimator {
  watchesShadows: bool = true;
  private readonly means: Doubles = this.description.column("O");
  private readonly energies: Doubles = this.description.column("O.E");
  private readonly products: Doubles = this.description.column("O.O");
  private readonly count: i32 = this.description.get("columns").get("O").length;
  private readonly ofAtoms: i32 = this.sample.atoms.factors.reduce<i32>((sum, one) => sum + one.parameterCount, 0);
  /** For each side in this sample: ∂(Fφ)/∂p over F. */
  private readonly sides: Doubles[] = [Doubles.create(this.count), Doubles.create(this.count)];

  addShadows(side: i32, shadows: Layer, weight: f64, _sweep: i32): void {
    shadows.addParameterDerivatives(this.sides[side].from(this.ofAtoms), weight);
  }

  record(sample: Sample): void {
    const left = this.sides[0];
    const right = this.sides[1];
    sample.atoms.addParameterDerivatives(left, 1);
    for (let p = 0; p < this.ofAtoms; p++) {
      right.set(p, sample.right.value * left.at(p));
      left.set(p, sample.left.value * left.at(p));
    }
    this.addProducts(sample.factor / 2, left, right, sample.right.value, sample.energy.onRight);
    this.addProducts(sample.factor / 2, right, left, sample.left.value, sample.energy.onLeft);
    left.clear(this.count);
    right.clear(this.count);
  }

  private addProducts(factor: f64, own: Doubles, others: Doubles, otherValue: f64, otherEnergy: f64): void {
    const count = this.count;
    for (let p = 0; p < count; p++) {
      const derivative = factor * own.at(p);
      this.means.add(p, derivative * otherValue);
      this.energies.add(p, derivative * otherEnergy);
      for (let q = 0; q < count; q++) this.products.add(p * count + q, derivative * others.at(q));
    }
  }
}
