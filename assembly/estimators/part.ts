import { Derivatives } from "../factors/derivatives";

/**
 * The real part of φ(R) = ∫ Ξ J_s SD dS, or its imaginary part. Since Re a*b = Re a Re b + Im a Im b, whatever is
 * bilinear in the two sides is a sum over the parts, and each is treated as if it were all of φ.
 */
@final
export class Part {
  /** Each side's estimate, up to a common factor; 1 without shadows. Every technique is a way to add terms to these. */
  readonly left: Derivatives = new Derivatives(this.count);
  readonly right: Derivatives = new Derivatives(this.count);
  /** Re H ψ / F with each side's φ, in K per atom. */
  onLeft: f64 = 0;
  onRight: f64 = 0;
  /** What each side's φ adds to ∇²ψ / F. */
  leftLaplacian: f64 = 0;
  rightLaplacian: f64 = 0;

  constructor(private readonly count: i32) {}

  /** The left (0) or the right (1). */
  @inline side(index: i32): Derivatives {
    return index == 0 ? this.left : this.right;
  }

  @inline clear(index: i32): void {
    this.side(index).clear();
    if (index == 0) this.onLeft = 0;
    else this.onRight = 0;
  }

  /** For a side that applies H itself. */
  @inline add(index: i32, value: f64, applied: f64): void {
    this.side(index).value += value;
    if (index == 0) this.onLeft += applied;
    else this.onRight += applied;
  }
}
