import { Particles } from "../cell/particles";
import { GaussianBonds } from "../cell/periodic-gaussian";
import { Layer } from "../chain/layer";
import { Vectors, vectorsFor } from "../math/memory";
import { Simd } from "../math/simd";
import { Move } from "./move";

/**
 * The permutation move. Two like-spin shadows are chosen with probability Ξ(P_ij S) / Z(S) and exchanged,
 * where Ξ is their link, a periodic Gaussian. The modulus of no other factor changes, so the move is accepted with
 * Z(S) / Z(P_ij S).
 */
@final
export class Exchange extends Move {
  private readonly pairs: i32 = this.cell.sea.spins.reduce<i32>(
    (sum, spin) => sum + (spin.count * (spin.count - 1)) / 2,
    0,
  );
  private readonly firstDown: i32 = this.cell.sea.firstDown;
  private readonly atoms: Particles = changetype<Layer>(this.description.get("around").built).particles;
  private readonly gaussian: GaussianBonds = new GaussianBonds(this.description.number("C"), this.cell);
  /** ln of the spring between each atom and each shadow of its spin. */
  private readonly bonds: Vectors = Vectors.create(this.cell.count * vectorsFor(this.cell.count));
  /** A lane per like-spin pair: Ξ(P_ij S) / Ξ(S), over the largest of them. */
  private readonly odds: Vectors = Vectors.create(vectorsFor(this.pairs));
  private total: f64 = 0;

  private firstOf(i: i32): i32 {
    return i < this.firstDown ? 0 : this.firstDown;
  }

  @inline private bond(atom: i32, shadow: i32): i32 {
    return atom * 4 * vectorsFor(this.cell.count) + shadow - this.firstOf(atom);
  }

  /** ln Ξ(P_ij S) / Ξ(S) */
  @inline private logGain(i: i32, j: i32): f32 {
    const bonds = this.bonds;
    return (
      bonds.lane<f32>(this.bond(i, j)) +
      bonds.lane<f32>(this.bond(j, i)) -
      bonds.lane<f32>(this.bond(i, i)) -
      bonds.lane<f32>(this.bond(j, j))
    );
  }

  /** Fills `odds` and `total`, and returns ln Z(S) / Ξ(S). */
  private weighPairs(): f64 {
    const odds = this.odds;
    let largest: f32 = -f32.MAX_VALUE;
    for (let i = 0, pair = 0; i < this.cell.count; i++) {
      for (let j = this.firstOf(i); j < i; j++, pair++) {
        const logGain = this.logGain(i, j);
        odds.setLane<f32>(pair, logGain);
        if (logGain > largest) largest = logGain;
      }
    }
    this.total = 0;
    for (let k = 0; k < vectorsFor(this.pairs); k++) {
      odds.set(k, v128.and(Simd.exp(f32x4.sub(odds.at(k), f32x4.splat(largest))), Simd.firstLanes(this.pairs - 4 * k)));
      this.total += Simd.sum(odds.at(k));
    }
    return largest + Math.log(this.total);
  }

  attempt(credit: i32): void {
    const cell = this.cell;
    for (let i = 0; i < cell.count; i++) {
      for (let j = this.firstOf(i), end = j + cell.sea.spinOf(i).count; j < end; j += 4) {
        this.bonds.set(this.bond(i, j) >> 2, this.gaussian.between(this.atoms, i, this.layer.particles, j, true));
      }
    }
    const logBefore = this.weighPairs();
    this.tried.add(0, 1);
    let left = this.proposals.random.uniform() * this.total;
    for (let i = 0, pair = 0; i < cell.count; i++) {
      for (let j = this.firstOf(i); j < i; j++, pair++) {
        left -= this.odds.lane<f32>(pair);
        if (left < 0) return this.decide(i, j, logBefore, credit);
      }
    }
  }

  private decide(i: i32, j: i32, logBefore: f64, credit: i32): void {
    const bonds = this.bonds;
    const logGain = this.logGain(i, j);
    for (let atom = this.firstOf(i), end = atom + this.cell.sea.spinOf(i).count; atom < end; atom++) {
      const kept = bonds.lane<f32>(this.bond(atom, i));
      bonds.setLane<f32>(this.bond(atom, i), bonds.lane<f32>(this.bond(atom, j)));
      bonds.setLane<f32>(this.bond(atom, j), kept);
    }
    if (Math.log(this.proposals.random.uniform()) >= logBefore - logGain - this.weighPairs()) return;
    this.layer.exchange(i, j);
    this.accepted.add(0, credit);
  }
}
