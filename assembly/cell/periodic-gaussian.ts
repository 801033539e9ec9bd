// A Gaussian summed over the box's images.
import { GRID } from "../host/constants";
import { Simd } from "../math/simd";
import { Cell } from "./cell";
import { Points } from "./points";

/** Images are summed until they fall below e^−NEGLIGIBLE of the nearest. */
const NEGLIGIBLE: f64 = 18;

/**
 * θ(d) = Σ_m exp(−C (d + mL)²) along one axis in each lane, for four minimum images d in grid units. A lane without
 * an axis has θ = 1. The nearest image's factor is kept apart, as its logarithm, so that nothing underflows.
 */
@final
export class PeriodicGaussian {
  /** Left by `differentiate`: θ over the nearest image, θ′/θ in Å⁻¹, and (ln θ)″ in Å⁻². */
  images: v128 = f32x4.splat(0);
  slope: v128 = f32x4.splat(0);
  curvature: v128 = f32x4.splat(0);
  private readonly hasAxis: v128 = f32x4.gt(this.units, f32x4.splat(0));
  /** 2 C L, and C L² */
  private readonly pull: v128 = Simd.scale(this.units, <f32>(2 * this.C * GRID));
  private readonly stiffness: v128 = Simd.scale(f32x4.mul(this.pull, this.units), <f32>GRID / 2);
  private readonly reach: i32 = <i32>ceil(sqrt(NEGLIGIBLE / this.C) / (GRID * this.cell.unit));

  /** `units` is a step of the grid in each lane, in Å. */
  constructor(
    readonly C: f64,
    private readonly cell: Cell,
    private readonly units: v128,
  ) {}

  /** −C d² */
  @inline logNearest(d: v128): v128 {
    return Simd.scale(f32x4.mul(f32x4.mul(d, d), this.stiffness), -1.0 / <f32>GRID / <f32>GRID);
  }

  /** Image m over the nearest, at |d| = distance × L. */
  @inline private image(distance: v128, m: f32): v128 {
    const exponent = f32x4.mul(f32x4.add(distance, f32x4.splat(m / 2)), Simd.scale(this.stiffness, -2 * m));
    return v128.and(Simd.exp(exponent), this.hasAxis);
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
    const pull = this.pull;
    const signs = v128.andnot(f32x4.splat(-0.0), d);
    this.images = sum;
    this.slope = v128.xor(f32x4.mul(f32x4.add(distance, mean), pull), signs);
    const bare = v128.and(f32x4.splat(<f32>(2 * this.C)), this.hasAxis);
    this.curvature = f32x4.sub(f32x4.mul(variance, f32x4.mul(pull, pull)), bare);
  }
}

/** θ(x) θ(y) θ(z), for four separations at once. */
@final
export class GaussianBonds {
  readonly x: PeriodicGaussian = this.along(f32x4.extract_lane(this.cell.units, 0));
  readonly y: PeriodicGaussian = this.along(f32x4.extract_lane(this.cell.units, 1));
  readonly z: PeriodicGaussian = this.along(f32x4.extract_lane(this.cell.units, 2));

  constructor(
    readonly C: f64,
    private readonly cell: Cell,
  ) {}

  private along(unit: f32): PeriodicGaussian {
    return new PeriodicGaussian(this.C, this.cell, f32x4.splat(unit));
  }

  @inline logNearest(x: v128, y: v128, z: v128): v128 {
    return f32x4.add(f32x4.add(this.x.logNearest(x), this.y.logNearest(y)), this.z.logNearest(z));
  }

  /** From point i to the four partners from `first` on; or the logarithm of that. */
  @inline between(points: Points, i: i32, partners: Points, first: i32, asLog: bool): v128 {
    const dxy = i16x8.sub(points.probeXy(i), partners.xy.fromLane(first));
    const x = Points.low(dxy);
    const y = Points.high(dxy);
    const z = Points.low(i16x8.sub(points.probeZw(i), partners.zw.fromLane(first)));
    const images = f32x4.mul(f32x4.mul(this.x.sumImages(x), this.y.sumImages(y)), this.z.sumImages(z));
    const nearest = this.logNearest(x, y, z);
    return asLog ? f32x4.add(nearest, Simd.log(images)) : f32x4.mul(images, Simd.exp(nearest));
  }
}
