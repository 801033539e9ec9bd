// The sums behind an optimiser's gradient.
import { Layer } from "../chain/layer";
import { Doubles } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/** Within a group: sweeps between the shadows' derivatives, which cost as much as two sweeps. */
const STRIDE = 4;

/** One side's sums of O over a group, with its terms' weights and with their moduli. */
@final
class SideSums {
  readonly signed: Doubles = Doubles.create(this.count);
  readonly unsigned: Doubles = Doubles.create(this.count);
  /** The group's terms, and those of them that are in the sums. */
  terms: f64 = 0;
  taken: f64 = 0;

  constructor(private readonly count: i32) {}

  add(O: Doubles, weight: f64): void {
    this.signed.addScaled(O, weight, this.count);
    this.unsigned.addScaled(O, abs(weight), this.count);
    this.taken++;
  }

  /** Makes up for the terms that were skipped. */
  scale(): f64 {
    return this.terms / this.taken;
  }

  clear(): void {
    this.signed.clear(this.count);
    this.unsigned.clear(this.count);
    this.terms = this.taken = 0;
  }
}

/**
 * With O_p = ∂ ln |Γ| / ∂p: Σ w O_p, Σ |w| O_p, Σ w O_p E and the lower triangle of Σ w O_p O_q. The two factors of a
 * product always come from different sides. O_0 is 1, which gives each sum its norm. The atoms' parameters are next.
 */
@final
export class ParameterDerivatives extends Estimator {
  watchesShadows: bool = true;
  private readonly means: Doubles = this.description.column("O");
  private readonly unsignedMeans: Doubles = this.description.column("O.Unsigned");
  private readonly energies: Doubles = this.description.column("O.E");
  private readonly products: Doubles = this.description.column("O.O");
  private readonly count: i32 = this.description.get("columns").get("O").length;
  private readonly firstOfShadows: i32 = 1 + this.sample.atoms.parameterCount();
  /** At the present R, and the last shadows. */
  private readonly O: Doubles = Doubles.create(this.count);
  private readonly left: SideSums = new SideSums(this.count);
  private readonly right: SideSums = new SideSums(this.count);

  private differentiateAtoms(): void {
    this.O.clear(this.firstOfShadows);
    this.O.set(0, 1);
    this.sample.atoms.addParameterDerivatives(this.O.from(1), 1);
  }

  addShadows(side: i32, shadows: Layer, weight: f64, sweep: i32): void {
    const sums = side == 0 ? this.left : this.right;
    const ofShadows = this.O.from(this.firstOfShadows);
    if (this.left.terms == 0) this.differentiateAtoms();
    sums.terms++;
    if (sweep % STRIDE != 0) return;
    ofShadows.clear(this.count - this.firstOfShadows);
    shadows.addParameterDerivatives(ofShadows, 1);
    sums.add(this.O, weight);
  }

  record(sample: Sample): void {
    const left = this.left;
    const right = this.right;
    if (sample.hasShadows) {
      this.addProducts(sample.factor / 2, left, right, sample.right.value, sample.energy.onRight);
      this.addProducts(sample.factor / 2, right, left, sample.left.value, sample.energy.onLeft);
    } else {
      this.differentiateAtoms();
      left.terms++;
      left.add(this.O, 1);
      this.addProducts(sample.factor, left, left, 1, sample.energy.onRight);
    }
    left.clear();
    right.clear();
  }

  private addProducts(share: f64, own: SideSums, other: SideSums, otherValue: f64, otherEnergy: f64): void {
    const factor = share * own.scale();
    this.means.addScaled(own.signed, factor * otherValue, this.count);
    this.energies.addScaled(own.signed, factor * otherEnergy, this.count);
    this.unsignedMeans.addScaled(own.unsigned, factor * other.scale() * other.unsigned.at(0), this.count);
    this.products.addTriangle(own.signed, other.signed, factor * other.scale(), this.count);
  }
}
