// Finds the particles in a rectangular region of the box.
import { allocate, Vectors } from "../math/memory";

/** Each axis is cut into 2^BITS slabs. */
const BITS = 6;
const SLABS = 1 << BITS;

/**
 * Sets of particles are stored with a bit for each. For every axis, and every plane between two slabs, this keeps the
 * set of the particles below the plane. The particles between two planes are the exclusive or of their sets. The planes
 * go round the box twice, and on the second round hold the particles above them, so that the same is true across the
 * box's edge.
 */
@final
export class Slabs {
  /** This counts the vectors in a set. */
  private readonly vectors: i32 = (this.count + 127) >> 7;
  private readonly sets: Vectors = Vectors.create(3 * 2 * SLABS * this.vectors);
  /** This holds each particle's slab along each axis. All start in the last slab, which lies below no plane. */
  private readonly particleSlabs: Vectors = Vectors.create(this.count);
  /** This is the address of the set that `find` has found. */
  readonly found: usize = allocate(16 * this.vectors);

  constructor(private readonly count: i32) {
    for (let i = 0; i < count; i++) {
      this.particleSlabs.set(i, i32x4.splat(SLABS - 1));
      for (let axis = 0; axis < 3; axis++)
        for (let plane = SLABS; plane < 2 * SLABS; plane++) Slabs.toggle(this.below(axis, plane), i);
    }
  }

  @inline private static toggle(set: Vectors, i: i32): void {
    set.setLane<i32>(i >> 5, set.lane<i32>(i >> 5) ^ (1 << i));
  }

  @inline private below(axis: i32, plane: i32): Vectors {
    return this.sets.from((axis * 2 * SLABS + plane) * this.vectors);
  }

  /** Moves particle i to the slabs of its new position. */
  updateParticle(i: i32, position: v128): void {
    const place = this.particleSlabs.from(i);
    const slabs = v128.and(i32x4.shr_s(position, 16 - BITS), i32x4.splat(SLABS - 1));
    const low = i32x4.min_s(place.at(0), slabs);
    const high = i32x4.max_s(place.at(0), slabs);
    this.crossPlanes(i, 0, i32x4.extract_lane(low, 0), i32x4.extract_lane(high, 0));
    this.crossPlanes(i, 1, i32x4.extract_lane(low, 1), i32x4.extract_lane(high, 1));
    this.crossPlanes(i, 2, i32x4.extract_lane(low, 2), i32x4.extract_lane(high, 2));
    place.set(0, slabs);
  }

  /** Toggles particle i in the sets of all planes between two slabs. */
  @inline private crossPlanes(i: i32, axis: i32, low: i32, high: i32): void {
    for (let plane = low + 1; plane <= high; plane++) {
      Slabs.toggle(this.below(axis, plane), i);
      Slabs.toggle(this.below(axis, plane + SLABS), i);
    }
  }

  /**
   * Sets `found` to the particles in all slabs that the region between two corners touches. The corners need not be
   * wrapped.
   */
  find(lowest: v128, highest: v128): void {
    const first = i32x4.shr_s(lowest, 16 - BITS);
    const slabs = i32x4.add(i32x4.sub(i32x4.shr_s(highest, 16 - BITS), first), i32x4.splat(1));
    const low = v128.and(first, i32x4.splat(SLABS - 1));
    const high = i32x4.add(low, i32x4.min_s(slabs, i32x4.splat(SLABS)));
    const lowX = this.below(0, i32x4.extract_lane(low, 0));
    const lowY = this.below(1, i32x4.extract_lane(low, 1));
    const lowZ = this.below(2, i32x4.extract_lane(low, 2));
    const highX = this.below(0, i32x4.extract_lane(high, 0));
    const highY = this.below(1, i32x4.extract_lane(high, 1));
    const highZ = this.below(2, i32x4.extract_lane(high, 2));
    const found = changetype<Vectors>(this.found);
    const vectors = this.vectors;
    let k = 0;
    do {
      const x = v128.xor(lowX.at(k), highX.at(k));
      const y = v128.xor(lowY.at(k), highY.at(k));
      found.set(k, v128.and(v128.and(x, y), v128.xor(lowZ.at(k), highZ.at(k))));
    } while (++k < vectors);
  }

  /** Returns a mask with a bit for each 64-bit word of `found` that is not 0. */
  @inline nonEmptyWords(): i32 {
    const found = changetype<Vectors>(this.found);
    let empty = 0;
    let k = this.vectors;
    do empty = (empty << 2) | i64x2.bitmask(i64x2.eq(found.at(--k), i64x2.splat(0)));
    while (k > 0);
    return ~empty & (-1 >>> (32 - 2 * this.vectors));
  }
}
