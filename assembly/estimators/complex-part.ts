// Holds the real or the imaginary part of both sides' estimates of φ.
import { Derivatives } from "../factors/derivatives";
import { Masses } from "../geometry/masses";

/** These indices name the two sides of ⟨ψ|H|ψ⟩, the bra and the ket. */
export const LEFT = 0;
export const RIGHT = 1;

/**
 * Since Re a*b = Re a Re b + Im a Im b, whatever is bilinear in the two sides is a sum over the real and the imaginary
 * part. So each part is treated as if it were all of φ.
 */
@final
export class ComplexPart {
  /** `left` and `right` hold each side's estimate of φ, up to a common factor. They stay 1 if there are no sides. */
  readonly left: Derivatives = new Derivatives(this.masses);
  readonly right: Derivatives = new Derivatives(this.masses);
  /** These two are Re Hψ/F with each side's φ, in K per atom. */
  hamiltonianOnLeft: f64 = 0;
  hamiltonianOnRight: f64 = 0;
  /** These two are what the derivatives of each side's φ add to ∇²ψ/F, in Å⁻². */
  leftLaplacian: f64 = 0;
  rightLaplacian: f64 = 0;

  constructor(private readonly masses: Masses) {}

  /** Returns the estimate of the `LEFT` or the `RIGHT` side. */
  @inline side(index: i32): Derivatives {
    return index == LEFT ? this.left : this.right;
  }

  /** Empties one side's sums before a new sample. */
  @inline clear(index: i32): void {
    this.side(index).clear();
    if (index == LEFT) this.hamiltonianOnLeft = 0;
    else this.hamiltonianOnRight = 0;
  }

  /** Stores one side's Hψ/F, and the contribution of its φ to ∇²ψ/F. */
  @inline setApplied(index: i32, applied: f64, laplacian: f64): void {
    if (index == LEFT) {
      this.hamiltonianOnLeft = applied;
      this.leftLaplacian = laplacian;
    } else {
      this.hamiltonianOnRight = applied;
      this.rightLaplacian = laplacian;
    }
  }

  /** Adds a term to one side's φ and to its Hψ/F. It serves a side that applies the Hamiltonian itself. */
  @inline add(index: i32, value: f64, applied: f64): void {
    this.side(index).value += value;
    if (index == LEFT) this.hamiltonianOnLeft += applied;
    else this.hamiltonianOnRight += applied;
  }
}
