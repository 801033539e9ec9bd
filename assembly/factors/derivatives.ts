// Accumulates a function of the atoms together with its gradient and its Laplacian.
import { Masses } from "../geometry/masses";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";

/** The value, the gradient and the Laplacian may all be scaled by one common factor. */
@final
export class Derivatives {
  readonly count: i32 = this.masses.count;
  value: f64 = 1;
  /** This holds the gradient by each atom, in Å⁻¹. */
  readonly gradient: Vectors = Vectors.create(this.count);
  /** This is Σ_i w_i ∇_i², in Å⁻², where w_i are the inverse masses in `masses`. */
  laplacian: f64 = 0;
  /** If this array exists, a complex factor writes ∇ arg f into it. The fields above hold only real parts. */
  phaseGradient: Vectors | null = null;
  /** A complex factor writes Im ∇²f/f here. It is 0 for a determinant of plane waves at the atoms' own positions. */
  imaginaryLaplacian: f64 = 0;
  /** If this array exists, a factor K × determinant writes ∇ ln K into it, and Σ_i w_i ∇_i² ln K into the next field. */
  nodelessGradient: Vectors | null = null;
  nodelessLaplacian: f64 = 0;
  /** If this is false, a factor may skip an expensive Laplacian. */
  wantsLaplacian: bool = true;

  constructor(readonly masses: Masses) {}

  @inline clear(): void {
    this.value = 0;
    this.laplacian = 0;
    this.gradient.clear(this.count);
  }

  /** Adds weight × ∇f/f and weight × ∇²f/f, given ∇_i ln f and Σ_i w_i ∇_i² ln f. */
  @inline addFromLogarithm(gradient: Vectors, laplacian: f64, weight: f64): void {
    const count = this.count;
    const masses = this.masses;
    const sums = this.gradient;
    let squares = f32x4.splat(0);
    for (let i = 0; i < count; i++) {
      squares = Simd.mulAdd(masses.weigh(i, gradient.at(i)), gradient.at(i), squares);
      sums.add(i, Simd.scale(gradient.at(i), <f32>weight));
    }
    this.laplacian += weight * (laplacian + Simd.sum(squares));
  }

  /** Applies the product rule with another function. Both must hold their derivatives divided by their values. */
  multiply(other: Derivatives): void {
    this.laplacian += other.laplacian + 2 * <f64>this.masses.dot(this.gradient, other.gradient);
    for (let i = 0; i < this.count; i++) this.gradient.add(i, other.gradient.at(i));
  }
}
