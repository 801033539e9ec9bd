// Implements the layer in which each atom's features pass through a small neural network.
import { Matrix4 } from "../../math/matrix4";
import { Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";
import { NetworkLayer, Part } from "./network-layer";
import { Signal } from "./signal";

/** This is a view of the weights of four units, one in each lane: their input weights, biases and output weights. */
@final
@unmanaged
class Units {
  @inline get fromDensities(): Matrix4 {
    return changetype<Matrix4>(this);
  }

  @inline get fromInvariants(): Matrix4 {
    return this.fromDensities.after(1);
  }

  @inline get biases(): Vectors {
    return this.fromDensities.after(2).rows;
  }

  /** Row k has unit k's weights in the four outputs. The linear units lack this matrix. */
  @inline get toOutputs(): Matrix4 {
    return Matrix4.at(this.biases.from(1));
  }

  /** Returns a group of hidden units, if these are the linear units that come before all groups. */
  @inline hidden(group: i32): Units {
    return changetype<Units>(this.biases.from(1 + 13 * group));
  }

  @inline apply(densities: Vectors, invariants: Vectors): v128 {
    const weighted = f32x4.add(this.fromDensities.combine(densities), this.fromInvariants.combine(invariants));
    return f32x4.add(weighted, this.biases.at(0));
  }

  /** Adds the derivatives by the input weights and the biases, given those by the result of `apply`. */
  @inline addDerivatives(densities: Vectors, invariants: Vectors, adjoints: v128): void {
    this.fromDensities.addOuter(densities, adjoints);
    this.fromInvariants.addOuter(invariants, adjoints);
    this.biases.add(0, adjoints);
  }
}

/**
 * From an atom's eight inputs x, its densities and its invariants, the layer makes the four outputs
 *
 *     y = A x + a + C σ(B x + b),   with σ(z) = z/√(1 + z²).
 *
 * The first output is the atom's term of ln ψ.
 */
@final
export class Perceptron extends NetworkLayer {
  private readonly densities: Signal = this.signal("densities");
  private readonly invariants: Signal = this.signal("invariants");
  private readonly outputs: Signal = this.signal("outputs");
  /** The hidden units come in this many groups of four. */
  private readonly groups: i32 = <i32>this.description.number("hiddenUnits") / 4;
  private readonly weights: Units = this.description.array<Units>("weights");
  private readonly derivatives: Units = this.description.array<Units>("derivatives");
  /** These hold σ and 1/√(1 + z²), whose cube is σ′, for each atom and each group. */
  private readonly activations: Vectors = Vectors.create(this.count * this.groups);
  private readonly reciprocals: Vectors = Vectors.create(this.count * this.groups);
  /** Each atom has two matrices here: the derivatives of its outputs by its densities, and by its invariants. */
  private readonly jacobians: Matrix4 = Matrix4.create(2 * this.count);
  /** Each atom has three matrices of ∇x · ∇x′ here: among its densities, between the two kinds, and among its invariants. */
  private readonly tangentProducts: Matrix4 = Matrix4.create(3 * this.count);

  evaluate(): f64 {
    const groups = this.groups;
    const one = f32x4.splat(1);
    let total: f64 = 0;
    // The long chain of a square root and a division gets a pass of its own, in which many atoms overlap.
    for (let i = 0, k = 0; i < this.count; i++)
      for (let group = 0; group < groups; group++, k++) {
        const z = this.weights.hidden(group).apply(this.densities.values.from(i), this.invariants.values.from(i));
        const reciprocal = f32x4.div(one, f32x4.sqrt(Simd.mulAdd(z, z, one)));
        this.activations.set(k, f32x4.mul(z, reciprocal));
        this.reciprocals.set(k, reciprocal);
      }
    for (let i = 0, k = 0; i < this.count; i++) {
      let y = this.weights.apply(this.densities.values.from(i), this.invariants.values.from(i));
      for (let group = 0; group < groups; group++, k++)
        y = f32x4.add(y, this.weights.hidden(group).toOutputs.combine(this.activations.from(k)));
      this.outputs.values.set(i, y);
      total += f32x4.extract_lane(y, 0);
    }
    return total;
  }

  /** Returns the derivatives of `adjoints` · y by the arguments of σ, for one group of atom i's hidden units. */
  @inline private hiddenAdjoints(i: i32, group: i32, adjoints: v128): v128 {
    const reciprocal = this.reciprocals.at(i * this.groups + group);
    const slopes = f32x4.mul(f32x4.mul(reciprocal, reciprocal), reciprocal);
    return f32x4.mul(this.weights.hidden(group).toOutputs.times(adjoints), slopes);
  }

  /** Adds the derivatives of `adjoints` · y by atom i's inputs to two vectors. */
  @inline private pullAtom(i: i32, adjoints: v128, byDensities: Vectors, byInvariants: Vectors): void {
    let densities = this.weights.fromDensities.times(adjoints);
    let invariants = this.weights.fromInvariants.times(adjoints);
    for (let group = 0; group < this.groups; group++) {
      const hidden = this.hiddenAdjoints(i, group, adjoints);
      densities = f32x4.add(densities, this.weights.hidden(group).fromDensities.times(hidden));
      invariants = f32x4.add(invariants, this.weights.hidden(group).fromInvariants.times(hidden));
    }
    byDensities.add(0, densities);
    byInvariants.add(0, invariants);
  }

  pullBack(part: Part): void {
    const adjoints = this.outputs.adjoints;
    const ownTerm = f32x4(part == Part.Phase ? 0 : 1, 0, 0, 0);
    for (let i = 0; i < this.count; i++) {
      adjoints.add(i, ownTerm);
      this.pullAtom(i, adjoints.at(i), this.densities.adjoints.from(i), this.invariants.adjoints.from(i));
    }
  }

  beginTangents(): void {
    this.tangentProducts.clear(3 * this.count);
    this.jacobians.clear(2 * this.count);
    for (let i = 0; i < this.count; i++)
      for (let output = 0; output < 4; output++) {
        const unit = v128.and(f32x4.splat(1), i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(output)));
        const rows = this.jacobians.after(2 * i).rows.from(output);
        this.pullAtom(i, unit, rows, rows.from(4));
      }
  }

  pushTangents(_quad: i32): void {
    for (let i = 0; i < this.count; i++) {
      const densities = this.densities.tangents.after(i);
      const invariants = this.invariants.tangents.after(i);
      const rows = this.jacobians.after(2 * i).rows;
      const outputs = this.outputs.tangents.after(i);
      outputs.x = f32x4.add(densities.combine(rows), invariants.combine(rows.from(4)));
      outputs.y = f32x4.add(densities.combine(rows.from(1)), invariants.combine(rows.from(5)));
      outputs.z = f32x4.add(densities.combine(rows.from(2)), invariants.combine(rows.from(6)));
      outputs.w = f32x4.add(densities.combine(rows.from(3)), invariants.combine(rows.from(7)));
      const products = this.tangentProducts.after(3 * i);
      products.addRowProducts(densities, densities);
      products.after(1).addRowProducts(densities, invariants);
      products.after(2).addRowProducts(invariants, invariants);
    }
  }

  /** Only σ is curved. Each hidden unit adds σ″ |∇z|² times its adjoint, and σ″ = −3 σ σ′/√(1 + z²). */
  laplacian(_part: Part): f64 {
    let total: f64 = 0;
    for (let i = 0, k = 0; i < this.count; i++)
      for (let group = 0; group < this.groups; group++, k++) {
        const units = this.weights.hidden(group);
        const products = this.tangentProducts.after(3 * i);
        const crossed = products.after(1).between(units.fromDensities, units.fromInvariants);
        const squaredGradients = f32x4.add(
          f32x4.add(products.between(units.fromDensities, units.fromDensities), f32x4.add(crossed, crossed)),
          products.after(2).between(units.fromInvariants, units.fromInvariants),
        );
        const bend = f32x4.mul(this.activations.at(k), this.reciprocals.at(k));
        const adjoints = this.hiddenAdjoints(i, group, this.outputs.adjoints.at(i));
        total -= 3 * Simd.sum(f32x4.mul(f32x4.mul(adjoints, bend), squaredGradients));
      }
    return total;
  }

  addWeightDerivatives(): void {
    for (let i = 0, k = 0; i < this.count; i++) {
      const densities = this.densities.values.from(i);
      const invariants = this.invariants.values.from(i);
      const adjoints = this.outputs.adjoints.at(i);
      this.derivatives.addDerivatives(densities, invariants, adjoints);
      for (let group = 0; group < this.groups; group++, k++) {
        const units = this.derivatives.hidden(group);
        units.addDerivatives(densities, invariants, this.hiddenAdjoints(i, group, adjoints));
        units.toOutputs.addOuter(this.activations.from(k), adjoints);
      }
    }
  }
}
