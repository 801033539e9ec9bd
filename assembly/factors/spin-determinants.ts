import { GaussJordan } from "../math/gauss-jordan";
import { Inverse } from "../math/inverse";
import { Logarithm } from "../math/logarithm";
import { Vectors } from "../math/memory";
import { Factor } from "./factor";

/** A product of one determinant per spin, whose rows belong to that spin's first particles. A subclass says what a row holds. */
export abstract class SpinDeterminants extends Factor {
  hasNodes: bool = true;
  logAbs: f64 = 0;
  protected readonly count: i32 = this.particles.count;
  protected readonly perSpin: i32 = this.particles.cell.perSpin;
  private readonly work: GaussJordan = GaussJordan.shared(this.size());
  private change: f32 = 0;
  private readonly up: Inverse = new Inverse(this.size());
  private readonly down: Inverse = new Inverse(this.count > this.perSpin ? this.size() : 0);

  /** Of one matrix. */
  protected abstract size(): i32;

  /** Particle i's row as it is now. */
  protected abstract presentRow(i: i32): Vectors;

  /** The first particle with the spin of particle i. */
  @inline protected firstOf(i: i32): i32 {
    return i < this.perSpin ? 0 : this.perSpin;
  }

  @inline protected inverseOf(i: i32): Inverse {
    return i < this.perSpin ? this.up : this.down;
  }

  /** Keeps a proposal's ratio, and returns ln |ratio|. */
  @inline protected propose(ratio: f32): f32 {
    const logRatio = Logarithm.ofAbs(ratio);
    this.ratio = ratio;
    this.change = logRatio;
    return logRatio;
  }

  /** Takes the last proposal, whose particle has already moved. Returns whether the inverse is yet to be updated. */
  @inline protected takeRatio(): bool {
    const ratio = this.ratio;
    // An update by a ratio this far from 1 would cancel most of the inverse's digits.
    if (!(abs(ratio) > 1e-3 && abs(ratio) < 1e3)) {
      this.recompute();
      return false;
    }
    this.sign *= copysign<f32>(1, ratio);
    this.logAbs += this.change;
    return true;
  }

  recompute(): void {
    const work = this.work;
    this.sign = 1;
    this.logAbs = 0;
    for (let first = 0; first < this.count; first += this.perSpin) {
      for (let i = 0; i < work.size; i++) {
        const values = this.presentRow(first + i);
        for (let k = 0; k < work.size; k++) work.row(k).set(i, values.lane<f32>(k));
      }
      work.invert();
      this.inverseOf(first).copy(work);
      this.sign *= work.sign;
      this.logAbs += work.logAbs;
    }
  }

  logValue(): f64 {
    return this.logAbs;
  }
}
