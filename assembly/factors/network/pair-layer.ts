// Implements the layer in which each atom sums over its neighbours.
import { Matrix4 } from "../../math/matrix4";
import { Vectors, vectorsFor } from "../../math/memory";
import { Simd } from "../../math/simd";
import { ClosePairs } from "./close-pairs";
import { NetworkLayer, Part } from "./network-layer";
import { PairFunctions, Piece } from "./pair-functions";
import { Signal } from "./signal";

/** This holds what the derivatives need of one pair. A slope of a function h is (dh/dq)/q, so that ∇h = slope × d. */
@final
@unmanaged
class Pair {
  /** This is d, in Å. */
  separation: v128;
  densitySlopes: v128;
  /** These are f⁰, f¹ and their two slopes. */
  fieldFunctions: v128;
  /** With δ the tangent of d, this sums (d · δ) δ over all coordinates, and δ · δ in its last lane. */
  tangentProducts: v128;

  @inline after(places: i32): Pair {
    return changetype<Pair>(changetype<usize>(this) + places * offsetof<Pair>());
  }

  @inline get x(): v128 {
    return v128.load32_splat(changetype<usize>(this), 0);
  }

  @inline get y(): v128 {
    return v128.load32_splat(changetype<usize>(this), 4);
  }

  @inline get z(): v128 {
    return v128.load32_splat(changetype<usize>(this), 8);
  }

  /** Returns one lane of `densitySlopes` in all four. */
  @inline densitySlope(n: i32): v128 {
    return v128.load32_splat(changetype<usize>(this) + 4 * n, offsetof<Pair>("densitySlopes"));
  }

  /** Returns f⁰ or f¹ in all lanes. */
  @inline fieldFunction(m: i32): v128 {
    return v128.load32_splat(changetype<usize>(this) + 4 * m, offsetof<Pair>("fieldFunctions"));
  }

  /** Returns the slope of f⁰ or f¹ in all lanes. */
  @inline fieldSlope(m: i32): v128 {
    return v128.load32_splat(changetype<usize>(this) + 4 * m, offsetof<Pair>("fieldFunctions") + 8);
  }
}

/**
 * The input is a shift of each atom, which gives the coordinates q_i = r_i + shift_i. With d = q_i − q_j and q = |d|, the
 * outputs are four densities and two vector fields:
 *
 *     ρ_i^n = Σ_j g^n(q)        U_i = Σ_j f⁰(q) d        V_i = Σ_j f¹(q) d
 */
@final
export class PairLayer extends NetworkLayer {
  private readonly shifts: Signal = this.signal("shifts");
  private readonly densities: Signal = this.signal("densities");
  private readonly firstField: Signal = this.signal("firstField");
  private readonly secondField: Signal = this.signal("secondField");
  /** The first layer's coordinates are the atoms' own, so only the pairs of the four moving atoms have tangents. */
  private readonly isFirst: bool = this.description.number("shifts") == 0;
  private readonly functions: PairFunctions = new PairFunctions(this.description);
  private readonly close: ClosePairs = new ClosePairs(this.atoms, this.functions);
  private readonly pairs: Pair = changetype<Pair>(Matrix4.create(this.close.capacity));
  /** For each quad of atoms, the first layer lists the pairs that have an atom in it. A list has room for 4N lanes. */
  private readonly quadPairs: Vectors = Vectors.create(this.isFirst ? this.atoms.vectors * this.count : 1);
  private readonly quadPairCounts: Vectors = Vectors.create(vectorsFor(this.atoms.vectors));

  readWeights(): void {
    this.functions.readWeights();
  }

  evaluate(): f64 {
    const close = this.close;
    close.update(this.shifts);
    const firsts = close.firsts;
    const seconds = close.seconds;
    const densities = this.densities.values;
    const firstField = this.firstField.values;
    const secondField = this.secondField.values;
    densities.clear(this.count);
    firstField.clear(this.count);
    secondField.clear(this.count);
    for (let k = 0, pair = this.pairs, count = close.count; k < count; k++, pair = pair.after(1)) {
      const i = firsts.lane<i32>(k);
      const j = seconds.lane<i32>(k);
      const piece = close.piece(k);
      const fraction = close.fractions.splat(k);
      const stretch = close.stretches.splat(k);
      const g = Piece.value(piece.densities, fraction);
      const f = Piece.value(piece.fields, fraction);
      const d = close.separations.at(k);
      const first = f32x4.mul(f32x4.shuffle(f, f, 0, 0, 0, 0), d);
      const second = f32x4.mul(f32x4.shuffle(f, f, 1, 1, 1, 1), d);
      pair.separation = d;
      pair.densitySlopes = f32x4.mul(Piece.slope(piece.densities, fraction), stretch);
      pair.fieldFunctions = f32x4.shuffle(f, f32x4.mul(f, stretch), 0, 1, 6, 7);
      densities.add(i, g);
      densities.add(j, g);
      firstField.add(i, first);
      firstField.subtract(j, first);
      secondField.add(i, second);
      secondField.subtract(j, second);
    }
    return 0;
  }

  pullBack(_part: Part): void {
    const firsts = this.close.firsts;
    const seconds = this.close.seconds;
    const byShift = this.shifts.adjoints;
    const byDensities = this.densities.adjoints;
    const byFirstField = this.firstField.adjoints;
    const bySecondField = this.secondField.adjoints;
    for (let k = 0, pair = this.pairs, count = this.close.count; k < count; k++, pair = pair.after(1)) {
      const i = firsts.lane<i32>(k);
      const j = seconds.lane<i32>(k);
      const byFirst = f32x4.sub(byFirstField.at(i), byFirstField.at(j));
      const bySecond = f32x4.sub(bySecondField.at(i), bySecondField.at(j));
      const ofDensities = f32x4.mul(f32x4.add(byDensities.at(i), byDensities.at(j)), pair.densitySlopes);
      const ofFields = Simd.mulAdd(pair.fieldSlope(0), byFirst, f32x4.mul(pair.fieldSlope(1), bySecond));
      const slope = Simd.sumInAllLanes(Simd.mulAdd(ofFields, pair.separation, ofDensities));
      const direct = Simd.mulAdd(pair.fieldFunction(0), byFirst, f32x4.mul(pair.fieldFunction(1), bySecond));
      const bySeparation = Simd.mulAdd(slope, pair.separation, direct);
      byShift.add(i, bySeparation);
      byShift.subtract(j, bySeparation);
    }
  }

  beginTangents(): void {
    this.quadPairCounts.clear(vectorsFor(this.atoms.vectors));
    for (let k = 0; k < this.close.count; k++) {
      this.pairs.after(k).tangentProducts = f32x4.splat(0);
      if (!this.isFirst) continue;
      const firstQuad = this.close.firsts.lane<i32>(k) >> 2;
      const secondQuad = this.close.seconds.lane<i32>(k) >> 2;
      this.listUnderQuad(k, firstQuad);
      if (secondQuad != firstQuad) this.listUnderQuad(k, secondQuad);
    }
  }

  @inline private listUnderQuad(pair: i32, quad: i32): void {
    const listed = this.quadPairCounts.lane<i32>(quad);
    this.quadPairs.from(quad * this.count).setLane<i32>(listed, pair);
    this.quadPairCounts.setLane<i32>(quad, listed + 1);
  }

  pushTangents(quad: i32): void {
    const firsts = this.close.firsts;
    const seconds = this.close.seconds;
    const isFirst = this.isFirst;
    const shifts = this.shifts.tangents;
    const densities = this.densities.tangents;
    const firstField = this.firstField.tangents;
    const secondField = this.secondField.tangents;
    densities.clear(this.count);
    firstField.clear(this.count);
    secondField.clear(this.count);
    const pairs = this.pairs;
    const listed = this.quadPairs.from(isFirst ? quad * this.count : 0);
    for (let n = 0, count = isFirst ? this.quadPairCounts.lane<i32>(quad) : this.close.count; n < count; n++) {
      const k = isFirst ? listed.lane<i32>(n) : n;
      const pair = pairs.after(k);
      const i = firsts.lane<i32>(k);
      const j = seconds.lane<i32>(k);
      const x = f32x4.sub(shifts.after(i).x, shifts.after(j).x);
      const y = f32x4.sub(shifts.after(i).y, shifts.after(j).y);
      const z = f32x4.sub(shifts.after(i).z, shifts.after(j).z);
      const along = Simd.mulAdd(pair.z, z, Simd.mulAdd(pair.y, y, f32x4.mul(pair.x, x)));
      const products = Simd.sums(
        f32x4.mul(along, x),
        f32x4.mul(along, y),
        f32x4.mul(along, z),
        Simd.squaredNorm(x, y, z),
      );
      pair.tangentProducts = f32x4.add(pair.tangentProducts, products);
      PairLayer.pushDensities(pair, along, densities.after(i), densities.after(j));
      PairLayer.pushField(pair, 0, x, y, z, along, firstField.after(i), firstField.after(j));
      PairLayer.pushField(pair, 1, x, y, z, along, secondField.after(i), secondField.after(j));
    }
  }

  /** Adds one pair's share to the tangents of both atoms' densities. `along` is d · δ. */
  @inline private static pushDensities(pair: Pair, along: v128, first: Matrix4, second: Matrix4): void {
    let change = f32x4.mul(pair.densitySlope(0), along);
    first.x = f32x4.add(first.x, change);
    second.x = f32x4.add(second.x, change);
    change = f32x4.mul(pair.densitySlope(1), along);
    first.y = f32x4.add(first.y, change);
    second.y = f32x4.add(second.y, change);
    change = f32x4.mul(pair.densitySlope(2), along);
    first.z = f32x4.add(first.z, change);
    second.z = f32x4.add(second.z, change);
    change = f32x4.mul(pair.densitySlope(3), along);
    first.w = f32x4.add(first.w, change);
    second.w = f32x4.add(second.w, change);
  }

  /** Adds one pair's share to the tangents of both atoms' field m, given δ = (x, y, z) and d · δ. */
  @inline private static pushField(
    pair: Pair,
    m: i32,
    x: v128,
    y: v128,
    z: v128,
    along: v128,
    first: Matrix4,
    second: Matrix4,
  ): void {
    const f = pair.fieldFunction(m);
    const changeOfF = f32x4.mul(pair.fieldSlope(m), along);
    let change = Simd.mulAdd(changeOfF, pair.x, f32x4.mul(f, x));
    first.x = f32x4.add(first.x, change);
    second.x = f32x4.sub(second.x, change);
    change = Simd.mulAdd(changeOfF, pair.y, f32x4.mul(f, y));
    first.y = f32x4.add(first.y, change);
    second.y = f32x4.sub(second.y, change);
    change = Simd.mulAdd(changeOfF, pair.z, f32x4.mul(f, z));
    first.z = f32x4.add(first.z, change);
    second.z = f32x4.sub(second.z, change);
  }

  /** Returns the derivatives of ln ψ by one pair's four g. */
  @inline private byDensityFunctions(k: i32): v128 {
    const adjoints = this.densities.adjoints;
    return f32x4.add(adjoints.at(this.close.firsts.lane<i32>(k)), adjoints.at(this.close.seconds.lane<i32>(k)));
  }

  /** Returns the derivatives of ln ψ by one pair's f⁰ and f¹, each times a vector's component along its own d. */
  @inline private byFieldFunctions(k: i32, vector: v128): v128 {
    const i = this.close.firsts.lane<i32>(k);
    const j = this.close.seconds.lane<i32>(k);
    const first = f32x4.sub(this.firstField.adjoints.at(i), this.firstField.adjoints.at(j));
    const second = f32x4.sub(this.secondField.adjoints.at(i), this.secondField.adjoints.at(j));
    return Simd.sums(f32x4.mul(first, vector), f32x4.mul(second, vector), f32x4.splat(0), f32x4.splat(0));
  }

  /** Along δ, a field's term f d has the second derivative f″ d + 2 f′ δ, where f′ = slope × (d · δ). */
  laplacian(_part: Part): f64 {
    const close = this.close;
    let total: f64 = 0;
    for (let k = 0; k < close.count; k++) {
      const pair = this.pairs.after(k);
      const squared = f32x4.extract_lane(pair.tangentProducts, 3);
      const alongSquared = Simd.sum(f32x4.mul(pair.separation, pair.tangentProducts));
      const fieldSlopes = f32x4.shuffle(pair.fieldFunctions, pair.fieldFunctions, 2, 3, 2, 3);
      const g = close.secondDerivatives(k, close.piece(k).densities, pair.densitySlopes, squared, alongSquared);
      const f = close.secondDerivatives(k, close.piece(k).fields, fieldSlopes, squared, alongSquared);
      const crossed = f32x4.mul(Simd.scale(fieldSlopes, 2), this.byFieldFunctions(k, pair.tangentProducts));
      const ofFields = Simd.mulAdd(f, this.byFieldFunctions(k, pair.separation), crossed);
      total += Simd.sum(Simd.mulAdd(g, this.byDensityFunctions(k), ofFields));
    }
    return total;
  }

  addWeightDerivatives(): void {
    for (let k = 0; k < this.close.count; k++) {
      const piece = this.close.piece(k);
      const byFields = this.byFieldFunctions(k, this.pairs.after(k).separation);
      this.functions.addDerivatives(piece, this.close.fractions.splat(k), this.byDensityFunctions(k), byFields);
    }
    this.functions.flush();
  }
}
