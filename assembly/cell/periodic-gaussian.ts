// A Gaussian summed over the box's images.
import { GRID } from "../host/constants";
import { Simd } from "../math/simd";
import { Points } from "./points";

/** Images are summed until they fall below e^−NEGLIGIBLE of the nearest. */
const NEGLIGIBLE: f64 = 18;

/**
 * θ(d) = Σ_m exp(−C (d + mL)²) along one axis, for four minimum images d in grid units.
 * The nearest image's factor is kept apart, as its logarithm, so that nothing underflows.
 */
@final
export class PeriodicGaussian {
  /** Left by `differentiate`: θ over the nearest image, θ′/θ in Å⁻¹, and (ln θ)″ in Å⁻². */
  images: v128 = f32x4.splat(0);
  slope: v128 = f32x4.splat(0);
  curvature: v128 = f32x4.splat(0);
  /** C L² */
  private readonly stiffness: f32 = <f32>(this.C * this.length * this.length);
  private readonly reach: i32 = <i32>ceil(sqrt(NEGLIGIBLE / this.C) / this.length);

  constructor(
    readonly C: f64,
    private readonly length: f64,
  ) {}

  /** −C d², from d² in grid units. */
  @inline logNearest(squared: v128): v128 {
    return Simd.scale(squared, -this.stiffness / <f32>GRID / <f32>GRID);
  }

  /** Image m over the nearest, at |d| = distance × L. */
  @inline private image(distance: v128, m: f32): v128 {
    return Simd.exp(Simd.scale(f32x4.add(distance, f32x4.splat(m / 2)), -2 * m * this.stiffness));
  }

  /** θ over its nearest image. */
  @inline sumImages(d: v128): v128 {
    const distance = Simd.scale(f32x4.abs(d), 1.0 / <f32>GRID);
    let sum = f32x4.splat(1);
    for (let m = -this.reach; m < this.reach; m++) {
      if (m != 0) sum = f32x4.add(sum, this.image(distance, <f32>m));
    }
    return sum;
  }

  /** θ(x) θ(y) θ(z) from point i to the four partners from `first` on, or its logarithm. */
  @inline between(points: Points, i: i32, partners: Points, first: i32, asLog: bool): v128 {
    const dxy = i16x8.sub(points.probeXy(i), partners.xy.fromLane(first));
    const x = Points.low(dxy);
    const y = Points.high(dxy);
    const z = Points.low(i16x8.sub(points.probeZw(i), partners.zw.fromLane(first)));
    const images = f32x4.mul(f32x4.mul(this.sumImages(x), this.sumImages(y)), this.sumImages(z));
    const nearest = this.logNearest(Simd.norm(x, y, z));
    return asLog ? f32x4.add(nearest, Simd.log(images)) : f32x4.mul(images, Simd.exp(nearest));
  }

  differentiate(d: v128): void {
    const distance = Simd.scale(f32x4.abs(d), 1.0 / <f32>GRID);
    let sum = f32x4.splat(1);
    let first = f32x4.splat(0);
    let second = first;
    for (let m = -this.reach; m < this.reach; m++) {
      if (m == 0) continue;
      const image = this.image(distance, <f32>m);
      sum = f32x4.add(sum, image);
      first = f32x4.add(first, Simd.scale(image, <f32>m));
      second = f32x4.add(second, Simd.scale(image, <f32>(m * m)));
    }
    const mean = f32x4.div(first, sum);
    const variance = f32x4.sub(f32x4.div(second, sum), f32x4.mul(mean, mean));
    const pull = (this.stiffness * 2) / <f32>this.length;
    const signs = v128.and(d, f32x4.splat(-0.0));
    this.images = sum;
    this.slope = v128.xor(Simd.scale(f32x4.add(distance, mean), -pull), signs);
    this.curvature = f32x4.sub(Simd.scale(variance, pull * pull), f32x4.splat(pull / <f32>this.length));
  }
}
