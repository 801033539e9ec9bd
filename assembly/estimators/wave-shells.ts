// Sums products of density waves over shells of wave vectors.
import { Waves } from "../geometry/waves";
import { Description } from "../host/description";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";

/** This keeps a running product for each wave vector, and adds those of a shell together when it is flushed. */
@final
export class WaveShells {
  /** Each wave vector has its n in three lanes, and the index of its shell in the fourth. */
  private readonly numbers: Vectors = this.description.array<Vectors>("waves");
  private readonly count: i32 = this.description.get("waves").length / 4;
  readonly waves: Waves = Waves.of(this.numbers, this.count);
  private readonly products: Vectors = Vectors.create(this.waves.vectors);

  constructor(private readonly description: Description) {}

  /** Allocates an array for the result of `Waves.densities`. */
  createDensities(): Vectors {
    return Vectors.create(2 * this.waves.vectors);
  }

  /** Adds Re a* b for each wave vector, from two sets of densities. */
  addProducts(a: Vectors, b: Vectors): void {
    const products = this.products;
    for (let k = 0; k < this.waves.vectors; k++)
      products.add(k, Simd.mulAdd(a.at(2 * k), b.at(2 * k), f32x4.mul(a.at(2 * k + 1), b.at(2 * k + 1))));
  }

  /** Adds Re a* z for each wave vector, from a set of densities and one `Complex` number. */
  addProductsWithNumber(a: Vectors, z: v128): void {
    const real = f32x4.shuffle(z, z, 0, 0, 0, 0);
    const imaginary = f32x4.shuffle(z, z, 1, 1, 1, 1);
    for (let k = 0; k < this.waves.vectors; k++)
      this.products.add(k, Simd.mulAdd(a.at(2 * k), real, f32x4.mul(a.at(2 * k + 1), imaginary)));
  }

  /** Adds each shell's products, times a weight, to its entry of an array, and clears them. */
  flush(into: Doubles, weight: f64): void {
    for (let wave = 0; wave < this.count; wave++)
      into.add(this.numbers.lane<i32>(4 * wave + 3), weight * this.products.lane<f32>(wave));
    this.products.clear(this.waves.vectors);
  }
}
