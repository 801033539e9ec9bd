// Implements the layer that turns vectors into numbers which no rotation changes.
import { Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";
import { NetworkLayer, Part } from "./network-layer";
import { Signal } from "./signal";

/**
 * From an atom's two fields U and V, the layer makes (U · U, U · V, V · V, h). The feature h is the last value of the signal
 * `feature`, by which one level passes a number on to the next.
 */
@final
export class Invariants extends NetworkLayer {
  private readonly U: Signal = this.signal("firstField");
  private readonly V: Signal = this.signal("secondField");
  private readonly feature: Signal = this.signal("feature");
  private readonly invariants: Signal = this.signal("invariants");
  /** This holds (∇U · ∇U, ∇U · ∇V, ∇V · ∇V, 0) for each atom. */
  private readonly tangentProducts: Vectors = Vectors.create(this.count);

  evaluate(): f64 {
    for (let i = 0; i < this.count; i++) {
      const U = this.U.values.at(i);
      const V = this.V.values.at(i);
      const products = Simd.sums(f32x4.mul(U, U), f32x4.mul(U, V), f32x4.mul(V, V), U);
      this.invariants.values.set(i, f32x4.shuffle(products, this.feature.values.at(i), 0, 1, 2, 7));
    }
    return 0;
  }

  pullBack(_part: Part): void {
    for (let i = 0; i < this.count; i++) {
      const U = this.U.values.at(i);
      const V = this.V.values.at(i);
      const adjoints = this.invariants.adjoints.from(i);
      this.U.adjoints.add(i, Simd.mulAdd(adjoints.splat(0), f32x4.add(U, U), f32x4.mul(adjoints.splat(1), V)));
      this.V.adjoints.add(i, Simd.mulAdd(adjoints.splat(2), f32x4.add(V, V), f32x4.mul(adjoints.splat(1), U)));
      this.feature.adjoints.add(i, f32x4.shuffle(f32x4.splat(0), adjoints.at(0), 0, 1, 2, 7));
    }
  }

  beginTangents(): void {
    this.tangentProducts.clear(this.count);
  }

  pushTangents(_quad: i32): void {
    for (let i = 0; i < this.count; i++) {
      const U = this.U.values.from(i);
      const V = this.V.values.from(i);
      const ofU = this.U.tangents.after(i);
      const ofV = this.V.tangents.after(i);
      const products = Simd.sums(ofU.dotThree(ofU), ofU.dotThree(ofV), ofV.dotThree(ofV), f32x4.splat(0));
      const output = this.invariants.tangents.after(i);
      output.x = Simd.scale(ofU.combineThree(U), 2);
      output.y = f32x4.add(ofU.combineThree(V), ofV.combineThree(U));
      output.z = Simd.scale(ofV.combineThree(V), 2);
      output.w = this.feature.tangents.after(i).w;
      this.tangentProducts.add(i, products);
    }
  }

  laplacian(_part: Part): f64 {
    return 2 * this.invariants.adjoints.dot(this.tangentProducts, this.count);
  }
}
