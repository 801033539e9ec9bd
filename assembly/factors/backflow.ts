// Implements the Slater determinant with backflow.
import { Quads } from "../geometry/quads";
import { Complex } from "../math/complex";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { PairField } from "../pairs/pair-field";
import { BackflowJacobian } from "./backflow-jacobian";
import { BackflowSpin } from "./backflow-spin";
import { Derivatives } from "./derivatives";
import { Factor, Proposals } from "./factor";

/** These are the indices of xx, yy, zz, xy, yz and zx in a block of nine. */
const SYMMETRIC: StaticArray<i32> = [0, 4, 8, 1, 5, 6];

/**
 * The factor is SD at the coordinates x_i = r_i + Σ_j η(r_ij) (r_i − r_j), as in Kwon, Ceperley and Martin, Phys. Rev.
 * B 48, 12037. Any move changes every row, and costs O(N³). Since Σ x = Σ r, a twist's common factor is the same as
 * without backflow.
 */
@final
export class Backflow extends Factor {
  hasNodes: bool = true;
  private logAbs: f64 = 0;
  /** This is the determinant's phase, without the twist's common factor. */
  private periodicPhase: v128 = Complex.of(1, 0);
  /** This is the last ratio's phase, without the twist's common factor. */
  private periodicRatioPhase: v128 = Complex.of(1, 0);
  private readonly count: i32 = this.particles.count;
  private readonly pairField: PairField = new PairField(this.description, this.particles);
  private readonly jacobian: BackflowJacobian = new BackflowJacobian(this.pairField, this.particles);
  private readonly spins: BackflowSpin[] = this.createSpins();
  /** Within this distance of a node, in Å, the derivatives by the parameters are damped. */
  private readonly nearNode: f64 = this.description.number("nearNode");
  /** This holds x as `Quads` of integers, with 2³² to a side of the box. */
  private readonly coordinates: Vectors = Quads.create(this.particles);
  /** This holds the real or the imaginary part of ∂ ln SD/∂x, as `Quads`. */
  private readonly gradientQuads: Vectors = Quads.create(this.particles);
  /** This holds the same numbers as `gradientQuads`, with one vector for each particle. */
  private readonly gradientByX: Vectors = Vectors.create(this.count);
  /** This is a workspace with one vector for each particle. */
  private readonly field: Vectors = Vectors.create(this.count);
  /** This holds ∇ arg SD for a caller that has no array for it. */
  private readonly ownPhaseGradient: Vectors = Vectors.create(this.count);
  /** At a twist this sums Im ∇² ln SD, while the real part is computed. */
  private imaginaryLaplacian: f64 = 0;
  /** This is a workspace for the symmetric blocks ∇x_j · ∇x_j of one quad. */
  private readonly ownBlocks: Vectors = Vectors.create(6);

  private createSpins(): BackflowSpin[] {
    const spins: BackflowSpin[] = [];
    const sea = this.particles.cell.sea;
    for (let k = 0; k < sea.spins.length; k++) spins.push(new BackflowSpin(sea.spins[k], this.particles));
    return spins;
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const position = this.particles.at(i);
    this.particles.copyFrom(i, proposals.to);
    this.recompute();
    const logAbs = this.logAbs;
    const sign = this.sign;
    const phase = this.periodicPhase;
    this.particles.set(i, position);
    this.recompute();
    this.periodicRatioPhase = Complex.multiply(phase, Complex.conjugate(this.periodicPhase));
    this.ratio = sign * this.sign;
    return <f32>(logAbs - this.logAbs);
  }

  ratioPhase(i: i32, proposals: Proposals): v128 {
    const step = i32x4.sub(proposals.to.at(i), this.particles.at(i));
    return Complex.multiply(this.periodicRatioPhase, this.particles.cell.sea.twistPhase(step));
  }

  accept(_i: i32, _proposals: Proposals): void {
    this.recompute();
  }

  recompute(): void {
    this.particles.pairs().update();
    this.evaluate();
  }

  evaluate(): f64 {
    // The shift x − r is computed in 256ths of a grid step, which leaves room for a shift of many sides.
    this.pairField.evaluate(f32x4.splat(256), this.field);
    for (let i = 0; i < this.count; i++) {
      const fine = i32x4.add(i32x4.shl(this.particles.at(i), 8), i32x4.trunc_sat_f32x4_s(this.field.at(i)));
      Quads.set(this.coordinates, i, i32x4.shl(fine, 8));
    }
    this.sign = 1;
    this.periodicPhase = Complex.of(1, 0);
    this.logAbs = 0;
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      spin.invert(this.coordinates);
      if (spin.parts == 1) this.sign *= spin.matrix.sign;
      this.periodicPhase = Complex.multiply(this.periodicPhase, Simd.scale(spin.matrix.phase, spin.matrix.sign));
      this.logAbs += spin.matrix.logAbs;
    }
    return this.logAbs;
  }

  logValue(): f64 {
    return this.logAbs;
  }

  /**
   * Writes the real (0) or the imaginary (1) part of ∇ ln SD by the positions, without the twist's, and fills
   * `gradientByX`. If the Laplacian is wanted, it returns Σ_k (∂ ln SD/∂x_k) · ∇²x_k.
   */
  private gradient(part: i32, into: Vectors, wantsLaplacian: bool = false): f64 {
    this.gradientQuads.clear(3 * this.particles.vectors);
    for (let k = 0; k < this.spins.length; k++) this.spins[k].addGradient(part, this.gradientQuads);
    Quads.unpack(this.gradientQuads, this.count, this.gradientByX);
    const coordinateLaplacians = this.pairField.pullBack(this.gradientByX, into, wantsLaplacian);
    for (let i = 0; i < this.count; i++) into.add(i, this.gradientByX.at(i));
    return coordinateLaplacians / this.particles.cell.gridStep;
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const cell = this.particles.cell;
    let laplacian: f64 = 0;
    this.pairField.tabulate();
    const isComplex = cell.sea.isTwisted && into.wantsLaplacian;
    const phaseGradient = into.phaseGradient ? into.phaseGradient! : this.ownPhaseGradient;
    if (isComplex) {
      this.imaginaryLaplacian = this.gradient(1, phaseGradient, true);
      for (let i = 0; i < this.count; i++)
        phaseGradient.add(i, f32x4.mul(cell.sea.twist.at(0), cell.fundamentalWaveNumbers));
      laplacian -= into.masses.dot(phaseGradient, phaseGradient);
    }
    laplacian += this.gradient(0, this.field, into.wantsLaplacian);
    if (into.wantsLaplacian) this.jacobian.update();
    for (let k = 0; into.wantsLaplacian && k < this.spins.length; k++) laplacian += this.secondOrder(this.spins[k]);
    if (isComplex) into.imaginaryLaplacian = this.imaginaryLaplacian + 2 * into.masses.dot(this.field, phaseGradient);
    into.addFromLogarithm(this.field, laplacian, weight);
    return weight;
  }

  /**
   * Returns Re Σ (∇x_j^α · ∇x_k^β) ∂² ln det/∂x_j^α ∂x_k^β over one spin. The terms are symmetric in j and k, so the
   * quads before j's own are counted twice and those after it are skipped. At a twist it also adds the imaginary part
   * to `imaginaryLaplacian`.
   */
  private secondOrder(spin: BackflowSpin): f64 {
    const block = this.jacobian.block;
    let total: f64 = 0;
    spin.differentiate();
    for (let j = spin.first; j < spin.end; j++) {
      const own = j >> 2;
      for (let quad = spin.firstQuad; quad <= own; quad++) {
        this.jacobian.multiply(j, quad);
        const multiplicity: f32 = quad < own ? 2 : 1;
        let real = Backflow.crossed(spin, 0, 0, j, quad, block);
        if (spin.parts == 2) {
          real = f32x4.sub(real, Backflow.crossed(spin, 1, 1, j, quad, block));
          const imaginary = f32x4.add(
            Backflow.crossed(spin, 0, 1, j, quad, block),
            Backflow.crossed(spin, 1, 0, j, quad, block),
          );
          this.imaginaryLaplacian -= multiplicity * Simd.sum(imaginary);
        }
        total -= multiplicity * Simd.sum(real);
      }
      for (let k = 0; k < 6; k++) this.ownBlocks.from(k).setLane<f32>(j & 3, block.from(SYMMETRIC[k]).lane<f32>(j & 3));
      if ((j & 3) != 3 && j != spin.end - 1) continue;
      total += spin.curvature(0, own, this.ownBlocks);
      if (spin.parts == 2) this.imaginaryLaplacian += spin.curvature(1, own, this.ownBlocks);
    }
    return total;
  }

  /** Returns Σ_αβ block^αβ F^α_jk F^β_kj for the four k of a quad, with a given part of each of the two F. */
  private static crossed(spin: BackflowSpin, firstPart: i32, secondPart: i32, j: i32, quad: i32, block: Vectors): v128 {
    const x = spin.backward(secondPart, j, quad, 0);
    const y = spin.backward(secondPart, j, quad, 1);
    const z = spin.backward(secondPart, j, quad, 2);
    let sum = f32x4.splat(0);
    for (let axis = 0; axis < 3; axis++, block = block.from(3)) {
      const row = Simd.mulAdd(block.at(0), x, Simd.mulAdd(block.at(1), y, f32x4.mul(block.at(2), z)));
      sum = Simd.mulAdd(spin.forward(firstPart, j, quad, axis), row, sum);
    }
    return sum;
  }

  /**
   * Adds ∂ ln |SD|/∂p for each parameter. These derivatives and the local energy both diverge at a node, and their
   * product has infinite variance. The damping of Pathak and Wagner, AIP Advances 10, 085213, makes it finite, with a
   * bias of third order in `nearNode`.
   */
  addParameterDerivatives(into: Doubles, weight: f64): void {
    this.pairField.tabulate();
    this.gradient(0, this.field);
    const x = min(1 / (this.nearNode * this.nearNode * this.field.dot(this.field, this.count)), 1);
    const damping = x * (9 + x * (7 * x - 15));
    this.pairField.addParameterDerivatives(this.gradientByX, into, weight * damping * this.particles.cell.gridStep);
  }
}
