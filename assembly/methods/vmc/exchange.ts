// Implements the paper's permutation move, which exchanges two shadows.
import { Layer } from "../../chain/layer";
import { PeriodicGaussianProduct } from "../../geometry/periodic-gaussian";
import { Vectors, vectorsFor } from "../../math/memory";
import { Simd } from "../../math/simd";
import { Move } from "../../moves/move";
import { Particles } from "../../pairs/particles";

/**
 * A pair of shadows with like spins is chosen with the probability Ξ(P_ij S)/Z(S), and exchanged. Here Ξ is their link,
 * a periodic Gaussian, and Z is its sum over all such pairs. The modulus of no other factor changes, so the move is
 * accepted with the ratio Z(S)/Z(P_ij S).
 */
@final
export class Exchange extends Move {
  /** This counts the pairs of like spins. */
  private readonly pairs: i32 = this.cell.sea.spins.reduce<i32>(
    (sum, spin) => sum + (spin.count * (spin.count - 1)) / 2,
    0,
  );
  private readonly firstDown: i32 = this.cell.sea.firstDown;
  private readonly atoms: Particles = changetype<Layer>(this.description.get("around").built).particles;
  private readonly gaussian: PeriodicGaussianProduct = new PeriodicGaussianProduct(
    this.description.number("C"),
    this.cell,
  );
  /** This holds the logarithm of the spring between each atom and each shadow of its spin. */
  private readonly logSprings: Vectors = Vectors.create(this.cell.count * vectorsFor(this.cell.count));
  /** This holds Ξ(P_ij S) for each pair of like spins, divided by the largest of them. */
  private readonly odds: Vectors = Vectors.create(vectorsFor(this.pairs));
  /** This is the sum of `odds`. */
  private total: f64 = 0;

  private firstOf(i: i32): i32 {
    return i < this.firstDown ? 0 : this.firstDown;
  }

  /** Returns the lane of `logSprings` for an atom and a shadow. */
  @inline private springIndex(atom: i32, shadow: i32): i32 {
    return atom * 4 * vectorsFor(this.cell.count) + shadow - this.firstOf(atom);
  }

  /** Returns ln [Ξ(P_ij S)/Ξ(S)]. */
  @inline private logSpringRatio(i: i32, j: i32): f32 {
    const logSprings = this.logSprings;
    return (
      logSprings.lane<f32>(this.springIndex(i, j)) +
      logSprings.lane<f32>(this.springIndex(j, i)) -
      logSprings.lane<f32>(this.springIndex(i, i)) -
      logSprings.lane<f32>(this.springIndex(j, j))
    );
  }

  /** Fills `odds` and `total`, and returns ln [Z(S)/Ξ(S)]. */
  private weighPairs(): f64 {
    const odds = this.odds;
    let largest: f32 = -f32.MAX_VALUE;
    for (let i = 0, pair = 0; i < this.cell.count; i++) {
      for (let j = this.firstOf(i); j < i; j++, pair++) {
        const logSpringRatio = this.logSpringRatio(i, j);
        odds.setLane<f32>(pair, logSpringRatio);
        if (logSpringRatio > largest) largest = logSpringRatio;
      }
    }
    this.total = 0;
    for (let k = 0; k < vectorsFor(this.pairs); k++) {
      odds.set(
        k,
        v128.and(Simd.exp(f32x4.sub(odds.at(k), f32x4.splat(largest))), Simd.firstLanesMask(this.pairs - 4 * k)),
      );
      this.total += Simd.sum(odds.at(k));
    }
    return largest + Math.log(this.total);
  }

  attempt(countAs: i32): void {
    const cell = this.cell;
    for (let i = 0; i < cell.count; i++) {
      for (let j = this.firstOf(i), end = j + cell.sea.spinOf(i).count; j < end; j += 4) {
        this.logSprings.set(
          this.springIndex(i, j) >> 2,
          this.gaussian.between(this.atoms, i, this.layer.particles, j, true),
        );
      }
    }
    const logBefore = this.weighPairs();
    this.tried.add(0, 1);
    let remaining = this.proposals.random.uniform() * this.total;
    for (let i = 0, pair = 0; i < cell.count; i++) {
      for (let j = this.firstOf(i); j < i; j++, pair++) {
        remaining -= this.odds.lane<f32>(pair);
        if (remaining < 0) return this.decide(i, j, logBefore, countAs);
      }
    }
  }

  /** Accepts or refuses the exchange of shadows i and j. `logBefore` is ln [Z(S)/Ξ(S)]. */
  private decide(i: i32, j: i32, logBefore: f64, countAs: i32): void {
    const logSprings = this.logSprings;
    const logSpringRatio = this.logSpringRatio(i, j);
    for (let atom = this.firstOf(i), end = atom + this.cell.sea.spinOf(i).count; atom < end; atom++) {
      const kept = logSprings.lane<f32>(this.springIndex(atom, i));
      logSprings.setLane<f32>(this.springIndex(atom, i), logSprings.lane<f32>(this.springIndex(atom, j)));
      logSprings.setLane<f32>(this.springIndex(atom, j), kept);
    }
    if (Math.log(this.proposals.random.uniform()) >= logBefore - logSpringRatio - this.weighPairs()) return;
    this.layer.exchange(i, j);
    this.accepted.add(0, countAs);
  }
}
