import { Cell } from "../cell/cell";
import { Description } from "../host/description";
import { GaussJordan } from "../math/gauss-jordan";
import { Inverse } from "../math/inverse";
import { Logarithm } from "../math/logarithm";
import { Vectors } from "../math/memory";
import { Factor } from "./factor";

/** A product of one determinant per spin, whose rows belong to that spin's first particles. A subclass says what a row holds. */
export abstract class SpinDeterminants extends Factor {
  logAbs: f64 = 0;
  protected readonly count: i32;
  protected readonly perSpin: i32;
  private readonly work: GaussJordan;
  private change: f32 = 0;
  private readonly up: Inverse;
  private readonly down: Inverse;

  constructor(description: Description, cell: Cell, size: i32) {
    super(description);
    this.hasNodes = true;
    this.count = cell.count;
    this.perSpin = cell.perSpin;
    this.up = new Inverse(size);
    this.down = new Inverse(cell.count > cell.perSpin ? size : 0);
    this.work = GaussJordan.shared(size);
  }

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
