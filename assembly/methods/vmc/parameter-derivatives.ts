// Accumulates the sums from which the optimiser computes the energy's gradient by the parameters.
import { Layer } from "../../chain/layer";
import { LEFT, RIGHT } from "../../estimators/complex-part";
import { Estimator } from "../../estimators/estimator";
import { Sample } from "../../estimators/sample";
import { Doubles } from "../../math/memory";

/** Within a group, the shadows are differentiated once in this many sweeps, since that costs as much as two sweeps. */
const STRIDE = 4;

/** This holds one side's sums of O over a group, weighted by each part of its terms and by their moduli. */
@final
class SideSums {
  private readonly sums: Doubles = Doubles.create(this.parts * this.count);
  /** These sums are weighted by the terms' moduli. */
  readonly unsigned: Doubles = Doubles.create(this.count);
  /** This counts all terms of the group. */
  terms: f64 = 0;
  /** This counts the terms that are in the sums. */
  summedTerms: f64 = 0;

  constructor(
    private readonly count: i32,
    private readonly parts: i32,
  ) {}

  /** Returns the sums that are weighted by the real (0) or the imaginary (1) part of the terms. */
  signed(part: i32): Doubles {
    return this.sums.from(part * this.count);
  }

  add(O: Doubles, real: f64, imaginary: f64): void {
    for (let p = 0; p < this.parts; p++) this.signed(p).addScaled(O, p == 0 ? real : imaginary, this.count);
    this.unsigned.addScaled(O, sqrt(real * real + imaginary * imaginary), this.count);
    this.summedTerms++;
  }

  /** Returns the factor that makes up for the terms that were skipped. */
  scale(): f64 {
    return this.terms / this.summedTerms;
  }

  clear(): void {
    this.sums.clear(this.parts * this.count);
    this.unsigned.clear(this.count);
    this.terms = this.summedTerms = 0;
  }
}

/**
 * With O_p = ∂ ln |Γ|/∂p, this sums w O_p, |w| O_p, w O_p E and the lower triangle of w O_p O_q. The two factors of a
 * product always come from different sides. O_0 is 1, which gives each sum its norm. The atoms' parameters come next,
 * and the shadows' last.
 */
@final
export class ParameterDerivatives extends Estimator {
  observesShadows: bool = true;
  private readonly means: Doubles = this.description.column("O");
  private readonly unsignedMeans: Doubles = this.description.column("O.Unsigned");
  private readonly energies: Doubles = this.description.column("O.E");
  private readonly products: Doubles = this.description.column("O.O");
  private readonly count: i32 = this.description.get("columns").get("O").length;
  private readonly firstOfShadows: i32 = 1 + this.sample.atoms.parameterCount();
  /** This holds O_p at the atoms' present positions and the last set of shadows. */
  private readonly O: Doubles = Doubles.create(this.count);
  private readonly left: SideSums = new SideSums(this.count, this.sample.parts.length);
  private readonly right: SideSums = new SideSums(this.count, this.sample.parts.length);

  private differentiateAtoms(): void {
    this.O.clear(this.firstOfShadows);
    this.O.set(0, 1);
    this.sample.atoms.addParameterDerivatives(this.O.from(1), 1);
  }

  addShadows(side: i32, shadows: Layer, weights: Doubles, sweep: i32): void {
    const sums = side == LEFT ? this.left : this.right;
    const shadowDerivatives = this.O.from(this.firstOfShadows);
    if (this.left.terms == 0) this.differentiateAtoms();
    sums.terms++;
    if (sweep % STRIDE != 0) return;
    shadowDerivatives.clear(this.count - this.firstOfShadows);
    shadows.addParameterDerivatives(shadowDerivatives, 1);
    sums.add(this.O, weights.at(0), weights.at(1));
  }

  record(sample: Sample): void {
    const left = this.left;
    const right = this.right;
    if (sample.hasSides) {
      this.addProducts(sample.scale / 2, left, right, RIGHT);
      this.addProducts(sample.scale / 2, right, left, LEFT);
    } else {
      this.differentiateAtoms();
      left.terms++;
      left.add(this.O, 1, 0);
      this.addProducts(sample.scale, left, left, RIGHT);
    }
    left.clear();
    right.clear();
  }

  /** Adds the products of one side's sums of O with the other side's φ, energy and sums of O. */
  private addProducts(share: f64, own: SideSums, other: SideSums, otherSide: i32): void {
    const factor = share * own.scale();
    this.unsignedMeans.addScaled(own.unsigned, factor * other.scale() * other.unsigned.at(0), this.count);
    for (let p = 0; p < this.sample.parts.length; p++) {
      const part = this.sample.parts[p];
      this.means.addScaled(own.signed(p), factor * part.side(otherSide).value, this.count);
      this.energies.addScaled(
        own.signed(p),
        factor * (otherSide == LEFT ? part.hamiltonianOnLeft : part.hamiltonianOnRight),
        this.count,
      );
      this.products.addTriangle(own.signed(p), other.signed(p), factor * other.scale(), this.count);
    }
  }
}
