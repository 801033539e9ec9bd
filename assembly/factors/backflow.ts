// The backflow determinant.
import { Groups } from "../cell/groups";
import { PairField } from "../cell/pair-field";
import { Proposals } from "../cell/proposals";
import { Complex } from "../math/complex";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { BackflowJacobian } from "./backflow-jacobian";
import { BackflowSpin } from "./backflow-spin";
import { Derivatives } from "./derivatives";
import { Factor } from "./factor";

/** Where a block of nine has xx, yy, zz, xy, yz and zx. */
const SYMMETRIC: StaticArray<i32> = [0, 4, 8, 1, 5, 6];

/**
 * SD at the coordinates x_i = r_i + Σ_j η(r_ij) (r_i − r_j): Kwon, Ceperley and Martin, Phys. Rev. B 48, 12037. Any move
 * changes every row, and costs O(N³). Σ x = Σ r, so a twist's common factor is as without backflow.
 */
@final
export class Backflow extends Factor {
  hasNodes: bool = true;
  private logAbs: f64 = 0;
  /** Its phase and that of the last ratio, but for the twist's. */
  private periodic: v128 = Complex.of(1, 0);
  private turn: v128 = Complex.of(1, 0);
  private readonly count: i32 = this.particles.count;
  private readonly terms: PairField = new PairField(this.description, this.particles);
  private readonly jacobian: BackflowJacobian = new BackflowJacobian(this.terms, this.particles);
  private readonly spins: BackflowSpin[] = this.createSpins();
  /** Within this distance of a node, in Å, the derivatives by the parameters are damped. */
  private readonly nearNode: f64 = this.description.number("nearNode");
  /** `Groups`: x at 2³² to the side, and one part of ∇ ln SD by it. And the latter as a vector for each particle. */
  private readonly coordinates: Vectors = Groups.create(this.particles);
  private readonly groupsByX: Vectors = Groups.create(this.particles);
  private readonly byX: Vectors = Vectors.create(this.count);
  /** Room for a vector for each particle, and for the blocks ∇x_j · ∇x_j of a group. */
  private readonly field: Vectors = Vectors.create(this.count);
  private readonly ownBlocks: Vectors = Vectors.create(6);

  private createSpins(): BackflowSpin[] {
    const spins: BackflowSpin[] = [];
    const sea = this.particles.cell.sea;
    for (let k = 0; k < sea.spins.length; k++) spins.push(new BackflowSpin(sea.spins[k], this.particles));
    return spins;
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const position = this.particles.at(i);
    this.particles.take(i, proposals.to);
    this.recompute();
    const logAbs = this.logAbs;
    const sign = this.sign;
    const phase = this.periodic;
    this.particles.set(i, position);
    this.recompute();
    this.turn = Complex.multiply(phase, Complex.conjugate(this.periodic));
    this.ratio = sign * this.sign;
    return <f32>(logAbs - this.logAbs);
  }

  ratioPhase(i: i32, proposals: Proposals): v128 {
    const step = i32x4.sub(proposals.to.at(i), this.particles.at(i));
    return Complex.multiply(this.turn, this.particles.cell.sea.twistOver(step));
  }

  accept(_i: i32, _proposals: Proposals): void {
    this.recompute();
  }

  recompute(): void {
    this.particles.pairs().update();
    this.evaluate();
  }

  evaluate(): f64 {
    // A shift goes in 256ths of a step, which leaves it room for many sides.
    this.terms.evaluate(f32x4.splat(256), this.field);
    for (let i = 0; i < this.count; i++) {
      const fine = i32x4.add(i32x4.shl(this.particles.at(i), 8), i32x4.trunc_sat_f32x4_s(this.field.at(i)));
      Groups.put(this.coordinates, i, i32x4.shl(fine, 8));
    }
    this.sign = 1;
    this.periodic = Complex.of(1, 0);
    this.logAbs = 0;
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      spin.invert(this.coordinates);
      if (spin.parts == 1) this.sign *= spin.matrix.sign;
      this.periodic = Complex.multiply(this.periodic, Simd.scale(spin.matrix.phase, spin.matrix.sign));
      this.logAbs += spin.matrix.logAbs;
    }
    return this.logAbs;
  }

  logValue(): f64 {
    return this.logAbs;
  }

  /** Fills `byX`, writes that part of ∇ ln SD by the positions but for the twist's, and returns Σ_k `byX`_k · ∇²x_k. */
  private gradient(part: i32, into: Vectors, wantsLaplacian: bool = false): f64 {
    this.groupsByX.clear(3 * this.particles.vectors);
    for (let k = 0; k < this.spins.length; k++) this.spins[k].addGradient(part, this.groupsByX);
    Groups.unpack(this.groupsByX, this.count, this.byX);
    const bend = this.terms.pullBack(this.byX, into, wantsLaplacian);
    for (let i = 0; i < this.count; i++) into.add(i, this.byX.at(i));
    return bend / this.particles.cell.unit;
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const cell = this.particles.cell;
    let laplacian: f64 = 0;
    this.terms.tabulate();
    if (cell.sea.isTwisted && into.wantsLaplacian) {
      const phaseGradient = into.phaseGradient ? into.phaseGradient! : this.field;
      this.gradient(1, phaseGradient);
      for (let i = 0; i < this.count; i++) phaseGradient.add(i, f32x4.mul(cell.sea.twist.at(0), cell.waveUnits));
      laplacian -= phaseGradient.dot(phaseGradient, this.count);
    }
    laplacian += this.gradient(0, this.field, into.wantsLaplacian);
    if (into.wantsLaplacian) this.jacobian.update();
    for (let k = 0; into.wantsLaplacian && k < this.spins.length; k++) laplacian += this.secondOrder(this.spins[k]);
    into.addFromLogarithm(this.field, laplacian, weight);
    return weight;
  }

  /** Re Σ ∇x_j^α · ∇x_k^β ∂² ln det/∂x_j^α ∂x_k^β. It is symmetric, so the groups before j's own count twice. */
  private secondOrder(spin: BackflowSpin): f64 {
    const block = this.jacobian.block;
    let total: f64 = 0;
    spin.differentiate();
    for (let j = spin.first; j < spin.end; j++) {
      const own = j >> 2;
      for (let group = spin.firstGroup; group <= own; group++) {
        this.jacobian.multiply(j, group);
        const crossed = Backflow.crossed(spin, 0, j, group, block);
        const real = spin.parts == 2 ? f32x4.sub(crossed, Backflow.crossed(spin, 1, j, group, block)) : crossed;
        total -= (group < own ? 2 : 1) * Simd.sum(real);
      }
      for (let k = 0; k < 6; k++) this.ownBlocks.from(k).setLane<f32>(j & 3, block.from(SYMMETRIC[k]).lane<f32>(j & 3));
      if ((j & 3) == 3 || j == spin.end - 1) total += spin.curvature(own, this.ownBlocks);
    }
    return total;
  }

  /** Σ_αβ block^αβ F^α_jk F^β_kj, of one part of each. */
  private static crossed(spin: BackflowSpin, part: i32, j: i32, group: i32, block: Vectors): v128 {
    const x = spin.backward(part, j, group, 0);
    const y = spin.backward(part, j, group, 1);
    const z = spin.backward(part, j, group, 2);
    let sum = f32x4.splat(0);
    for (let axis = 0; axis < 3; axis++, block = block.from(3)) {
      const row = Simd.mulAdd(block.at(0), x, Simd.mulAdd(block.at(1), y, f32x4.mul(block.at(2), z)));
      sum = Simd.mulAdd(spin.forward(part, j, group, axis), row, sum);
    }
    return sum;
  }

  /**
   * They and the local energy both diverge at a node, and their product has no variance. The damping of Pathak and
   * Wagner, AIP Advances 10, 085213, gives it one, at a bias of third order in `nearNode`.
   */
  addParameterDerivatives(into: Doubles, weight: f64): void {
    this.terms.tabulate();
    this.gradient(0, this.field);
    const x = min(1 / (this.nearNode * this.nearNode * this.field.dot(this.field, this.count)), 1);
    const damping = x * (9 + x * (7 * x - 15));
    this.terms.addParameterDerivatives(this.byX, into, weight * damping * this.particles.cell.unit);
  }
}
