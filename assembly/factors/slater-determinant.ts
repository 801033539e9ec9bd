import { Vectors } from "../math/memory";
import { Orbitals } from "../math/orbitals";
import { Points } from "../math/points";
import { Simd } from "../math/simd";
import { Box } from "../state/box";
import { SpinDeterminants } from "./spin-determinants";

/**
 * SD = det [1, cos k·r_i, sin k·r_i], one per spin: the real plane waves of a closed shell.
 *
 * The last particle of each spin is its anchor. Taking the anchor's row from all others removes it
 * and the constant orbital, so 33 atoms need a matrix of 32 × 32, which fills its vectors.
 */
@final
export class SlaterDeterminant extends SpinDeterminants {
  private readonly points: Points;
  private readonly orbitals: Orbitals;
  /** Rows of orbitals less the anchor's: one for each particle's proposed place, and three to spare. */
  private readonly rows: Vectors;
  /** The orbitals of the two anchors. */
  private readonly anchors: Vectors;
  /** 2π/L, in Å⁻¹ */
  private readonly unit: f64;

  constructor(box: Box, points: Points) {
    super(box.count, box.perSpin, box.workspace(box.perSpin - 1));
    this.points = points;
    this.orbitals = box.orbitals;
    this.rows = Vectors.create((box.count + 3) * box.orbitals.vectors);
    this.anchors = Vectors.create(2 * box.orbitals.vectors);
    this.unit = (2 * Math.PI) / box.length;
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
    this.orbitals.evaluateOne(this.points, i, this.orbitals.zeros, this.anchorOf(i));
  }

  protected presentRow(i: i32): Vectors {
    const spare = this.rowOf(this.count);
    this.orbitals.evaluateOne(this.points, i, this.anchorOf(i), spare);
    return spare;
  }

  recompute(): void {
    for (let i = this.perSpin - 1; i < this.count; i += this.perSpin) this.placeAnchor(i);
    super.recompute();
  }

  /** Evaluates the orbitals at particle i's target. They hold until its anchor moves, which in a sweep is after it. */
  @inline prepare(targets: Points, i: i32): void {
    this.orbitals.evaluateOne(targets, i, this.anchorOf(i), this.rowOf(i));
  }

  prepareAll(targets: Points): void {
    for (let first = 0; first < this.count; first += this.perSpin) {
      this.orbitals.evaluateSpin(targets, first, this.anchorOf(first), this.rowOf(first));
    }
  }

  /** ln |ratio| for moving particle i to its prepared target. */
  @inline logRatio(i: i32): f32 {
    const inverse = this.inverseOf(i);
    const row = this.rowOf(i);
    if (this.isAnchor(i)) return this.propose(inverse.askForAll().dot(row, this.orbitals.vectors) + 1);
    return this.propose(inverse.rowRatio(i - this.firstOf(i), row));
  }

  @inline accept(i: i32): void {
    if (!this.takeRatio()) return;
    if (this.isAnchor(i)) {
      this.inverseOf(i).update(this.rowOf(i), this.ratio);
      this.placeAnchor(i);
    } else {
      this.inverseOf(i).replaceRow(i - this.firstOf(i), this.rowOf(i), this.ratio);
    }
  }

  /** Follows an exchange of two like-spin particles. */
  exchange(i: i32, j: i32): void {
    if (this.isAnchor(i) || this.isAnchor(j)) return this.recompute();
    this.inverseOf(i).swapRows(i - this.firstOf(i), j - this.firstOf(i));
    this.sign = -this.sign;
  }

  /** ∇_i ln |SD| for every particle, in Å⁻¹. It overwrites the prepared rows. */
  gradient(into: Vectors): void {
    const orbitals = this.orbitals;
    for (let first = 0; first < this.count; first += this.perSpin) {
      const inverse = this.inverseOf(first);
      orbitals.evaluateSpin(this.points, first, orbitals.zeros, this.rowOf(first));
      for (let i = first; i < first + this.perSpin; i++) {
        const cofactors = this.isAnchor(i) ? inverse.askForAll() : inverse.ask(i - first);
        into.set(i, Simd.scale(orbitals.gradient(cofactors, this.rowOf(i)), <f32>this.unit));
      }
    }
  }

  /** Σ_i ∇_i² SD / SD = −Σ k², wherever the particles are. */
  laplacian(): f64 {
    return -this.orbitals.squares * this.unit * this.unit * (this.count / this.perSpin);
  }
}
