// Samples the separations at which the one-body density matrix is estimated.
import { GRID } from "../host/constants";
import { Description } from "../host/description";
import { Random } from "../math/random";
import { Simd } from "../math/simd";
import { Cell } from "./cell";
import { Points } from "./points";

/**
 * The density p(d) is a mixture of a uniform one in the box, which serves small k, and a Gaussian, which serves large
 * k. Separations are in grid steps, and densities are in units of 1/volume.
 */
@final
export class SeparationDensity {
  /** This is the Gaussian's share of the mixture. */
  readonly share: f64 = this.description.number("share");
  /**
   * This is the Gaussian's variance along an axis, in Å². It is small enough for the Gaussian to end within the box.
   */
  readonly variance: f64 = this.description.number("variance");
  private readonly volume: f64 = this.description.number("volume");

  constructor(
    private readonly description: Description,
    private readonly cell: Cell,
  ) {}

  /** Returns the squared length of a separation's minimum image, in Å². */
  squared(d: v128): f64 {
    const lengths = f32x4.mul(Points.lowAsFloats(d), this.cell.gridSteps);
    return Simd.sum(f32x4.mul(lengths, lengths));
  }

  /** Returns the normal density at d, for a variance along each axis in Å². */
  gaussian(d: v128, variance: f64): f64 {
    const width = sqrt(2 * Math.PI * variance);
    const normalization = width * width * (this.cell.dimensions == 3 ? width : 1);
    return (this.volume / normalization) * Math.exp(-this.squared(d) / (2 * variance));
  }

  /** Returns p(d). */
  density(d: v128): f64 {
    return 1 - this.share + this.share * this.gaussian(d, this.variance);
  }

  /** Draws a minimum image from p(d). */
  draw(random: Random): v128 {
    if (random.uniform() < this.share)
      return Points.minimumImage(
        Simd.round(random.normal(Simd.scale(this.cell.stepsPerAngstrom, <f32>sqrt(this.variance)))),
      );
    const x = random.below(GRID);
    const y = random.below(GRID);
    return Points.minimumImage(v128.and(i32x4(x, y, random.below(GRID), 0), this.cell.axisMask));
  }
}
