// Implements the layer that moves each atom's coordinate along its fields.
import { Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";
import { NetworkLayer, Part } from "./network-layer";
import { Signal } from "./signal";

/** An atom's new shift is its old one plus a U + b V. U and V are its fields, and (·, a, b, ·) its value of `gains`. */
@final
export class BackflowLayer extends NetworkLayer {
  private readonly oldShifts: Signal = this.signal("shifts");
  private readonly U: Signal = this.signal("firstField");
  private readonly V: Signal = this.signal("secondField");
  private readonly gains: Signal = this.signal("gains");
  private readonly newShifts: Signal = this.signal("newShifts");
  /** This holds ∇a · ∇U + ∇b · ∇V for each atom. */
  private readonly tangentProducts: Vectors = Vectors.create(this.count);

  /** Returns a U + b V + rest. */
  @inline private static mix(a: v128, U: v128, b: v128, V: v128, rest: v128): v128 {
    return Simd.mulAdd(a, U, Simd.mulAdd(b, V, rest));
  }

  evaluate(): f64 {
    for (let i = 0; i < this.count; i++) {
      const gains = this.gains.values.from(i);
      const old = this.oldShifts.values.at(i);
      this.newShifts.values.set(
        i,
        BackflowLayer.mix(gains.splat(1), this.U.values.at(i), gains.splat(2), this.V.values.at(i), old),
      );
    }
    return 0;
  }

  pullBack(_part: Part): void {
    const zero = f32x4.splat(0);
    for (let i = 0; i < this.count; i++) {
      const adjoints = this.newShifts.adjoints.at(i);
      const gains = this.gains.values.from(i);
      const alongU = f32x4.mul(adjoints, this.U.values.at(i));
      const alongV = f32x4.mul(adjoints, this.V.values.at(i));
      this.oldShifts.adjoints.add(i, adjoints);
      this.U.adjoints.add(i, f32x4.mul(gains.splat(1), adjoints));
      this.V.adjoints.add(i, f32x4.mul(gains.splat(2), adjoints));
      this.gains.adjoints.add(i, Simd.sums(zero, alongU, alongV, zero));
    }
  }

  beginTangents(): void {
    this.tangentProducts.clear(this.count);
  }

  pushTangents(_quad: i32): void {
    for (let i = 0; i < this.count; i++) {
      const a = this.gains.values.from(i).splat(1);
      const b = this.gains.values.from(i).splat(2);
      const ofA = this.gains.tangents.after(i).y;
      const ofB = this.gains.tangents.after(i).z;
      const U = this.U.values.from(i);
      const V = this.V.values.from(i);
      const ofU = this.U.tangents.after(i);
      const ofV = this.V.tangents.after(i);
      const old = this.oldShifts.tangents.after(i);
      const output = this.newShifts.tangents.after(i);
      output.x = BackflowLayer.mix(a, ofU.x, b, ofV.x, BackflowLayer.mix(ofA, U.splat(0), ofB, V.splat(0), old.x));
      output.y = BackflowLayer.mix(a, ofU.y, b, ofV.y, BackflowLayer.mix(ofA, U.splat(1), ofB, V.splat(1), old.y));
      output.z = BackflowLayer.mix(a, ofU.z, b, ofV.z, BackflowLayer.mix(ofA, U.splat(2), ofB, V.splat(2), old.z));
      const x = Simd.mulAdd(ofA, ofU.x, f32x4.mul(ofB, ofV.x));
      const y = Simd.mulAdd(ofA, ofU.y, f32x4.mul(ofB, ofV.y));
      const z = Simd.mulAdd(ofA, ofU.z, f32x4.mul(ofB, ofV.z));
      this.tangentProducts.add(i, Simd.sums(x, y, z, f32x4.splat(0)));
    }
  }

  laplacian(_part: Part): f64 {
    return 2 * this.newShifts.adjoints.dot(this.tangentProducts, this.count);
  }
}
