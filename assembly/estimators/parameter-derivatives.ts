// The sums behind an optimiser's gradient.
import { Layer } from "../chain/layer";
import { Doubles } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/** Within a group: sweeps between the shadows' derivatives, which cost as much as two sweeps. */
const STRIDE = 4;

/** One side's sums of O over a group, with each part of its terms' weights, and with their moduli. */
@final
class SideSums {
  private readonly sums: Doubles = Doubles.create(this.parts * this.count);
  readonly unsigned: Doubles = Doubles.create(this.count);
  /** The group's terms, and those of them that are in the sums. */
  terms: f64 = 0;
  taken: f64 = 0;

  constructor(
    private readonly count: i32,
    private readonly parts: i32,
  ) {}

  signed(part: i32): Doubles {
    return this.sums.from(part * this.count);
  }

  add(O: Doubles, real: f64, imaginary: f64): void {
    for (let p = 0; p < this.parts; p++) this.signed(p).addScaled(O, p == 0 ? real : imaginary, this.count);
    this.unsigned.addScaled(O, sqrt(real * real + imaginary * imaginary), this.count);
    this.taken++;
  }

  /** Makes up for the terms that were skipped. */
  scale(): f64 {
    return this.terms / this.taken;
  }

  clear(): void {
    this.sums.clear(this.parts * this.count);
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
  private readonly left: SideSums = new SideSums(this.count, this.sample.parts.length);
  private readonly right: SideSums = new SideSums(this.count, this.sample.parts.length);

  private differentiateAtoms(): void {
    this.O.clear(this.firstOfShadows);
    this.O.set(0, 1);
    this.sample.atoms.addParameterDerivatives(this.O.from(1), 1);
  }

  addShadows(side: i32, shadows: Layer, weights: Doubles, sweep: i32): void {
    const sums = side == 0 ? this.left : this.right;
    const ofShadows = this.O.from(this.firstOfShadows);
    if (this.left.terms == 0) this.differentiateAtoms();
    sums.terms++;
    if (sweep % STRIDE != 0) return;
    ofShadows.clear(this.count - this.firstOfShadows);
    shadows.addParameterDerivatives(ofShadows, 1);
    sums.add(this.O, weights.at(0), weights.at(1));
  }

  record(sample: Sample): void {
    const left = this.left;
    const right = this.right;
    if (sample.hasShadows) {
      this.addProducts(sample.factor / 2, left, right, 1);
      this.addProducts(sample.factor / 2, right, left, 0);
    } else {
      this.differentiateAtoms();
      left.terms++;
      left.add(this.O, 1, 0);
      this.addProducts(sample.factor, left, left, 1);
    }
    left.clear();
    right.clear();
  }

  private addProducts(share: f64, own: SideSums, other: SideSums, otherSide: i32): void {
    const factor = share * own.scale();
    this.unsignedMeans.addScaled(own.unsigned, factor * other.scale() * other.unsigned.at(0), this.count);
    for (let p = 0; p < this.sample.parts.length; p++) {
      const part = this.sample.parts[p];
      this.means.addScaled(own.signed(p), factor * part.side(otherSide).value, this.count);
      this.energies.addScaled(own.signed(p), factor * (otherSide == 0 ? part.onLeft : part.onRight), this.count);
      this.products.addTriangle(own.signed(p), other.signed(p), factor * other.scale(), this.count);
    }
  }
}
