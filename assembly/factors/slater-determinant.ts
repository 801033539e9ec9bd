import { Spin } from "../cell/fermi-sea";
import { Orbitals } from "../cell/orbitals";
import { Proposals } from "../cell/proposals";
import { Complex } from "../math/complex";
import { ComplexInverse } from "../math/complex-inverse";
import { Inverse } from "../math/inverse";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { SingleInversion } from "../math/single-inversion";
import { Derivatives } from "./derivatives";
import { SpinDeterminants } from "./spin-determinants";

/**
 * SD, one determinant per spin: det [1, cos k·r_i, sin k·r_i] for a closed shell, and det [e^{ik·r_i}] at a twist. That is
 * the determinant of the periodic waves, times the common factor exp(2πi θ · Σ r/L).
 *
 * The last particle of each spin is its anchor. Taking the anchor's row from all others removes it
 * and the constant orbital, so 33 atoms need a matrix of 32 × 32, which fills its vectors.
 */
@final
export class SlaterDeterminant<I> extends SpinDeterminants<I> {
  private readonly rowVectors: i32 = this.sea.rowVectors;
  private readonly upOrbitals: Orbitals = this.sea.spins[0].orbitals;
  private readonly downOrbitals: Orbitals = this.sea.spins.at(-1).orbitals;
  /** Rows of orbitals less the anchor's: one for each particle's target, and three to spare. */
  private readonly rows: Vectors = Vectors.create((this.count + 3) * this.rowVectors);
  /** The orbitals of the two anchors. */
  private readonly anchors: Vectors = Vectors.create(2 * this.rowVectors);
  private readonly single: SingleInversion = new SingleInversion(this.count);

  protected sizeOf(spin: Spin): i32 {
    return spin.count - 1;
  }

  @inline private orbitalsOf(i: i32): Orbitals {
    return i < this.firstDown ? this.upOrbitals : this.downOrbitals;
  }

  @inline private rowOf(i: i32): Vectors {
    return this.rows.from(i * this.rowVectors);
  }

  @inline private anchorOf(i: i32): Vectors {
    return this.anchors.from(i < this.firstDown ? 0 : this.rowVectors);
  }

  @inline private isAnchor(i: i32): bool {
    return i + 1 == (i < this.firstDown ? this.firstDown : this.count);
  }

  private placeAnchor(i: i32): void {
    this.orbitalsOf(i).evaluateOne(this.particles, i, this.orbitalsOf(i).zeros, this.anchorOf(i));
  }

  protected presentRow(i: i32): Vectors {
    const spare = this.rowOf(this.count);
    this.orbitalsOf(i).evaluateOne(this.particles, i, this.anchorOf(i), spare);
    return spare;
  }

  recompute(): void {
    this.placeAnchor(this.firstDown - 1);
    this.placeAnchor(this.count - 1);
    super.recompute();
  }

  /** No update follows, so single precision will do. */
  evaluate(): f64 {
    if (this.sea.isTwisted) return super.evaluate();
    this.sign = 1;
    this.logAbs = 0;
    for (let k = 0; k < this.sea.spins.length; k++) {
      const spin = this.sea.spins[k];
      const first = spin.first;
      this.placeAnchor(first + spin.count - 1);
      spin.orbitals.evaluateSpin(this.particles, first, this.anchorOf(first), this.rowOf(first));
      this.single.invert(
        this.rowOf(first),
        this.rowVectors,
        this.sizeOf(spin),
        changetype<Inverse>(this.inverseOf(first)),
      );
      this.sign *= this.single.sign;
      this.logAbs += this.single.logAbs;
    }
    return this.logAbs;
  }

  /** Evaluates the orbitals at the targets. A row holds until its anchor moves, which in a sweep is after it. */
  beginSweep(proposals: Proposals): void {
    for (let k = 0; k < this.sea.spins.length; k++) {
      const first = this.sea.spins[k].first;
      this.orbitalsOf(first).evaluateSpin(proposals.to, first, this.anchorOf(first), this.rowOf(first));
    }
  }

  /** The same for particle i alone, in a sweep that asks about few. */
  @inline prepare(i: i32, proposals: Proposals): void {
    this.orbitalsOf(i).evaluateOne(proposals.to, i, this.anchorOf(i), this.rowOf(i));
  }

  @inline logRatio(i: i32, _proposals: Proposals): f32 {
    const inverse = this.inverseOf(i);
    const row = this.rowOf(i);
    return this.propose(this.isAnchor(i) ? inverse.ratioForAll(row) : inverse.rowRatio(i - this.firstOf(i), row));
  }

  ratioPhase(i: i32, proposals: Proposals): v128 {
    if (!this.sea.isTwisted) return super.ratioPhase(i, proposals);
    const periodic = changetype<ComplexInverse>(this.inverseOf(i)).ratioPhase();
    return Complex.multiply(periodic, this.sea.twistOver(i32x4.sub(proposals.to.at(i), this.particles.at(i))));
  }

  @inline accept(i: i32, _proposals: Proposals): void {
    if (!this.takeRatio()) return;
    if (this.isAnchor(i)) {
      this.inverseOf(i).update(this.rowOf(i), this.ratio);
      this.placeAnchor(i);
    } else {
      this.inverseOf(i).replaceRow(i - this.firstOf(i), this.rowOf(i), this.ratio);
    }
  }

  exchange(i: i32, j: i32): void {
    if (this.isAnchor(i) || this.isAnchor(j)) return this.recompute();
    this.inverseOf(i).swapRows(i - this.firstOf(i), j - this.firstOf(i));
    this.sign = -this.sign;
  }

  /** The common factor is taken over the atoms', so that only unwrapped differences meet the twist. */
  phase(): v128 {
    if (!this.sea.isTwisted) return super.phase();
    let phase = Simd.scale(this.sea.twistOver(this.particles.shiftFrom(this.atoms)), this.sign);
    for (let k = 0; k < this.sea.spins.length; k++)
      phase = Complex.multiply(phase, changetype<ComplexInverse>(this.inverseOf(this.sea.spins[k].first)).phase);
    return phase;
  }

  /** Σ_i ∇_i² SD / SD = −Σ k², wherever the particles are. */
  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const units = this.particles.cell.waveUnits;
    const scale = Simd.scale(units, <f32>weight);
    const phaseGradient = into.phaseGradient;
    for (let k = 0; k < this.sea.spins.length; k++) {
      const first = this.sea.spins[k].first;
      const end = first + this.sea.spins[k].count;
      const orbitals = this.orbitalsOf(first);
      const inverse = this.inverseOf(first);
      orbitals.evaluateSpin(this.particles, first, orbitals.zeros, this.rowOf(first));
      for (let i = first; i < end; i++) {
        const cofactors = i == end - 1 ? inverse.askForAll() : inverse.ask(i - first);
        into.gradient.add(i, f32x4.mul(orbitals.gradient(cofactors, this.rowOf(i)), scale));
        if (!phaseGradient) continue;
        for (let v = 0; v < orbitals.vectors; v++) cofactors.set(v, Complex.timesI(cofactors.at(v)));
        const slope = f32x4.add(orbitals.gradient(cofactors, this.rowOf(i)), this.sea.twist.at(0));
        phaseGradient.set(i, f32x4.mul(slope, units));
      }
    }
    into.laplacian -= weight * this.sea.sumOfSquares.at(0);
    return weight;
  }
}
