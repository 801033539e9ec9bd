import { FermiSea, Spin } from "../cell/fermi-sea";
import { GaussJordan } from "../math/gauss-jordan";
import { Logarithm } from "../math/logarithm";
import { Vectors } from "../math/memory";
import { Factor } from "./factor";

/**
 * A product of one determinant per spin, whose rows belong to that spin's first particles. A subclass says what a row
 * holds. `I` is `Inverse`, or at a twist `ComplexInverse`.
 */
export abstract class SpinDeterminants<I> extends Factor {
  hasNodes: bool = true;
  logAbs: f64 = 0;
  protected readonly count: i32 = this.particles.count;
  protected readonly sea: FermiSea = this.particles.cell.sea;
  protected readonly firstDown: i32 = this.sea.firstDown;
  private change: f32 = 0;
  private readonly up: I = this.createInverse(this.sizeOf(this.sea.spins[0]));
  private readonly down: I = this.createInverse(this.sea.spins.length > 1 ? this.sizeOf(this.sea.spins[1]) : 0);

  /** Of a spin's matrix. */
  protected abstract sizeOf(spin: Spin): i32;

  private createInverse(size: i32): I {
    // Only set-up may allocate the room for inverting it.
    GaussJordan.shared(size, this.sea.isTwisted);
    return instantiate<I>(size);
  }

  /** Particle i's row as it is now. */
  protected abstract presentRow(i: i32): Vectors;

  /** The first particle with the spin of particle i. */
  @inline protected firstOf(i: i32): i32 {
    return i < this.firstDown ? 0 : this.firstDown;
  }

  @inline protected inverseOf(i: i32): I {
    return i < this.firstDown ? this.up : this.down;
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
    this.sign = 1;
    this.logAbs = 0;
    for (let k = 0; k < this.sea.spins.length; k++) {
      const first = this.sea.spins[k].first;
      const work = GaussJordan.shared(this.sizeOf(this.sea.spins[k]), this.sea.isTwisted);
      for (let i = 0; i < work.size; i++) work.setColumn(i, this.presentRow(first + i));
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
