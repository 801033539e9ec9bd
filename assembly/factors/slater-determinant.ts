import { Orbitals } from "../cell/orbitals";
import { Proposals } from "../cell/proposals";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Derivatives } from "./derivatives";
import { SpinDeterminants } from "./spin-determinants";

/**
 * SD = det [1, cos k·r_i, sin k·r_i], one per spin: the real plane waves of a closed shell.
 *
 * The last particle of each spin is its anchor. Taking the anchor's row from all others removes it
 * and the constant orbital, so 33 atoms need a matrix of 32 × 32, which fills its vectors.
 */
@final
export class SlaterDeterminant extends SpinDeterminants {
  private readonly orbitals: Orbitals = this.particles.cell.orbitals;
  /** Rows of orbitals less the anchor's: one for each particle's target, and three to spare. */
  private readonly rows: Vectors = Vectors.create((this.particles.count + 3) * this.orbitals.vectors);
  /** The orbitals of the two anchors. */
  private readonly anchors: Vectors = Vectors.create(2 * this.orbitals.vectors);
  /** 2π/L, in Å⁻¹ */
  private readonly unit: f64 = (2 * Math.PI) / this.particles.cell.length;

  protected size(): i32 {
    return this.perSpin - 1;
  }

  @inline private rowOf(i: i32): Vectors {
    return this.rows.from(i * this.orbitals.vectors);
  }

  @inline private anchorOf(i: i32): Vectors {
    return this.anchors.from(i < this.perSpin ? 0 : this.orbitals.vectors);
  }

  @inline private isAnchor(i: i32): bool {
    return i - this.firstOf(i) == this.perSpin - 1;
  }

  private placeAnchor(i: i32): void {
    this.orbitals.evaluateOne(this.particles, i, this.orbitals.zeros, this.anchorOf(i));
  }

  protected presentRow(i: i32): Vectors {
    const spare = this.rowOf(this.count);
    this.orbitals.evaluateOne(this.particles, i, this.anchorOf(i), spare);
    return spare;
  }

  recompute(): void {
    for (let i = this.perSpin - 1; i < this.count; i += this.perSpin) this.placeAnchor(i);
    super.recompute();
  }

  /** Evaluates the orbitals at the targets. A row holds until its anchor moves, which in a sweep is after it. */
  beginSweep(proposals: Proposals): void {
    for (let first = 0; first < this.count; first += this.perSpin) {
      this.orbitals.evaluateSpin(proposals.to, first, this.anchorOf(first), this.rowOf(first));
    }
  }

  /** The same for particle i alone, in a sweep that asks about few. */
  @inline prepare(i: i32, proposals: Proposals): void {
    this.orbitals.evaluateOne(proposals.to, i, this.anchorOf(i), this.rowOf(i));
  }

  @inline logRatio(i: i32, _proposals: Proposals): f32 {
    const inverse = this.inverseOf(i);
    const row = this.rowOf(i);
    if (this.isAnchor(i)) return this.propose(inverse.askForAll().dot(row, this.orbitals.vectors) + 1);
    return this.propose(inverse.rowRatio(i - this.firstOf(i), row));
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

  /** Σ_i ∇_i² SD / SD = −Σ k², wherever the particles are. */
  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const orbitals = this.orbitals;
    const scale = <f32>(weight * this.unit);
    for (let first = 0; first < this.count; first += this.perSpin) {
      const inverse = this.inverseOf(first);
      orbitals.evaluateSpin(this.particles, first, orbitals.zeros, this.rowOf(first));
      for (let i = first; i < first + this.perSpin; i++) {
        const cofactors = this.isAnchor(i) ? inverse.askForAll() : inverse.ask(i - first);
        into.gradient.add(i, Simd.scale(orbitals.gradient(cofactors, this.rowOf(i)), scale));
      }
    }
    into.laplacian -= weight * orbitals.squares * this.unit * this.unit * (this.count / this.perSpin);
    return weight;
  }
}
