import { SlaterDeterminant } from "../factors/slater-determinant";
import { Vectors } from "../math/memory";
import { Points } from "../math/points";
import { Simd } from "../math/simd";
import { Spline } from "../math/spline";
import { Column } from "../protocol";
import { Box } from "../state/box";
import { PairField } from "./pair-field";
import { ShadowSum } from "./shadow-sum";

/** H applied to ψ = F(R) φ(R), where F is the atoms' own factors and φ the integral over the shadows. */
@final
export class LocalEnergy {
  readonly potential: Spline = Spline.create();
  readonly force: Spline = Spline.create();
  /** The atoms' determinant, if it is part of the wave function. */
  determinant: SlaterDeterminant | null = null;
  private readonly box: Box;
  private readonly atoms: Points;
  /** ħ²/2m per atom, in K Å², and the potential's tail, in K per atom. */
  readonly diffusion: f64;
  private readonly tail: f64;
  /** ∇ ln J_p, with the potential. */
  private readonly pairs: PairField;
  /** ∇ ln F */
  readonly drift: Vectors;
  /** V and H F / F, in K per atom. */
  private potentialEnergy: f64 = 0;
  private ownEnergy: f64 = 0;
  /** ∇ · (F² ∇ ln J_p) / F² */
  private ownFlux: f64 = 0;

  constructor(box: Box, atoms: Points, diffusion: f64, tail: f64) {
    this.box = box;
    this.atoms = atoms;
    this.diffusion = diffusion / box.count;
    this.tail = tail;
    this.pairs = new PairField(box.count);
    this.drift = Vectors.create(box.count);
  }

  /** Computes all that depends on R alone. */
  prepare(): void {
    const count = this.box.count;
    const pairs = this.pairs;
    const drift = this.drift;
    pairs.compute(this.atoms, this.force, this.potential, <f32>this.box.unit);
    const alongPairs = <f64>pairs.field.dot(pairs.field, count);
    let laplacian = pairs.divergence + alongPairs;
    const determinant = this.determinant;
    if (determinant) {
      determinant.gradient(drift);
      laplacian += 2 * <f64>pairs.field.dot(drift, count);
    } else {
      drift.clear(count);
    }
    this.ownFlux = laplacian + alongPairs;
    if (determinant) laplacian += determinant.laplacian();
    for (let i = 0; i < count; i++) drift.add(i, pairs.field.at(i));
    this.potentialEnergy = pairs.potential / count + this.tail;
    this.ownEnergy = this.potentialEnergy - this.diffusion * laplacian;
  }

  /** What one side's φ adds to ∇²ψ / F. */
  shadowLaplacian(side: ShadowSum): f64 {
    return 2 * <f64>this.drift.dot(side.gradient, this.box.count) + side.laplacian;
  }

  /** H ψ / F for one side's φ, in K per atom. */
  apply(side: ShadowSum): f64 {
    return side.weight * this.ownEnergy - this.diffusion * this.shadowLaplacian(side);
  }

  /** Adds the product of the two sides, times a factor, to the block. */
  record(left: ShadowSum, right: ShadowSum, factor: f64): void {
    const block = this.box.block;
    const weight = factor * left.weight * right.weight;
    const onLeft = this.apply(left);
    const onRight = this.apply(right);
    const energy = (factor * (left.weight * onRight + right.weight * onLeft)) / 2;
    block.add(Column.Weight, weight);
    block.add(Column.Energy, energy);
    block.add(Column.Potential, weight * this.potentialEnergy);
    block.add(Column.WeightSquared, weight * weight);
    block.add(Column.WeightTimesEnergy, weight * energy);
    block.add(Column.EnergySquared, energy * energy);
    block.add(Column.EnergyProduct, factor * onLeft * onRight);
  }

  /**
   * The first term is ∇ · (ψ² ∇ ln J_p)/2: for a Jastrow function, the Jackson–Feenberg form of the kinetic energy
   * less the local one. The determinants are left out of its field, which keeps its variance finite.
   * The second is the kinetic energy of the centre of mass, from the two sides' total momenta: ψ is at rest.
   */
  recordIdentities(left: ShadowSum, right: ShadowSum, factor: f64, hasShadows: bool): void {
    const count = this.box.count;
    const field = this.pairs.field;
    const scale = factor * this.diffusion;
    let flux = left.weight * right.weight * this.ownFlux;
    if (hasShadows) {
      flux += left.weight * field.dot(right.gradient, count) + right.weight * field.dot(left.gradient, count);
      const momenta = Simd.sum(f32x4.mul(left.gradient.total(count), right.gradient.total(count)));
      this.box.block.add(Column.MomentumProduct, (scale * momenta) / count);
    }
    this.box.block.add(Column.KineticDifference, (scale * flux) / 2);
  }
}
