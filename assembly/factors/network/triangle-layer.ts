// Implements the layer that correlates three atoms by the shape of their triangle.
import { Vectors, vectorsFor } from "../../math/memory";
import { Simd } from "../../math/simd";
import { ClosePairs } from "./close-pairs";
import { NetworkLayer, Part } from "./network-layer";
import { PairFunctions, Piece } from "./pair-functions";
import { Signal } from "./signal";

/**
 * The layer adds Σ_{i>j>k} Σ_n g^n(r_ij) g^n(r_ik) g^n(r_jk) to ln ψ, for four functions g^n. Densities and fields see only the
 * lowest two harmonics of the angle between two neighbours, and this supplies the higher ones.
 *
 * It has no outputs, and reads the atoms' own positions. So it needs no tangents: its Laplacian is a sum over the triangles.
 */
@final
export class TriangleLayer extends NetworkLayer {
  private readonly shifts: Signal = this.signal("shifts");
  private readonly functions: PairFunctions = new PairFunctions(this.description);
  private readonly close: ClosePairs = new ClosePairs(this.atoms, this.functions);
  /** The index of the last pair that the arrays can hold stands for all pairs that are not close. Its g stays 0. */
  private readonly distant: i32 = this.close.capacity - 1;
  /** This holds the index of each pair i > j, in lane i × count + j. */
  private readonly indices: Vectors = this.createIndices();
  /** These two hold each pair's g, and (dg/dr)/r. */
  private readonly values: Vectors = Vectors.create(this.close.capacity);
  private readonly slopes: Vectors = Vectors.create(this.close.capacity);
  /** This holds the derivative of ln ψ by each pair's g, which sums the products of the other two sides' g. */
  private readonly adjoints: Vectors = Vectors.create(this.close.capacity);

  private createIndices(): Vectors {
    const indices = Vectors.create(vectorsFor(this.count * this.count));
    for (let lane = 0; lane < this.count * this.count; lane++) indices.setLane<i32>(lane, this.distant);
    return indices;
  }

  readWeights(): void {
    this.functions.readWeights();
  }

  /** Returns the row of `indices` that belongs to a pair's second atom. */
  @inline private rowOfSecond(pair: i32): Vectors {
    return this.indices.fromByte(4 * this.count * this.close.seconds.lane<i32>(pair));
  }

  @inline private setIndex(pair: i32, index: i32): void {
    this.indices.setLane<i32>(
      this.close.firsts.lane<i32>(pair) * this.count + this.close.seconds.lane<i32>(pair),
      index,
    );
  }

  evaluate(): f64 {
    const close = this.close;
    const seconds = close.seconds;
    const values = this.values;
    const adjoints = this.adjoints;
    for (let pair = 0; pair < close.count; pair++) this.setIndex(pair, this.distant);
    close.update(this.shifts);
    let total = f32x4.splat(0);
    // A triangle is found at its pair ij. Its pair ik came earlier among those of i, and its pair jk before all of them.
    for (let ij = 0, firstOfAtom = 0; ij < close.count; ij++) {
      if (close.firsts.lane<i32>(ij) != close.firsts.lane<i32>(firstOfAtom)) firstOfAtom = ij;
      const cubic = close.piece(ij).densities;
      const own = Piece.value(cubic, close.fractions.splat(ij));
      const row = this.rowOfSecond(ij);
      let others = f32x4.splat(0);
      for (let ik = firstOfAtom; ik < ij; ik++) {
        const jk = row.lane<i32>(seconds.lane<i32>(ik));
        others = Simd.mulAdd(values.at(ik), values.at(jk), others);
        adjoints.add(ik, f32x4.mul(own, values.at(jk)));
        adjoints.add(jk, f32x4.mul(own, values.at(ik)));
      }
      values.set(ij, own);
      adjoints.set(ij, others);
      this.slopes.set(ij, f32x4.mul(Piece.slope(cubic, close.fractions.splat(ij)), close.stretches.splat(ij)));
      this.setIndex(ij, ij);
      total = Simd.mulAdd(own, others, total);
    }
    return Simd.sum(total);
  }

  pullBack(part: Part): void {
    const close = this.close;
    for (let pair = 0; part != Part.Phase && pair < close.count; pair++) {
      const slope = Simd.sumInAllLanes(f32x4.mul(this.adjoints.at(pair), this.slopes.at(pair)));
      const bySeparation = f32x4.mul(slope, close.separations.at(pair));
      this.shifts.adjoints.add(close.firsts.lane<i32>(pair), bySeparation);
      this.shifts.adjoints.subtract(close.seconds.lane<i32>(pair), bySeparation);
    }
  }

  /** Returns ∇g · ∇g′ of two sides that meet at an atom, times the third side's g, if both separations start at that atom. */
  @inline private corner(atom: i32, side: i32, otherSide: i32, opposite: i32): f32 {
    const product = Simd.sum(f32x4.mul(this.close.separations.at(side), this.close.separations.at(otherSide)));
    const slopes = f32x4.mul(this.slopes.at(side), this.slopes.at(otherSide));
    return this.atoms.masses.inverseOf(atom) * product * Simd.sum(f32x4.mul(slopes, this.values.at(opposite)));
  }

  laplacian(part: Part): f64 {
    const close = this.close;
    const masses = this.atoms.masses;
    let total: f64 = 0;
    for (let ij = 0, firstOfAtom = 0; part != Part.Phase && ij < close.count; ij++) {
      const i = close.firsts.lane<i32>(ij);
      const j = close.seconds.lane<i32>(ij);
      if (i != close.firsts.lane<i32>(firstOfAtom)) firstOfAtom = ij;
      const d = close.separations.at(ij);
      const squared = Simd.sum(f32x4.mul(d, d));
      const own = close.secondDerivatives(
        ij,
        close.piece(ij).densities,
        this.slopes.at(ij),
        <f32>this.atoms.cell.dimensions,
        squared,
      );
      total += (masses.inverseOf(i) + masses.inverseOf(j)) * Simd.sum(f32x4.mul(own, this.adjoints.at(ij)));
      for (let ik = firstOfAtom; ik < ij; ik++) {
        const k = close.seconds.lane<i32>(ik);
        const jk = this.rowOfSecond(ij).lane<i32>(k);
        // At j one separation starts and the other ends, which turns the sign.
        total += 2 * (this.corner(i, ij, ik, jk) - this.corner(j, ij, jk, ik) + this.corner(k, ik, jk, ij));
      }
    }
    return total;
  }

  addWeightDerivatives(): void {
    const close = this.close;
    for (let pair = 0; pair < close.count; pair++)
      this.functions.addDerivatives(
        close.piece(pair),
        close.fractions.splat(pair),
        this.adjoints.at(pair),
        f32x4.splat(0),
      );
    this.functions.flush();
  }
}
