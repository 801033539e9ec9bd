import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";

/** A function of the atoms, with its gradient by each and the sum of its Laplacians, up to a common factor. */
@final
export class Derivatives {
  value: f64 = 1;
  readonly gradient: Vectors = Vectors.create(this.count);
  laplacian: f64 = 0;
  /** If it is set, a complex factor writes ∇ arg f there. All else takes only the real parts. */
  phaseGradient: Vectors | null = null;
  /** If not, a factor may leave out a dear Laplacian. */
  wantsLaplacian: bool = true;

  constructor(readonly count: i32) {}

  @inline clear(): void {
    this.value = 0;
    this.laplacian = 0;
    this.gradient.clear(this.count);
  }

  /** Adds weight × ∇f/f and weight × ∇²f/f, given ∇_i ln f and Σ_i ∇_i² ln f. */
  @inline addFromLogarithm(gradient: Vectors, laplacian: f64, weight: f64): void {
    const count = this.count;
    const sums = this.gradient;
    let squares = f32x4.splat(0);
    for (let i = 0; i < count; i++) {
      squares = Simd.mulAdd(gradient.at(i), gradient.at(i), squares);
      sums.add(i, Simd.scale(gradient.at(i), <f32>weight));
    }
    this.laplacian += weight * (laplacian + Simd.sum(squares));
  }

  /** Becomes the product with another function. Both are taken over their values. */
  multiply(other: Derivatives): void {
    this.laplacian += other.laplacian + 2 * <f64>this.gradient.dot(other.gradient, this.count);
    for (let i = 0; i < this.count; i++) this.gradient.add(i, other.gradient.at(i));
  }
}
