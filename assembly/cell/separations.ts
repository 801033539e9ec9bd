import { GRID } from "../host/constants";
import { Description } from "../host/description";
import { Random } from "../math/random";
import { Simd } from "../math/simd";
import { Cell } from "./cell";
import { Points } from "./points";

/**
 * The density p(d) with which the one-body density matrix's separations are sampled: partly uniform in the box, for
 * small k, and partly a Gaussian, for large k. A separation is on the grid, and p is in units of 1/volume.
 */
@final
export class Separations {
  /** The Gaussian's share, and its variance along an axis, in Å². It is narrow enough to end within the box. */
  readonly share: f64 = this.description.number("share");
  readonly variance: f64 = this.description.number("variance");
  private readonly volume: f64 = this.description.number("volume");

  constructor(
    private readonly description: Description,
    private readonly cell: Cell,
  ) {}

  /** Of its minimum image, in Å². */
  squared(d: v128): f64 {
    const lengths = f32x4.mul(Points.low(d), this.cell.units);
    return Simd.sum(f32x4.mul(lengths, lengths));
  }

  /** A normal density of any variance. */
  gaussian(d: v128, variance: f64): f64 {
    const width = sqrt(2 * Math.PI * variance);
    const room = width * width * (this.cell.dimensions == 3 ? width : 1);
    return (this.volume / room) * Math.exp(-this.squared(d) / (2 * variance));
  }

  density(d: v128): f64 {
    return 1 - this.share + this.share * this.gaussian(d, this.variance);
  }

  draw(random: Random): v128 {
    if (random.uniform() < this.share)
      return Points.nearest(Simd.round(random.normal(Simd.scale(this.cell.perUnit, <f32>sqrt(this.variance)))));
    const x = random.below(GRID);
    const y = random.below(GRID);
    return Points.nearest(v128.and(i32x4(x, y, random.below(GRID), 0), this.cell.axes));
  }
}
