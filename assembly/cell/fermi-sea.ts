// The spins, and the plane waves that each occupies.
import { GRID } from "../host/constants";
import { Description } from "../host/description";
import { Complex } from "../math/complex";
import { Doubles, Vectors, vectorsFor } from "../math/memory";
import { Simd } from "../math/simd";
import { Orbitals } from "./orbitals";

/** The particles of one spin, which are numbered one after another. */
@final
export class Spin {
  constructor(
    readonly first: i32,
    readonly count: i32,
    readonly orbitals: Orbitals,
  ) {}
}

/** The waves k = 2π (n + θ)/L at a twist θ. The host may write another twist and its waves, and then calls `occupy`. */
@final
export class FermiSea {
  /** Those that have particles: none for bosons. */
  readonly spins: Spin[] = [];
  /** Without a twist the shells are closed, and the orbitals real. */
  readonly isTwisted: bool = this.description.number("isTwisted") != 0;
  /** θ, in turns. */
  readonly twist: Vectors = this.description.array<Vectors>("twist");
  /** Σ k² and |Σ k|² over all particles, in Å⁻². */
  readonly sumOfSquares: Doubles = this.description.array<Doubles>("sumOfSquares");
  readonly squareOfSum: Doubles = this.description.array<Doubles>("squareOfSum");
  /** In a row of orbitals, of either spin. */
  rowVectors: i32 = 1;

  /** `firstDown` is the first particle of the second spin, or else the count of them all. */
  constructor(
    private readonly description: Description,
    public firstDown: i32,
  ) {
    const spins = description.get("spins");
    for (let k = 0; k < spins.length; k++)
      this.rowVectors = max(this.rowVectors, vectorsFor(spins.at(k).get("waves").length / 2));
    for (let k = 0; k < spins.length; k++) {
      const count = <i32>spins.at(k).number("count");
      const waves = spins.at(k).get("waves").length / 4;
      const orbitals = new Orbitals(count, spins.at(k).array<Vectors>("waves"), waves, this.rowVectors);
      this.spins.push(new Spin(k == 0 ? 0 : this.firstDown, count, orbitals));
      if (k == 0) this.firstDown = count;
    }
    this.occupy();
  }

  occupy(): void {
    for (let k = 0; k < this.spins.length; k++) this.spins[k].orbitals.occupy();
  }

  /** exp(2πi θ · shift/L) as a `Complex`, for an unwrapped shift on the grid. */
  twistOver(shift: v128): v128 {
    const angles = i32x4.mul(shift, Simd.round(Simd.scale(this.twist.at(0), <f32>GRID)));
    return Complex.ofAngle(
      i32x4.extract_lane(angles, 0) + i32x4.extract_lane(angles, 1) + i32x4.extract_lane(angles, 2),
    );
  }

  spinOf(i: i32): Spin {
    return this.spins[<i32>(i >= this.firstDown)];
  }
}
