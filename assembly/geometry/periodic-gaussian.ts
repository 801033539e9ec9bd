// Sums a Gaussian over the box's periodic images.
import { GRID } from "../host/constants";
import { Simd } from "../math/simd";
import { Cell } from "./cell";
import { Points } from "./points";

/** Images are summed until they fall below e^−NEGLIGIBLE of the nearest. */
const NEGLIGIBLE: f64 = 18;

/**
 * This computes θ(d) = Σ_m exp(−C (d + mL)²) in each lane, for minimum images d in grid steps. A lane without an axis
 * has θ = 1. The nearest image's term is factored out and kept as its logarithm, so that nothing underflows.
 */
@final
export class PeriodicGaussian {
  /** After `differentiate`, this is θ divided by the nearest image's term. */
  images: v128 = f32x4.splat(0);
  /** After `differentiate`, this is θ′/θ, in Å⁻¹. */
  slope: v128 = f32x4.splat(0);
  /** After `differentiate`, this is (ln θ)″, in Å⁻². */
  curvature: v128 = f32x4.splat(0);
  private readonly hasAxis: v128 = f32x4.gt(this.gridSteps, f32x4.splat(0));
  /** This is 2 C L, in Å⁻¹. */
  private readonly slopeScale: v128 = Simd.scale(this.gridSteps, <f32>(2 * this.C * GRID));
  /** This is C L². */
  private readonly stiffness: v128 = Simd.scale(f32x4.mul(this.slopeScale, this.gridSteps), <f32>GRID / 2);
  /** The sum runs over −imageRange ≤ m < imageRange. */
  private readonly imageRange: i32 = <i32>ceil(sqrt(NEGLIGIBLE / this.C) / (GRID * this.cell.gridStep));

  /** C is in Å⁻², and `gridSteps` is each lane's step of the grid, in Å. */
  constructor(
    readonly C: f64,
    private readonly cell: Cell,
    private readonly gridSteps: v128,
  ) {}

  /** Returns −C d², the logarithm of the nearest image's term. */
  @inline logNearest(d: v128): v128 {
    return Simd.scale(f32x4.mul(f32x4.mul(d, d), this.stiffness), -1.0 / <f32>GRID / <f32>GRID);
  }

  /** Returns the term of image m divided by the nearest image's, at |d| = distance × L. */
  @inline private image(distance: v128, m: f32): v128 {
    const exponent = f32x4.mul(f32x4.add(distance, f32x4.splat(m / 2)), Simd.scale(this.stiffness, -2 * m));
    return v128.and(Simd.exp(exponent), this.hasAxis);
  }

  /** Returns θ divided by the nearest image's term. */
  @inline sumImages(d: v128): v128 {
    const distance = Simd.scale(f32x4.abs(d), 1.0 / <f32>GRID);
    let sum = f32x4.splat(1);
    for (let m = -this.imageRange; m < this.imageRange; m++) {
      if (m != 0) sum = f32x4.add(sum, this.image(distance, <f32>m));
    }
    return sum;
  }

  /** Sets `images`, `slope` and `curvature`. */
  differentiate(d: v128): void {
    const distance = Simd.scale(f32x4.abs(d), 1.0 / <f32>GRID);
    let sum = f32x4.splat(1);
    let first = f32x4.splat(0);
    let second = first;
    for (let m = -this.imageRange; m < this.imageRange; m++) {
      if (m == 0) continue;
      const image = this.image(distance, <f32>m);
      sum = f32x4.add(sum, image);
      first = f32x4.add(first, Simd.scale(image, <f32>m));
      second = f32x4.add(second, Simd.scale(image, <f32>(m * m)));
    }
    const mean = f32x4.div(first, sum);
    const variance = f32x4.sub(f32x4.div(second, sum), f32x4.mul(mean, mean));
    const slopeScale = this.slopeScale;
    const signs = v128.andnot(f32x4.splat(-0.0), d);
    this.images = sum;
    this.slope = v128.xor(f32x4.mul(f32x4.add(distance, mean), slopeScale), signs);
    const nearestCurvature = v128.and(f32x4.splat(<f32>(2 * this.C)), this.hasAxis);
    this.curvature = f32x4.sub(f32x4.mul(variance, f32x4.mul(slopeScale, slopeScale)), nearestCurvature);
  }
}

/** This computes θ(x) θ(y) θ(z), for four separations at once. */
@final
export class PeriodicGaussianProduct {
  readonly x: PeriodicGaussian = this.along(f32x4.extract_lane(this.cell.gridSteps, 0));
  readonly y: PeriodicGaussian = this.along(f32x4.extract_lane(this.cell.gridSteps, 1));
  readonly z: PeriodicGaussian = this.along(f32x4.extract_lane(this.cell.gridSteps, 2));

  constructor(
    readonly C: f64,
    private readonly cell: Cell,
  ) {}

  private along(gridStep: f32): PeriodicGaussian {
    return new PeriodicGaussian(this.C, this.cell, f32x4.splat(gridStep));
  }

  /** Returns −C r² for four minimum images. */
  @inline logNearest(x: v128, y: v128, z: v128): v128 {
    return f32x4.add(f32x4.add(this.x.logNearest(x), this.y.logNearest(y)), this.z.logNearest(z));
  }

  /** Returns the product, or its logarithm, between point i and the four partners from the index `first` on. */
  @inline between(points: Points, i: i32, partners: Points, first: i32, asLog: bool): v128 {
    const dxy = i16x8.sub(points.probeXy(i), partners.xy.fromLane(first));
    const x = Points.lowAsFloats(dxy);
    const y = Points.highAsFloats(dxy);
    const z = Points.lowAsFloats(i16x8.sub(points.probeZw(i), partners.zw.fromLane(first)));
    const images = f32x4.mul(f32x4.mul(this.x.sumImages(x), this.y.sumImages(y)), this.z.sumImages(z));
    const nearest = this.logNearest(x, y, z);
    return asLog ? f32x4.add(nearest, Simd.log(images)) : f32x4.mul(images, Simd.exp(nearest));
  }
}
