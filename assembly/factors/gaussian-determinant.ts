// Implements the paper's Gaussian determinant, an antisymmetric link between the atoms and their shadows.
import { Spin } from "../geometry/fermi-sea";
import { Masses } from "../geometry/masses";
import { PeriodicGaussianProduct } from "../geometry/periodic-gaussian";
import { Points } from "../geometry/points";
import { Inverse } from "../math/inverse";
import { Doubles, Vectors, vectorsFor } from "../math/memory";
import { Simd } from "../math/simd";
import { Derivatives } from "./derivatives";
import { Proposals } from "./factor";
import { logDerivativeByC } from "./image-spring";
import { SpinDeterminants } from "./spin-determinants";

/**
 * The factor is GD(R, S) = det Σ_images exp(−C |r_i − s_j|²), with a row for each atom and a column for each shadow.
 * That is the spring summed over all permutations of like spins, with their signs.
 */
@final
export class GaussianDeterminant extends SpinDeterminants<Inverse> {
  private readonly gaussian: PeriodicGaussianProduct = new PeriodicGaussianProduct(
    this.parameter("C").at(0),
    this.atoms.cell,
  );
  /** This holds the last proposal's row or column. */
  private readonly values: Vectors = Vectors.create(vectorsFor(this.count));
  /** This workspace has unit masses, as `logDerivativeByC` requires. */
  private readonly scratch: Derivatives = new Derivatives(new Masses(this.atoms.count));

  protected sizeOf(spin: Spin): i32 {
    return spin.count;
  }

  /** Fills `values` with the Gaussians between point i and the partners of its spin. */
  private fill(i: i32, points: Points, partners: Points): void {
    const first = this.firstOf(i);
    for (let j = 0; j < this.sea.spinOf(i).count; j += 4)
      this.values.set(j >> 2, this.gaussian.between(points, i, partners, first + j, false));
  }

  protected presentRow(i: i32): Vectors {
    this.fill(i, this.atoms, this.particles);
    return this.values;
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const isRow = proposals.from == this.atoms;
    const inverse = this.inverseOf(i);
    const index = i - this.firstOf(i);
    this.fill(i, proposals.to, isRow ? this.particles : this.atoms);
    return this.propose(isRow ? inverse.rowRatio(index, this.values) : inverse.columnRatio(index, this.values));
  }

  accept(i: i32, proposals: Proposals): void {
    if (!this.acceptRatio()) return;
    if (proposals.from == this.atoms) this.inverseOf(i).replaceRow(i - this.firstOf(i), this.values, this.ratio);
    else this.inverseOf(i).replaceColumn(i - this.firstOf(i), this.values, this.ratio);
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    for (let i = 0; i < this.count; i++) this.differentiateRow(i, into, weight);
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    into.add(0, weight * logDerivativeByC(this, this.gaussian.C, this.atoms.cell.dimensions, this.scratch));
  }

  /** Adds the gradient and the Laplacian by atom i, which appears only in row i. */
  private differentiateRow(i: i32, into: Derivatives, weight: f64): void {
    const gaussian = this.gaussian;
    const first = this.firstOf(i);
    let gradientX = f32x4.splat(0);
    let gradientY = gradientX;
    let gradientZ = gradientX;
    let laplacian = gradientX;
    for (let j = 0; j < this.sea.spinOf(i).count; j += 4) {
      const dxy = i16x8.sub(this.atoms.probeXy(i), this.particles.xy.fromLane(first + j));
      const x = Points.lowAsFloats(dxy);
      const y = Points.highAsFloats(dxy);
      const z = Points.lowAsFloats(i16x8.sub(this.atoms.probeZw(i), this.particles.zw.fromLane(first + j)));
      let term = f32x4.mul(this.inverseOf(i).at(i - first, j >> 2), Simd.exp(gaussian.logNearest(x, y, z)));
      gaussian.x.differentiate(x);
      const slopeX = gaussian.x.slope;
      let curvature = gaussian.x.curvature;
      term = f32x4.mul(term, gaussian.x.images);
      gaussian.y.differentiate(y);
      const slopeY = gaussian.y.slope;
      curvature = f32x4.add(curvature, gaussian.y.curvature);
      term = f32x4.mul(term, gaussian.y.images);
      gaussian.z.differentiate(z);
      const slopeZ = gaussian.z.slope;
      curvature = f32x4.add(curvature, gaussian.z.curvature);
      term = f32x4.mul(term, gaussian.z.images);
      gradientX = Simd.mulAdd(term, slopeX, gradientX);
      gradientY = Simd.mulAdd(term, slopeY, gradientY);
      gradientZ = Simd.mulAdd(term, slopeZ, gradientZ);
      laplacian = Simd.mulAdd(term, f32x4.add(curvature, Simd.squaredNorm(slopeX, slopeY, slopeZ)), laplacian);
    }
    into.gradient.add(i, Simd.scale(Simd.sums(gradientX, gradientY, gradientZ, f32x4.splat(0)), <f32>weight));
    into.laplacian += weight * Simd.sum(into.masses.weigh(i, laplacian));
  }
}
