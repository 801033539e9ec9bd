import { allocate, Vectors } from "../math/memory";

/** Each axis is cut into 2^BITS slabs. */
const BITS = 7;
const SLABS = 1 << BITS;

/**
 * Finds the particles in any box, as a set with a bit for each. For every axis and every plane between two slabs it keeps
 * the set of those below the plane. Those between two planes are in just one of two such sets.
 */
@final
export class Slabs {
  /** In a set. */
  private readonly vectors: i32 = (this.count + 127) >> 7;
  private readonly sets: Vectors = Vectors.create(3 * SLABS * this.vectors);
  /** For each particle, its slab along each axis. At first that is the last, which lies below no plane. */
  private readonly places: Vectors = Vectors.create(this.count);
  /** All particles, and the last answer. */
  private readonly all: Vectors = Vectors.create(this.vectors);
  readonly found: usize = allocate(16 * this.vectors);

  constructor(private readonly count: i32) {
    for (let i = 0; i < count; i++) {
      this.places.set(i, i32x4.splat(SLABS - 1));
      Slabs.toggle(this.all, i);
    }
  }

  @inline private static toggle(set: Vectors, i: i32): void {
    set.setLane<i32>(i >> 5, set.lane<i32>(i >> 5) ^ (1 << i));
  }

  @inline private below(axis: i32, plane: i32): Vectors {
    return this.sets.from((axis * SLABS + (plane & (SLABS - 1))) * this.vectors);
  }

  /** Takes up particle i's position. */
  put(i: i32, position: v128): void {
    const place = this.places.from(i);
    const slabs = v128.and(i32x4.shr_s(position, 16 - BITS), i32x4.splat(SLABS - 1));
    const low = i32x4.min_s(place.at(0), slabs);
    const high = i32x4.max_s(place.at(0), slabs);
    this.cross(i, 0, i32x4.extract_lane(low, 0), i32x4.extract_lane(high, 0));
    this.cross(i, 1, i32x4.extract_lane(low, 1), i32x4.extract_lane(high, 1));
    this.cross(i, 2, i32x4.extract_lane(low, 2), i32x4.extract_lane(high, 2));
    place.set(0, slabs);
  }

  @inline private cross(i: i32, axis: i32, low: i32, high: i32): void {
    for (let plane = low + 1; plane <= high; plane++) Slabs.toggle(this.below(axis, plane), i);
  }

  /** Fills `found` for the box between two corners, which need not be wrapped. Returns a bit for each of its 64-bit words that is not 0. */
  find(lowest: v128, highest: v128): i32 {
    const low = i32x4.shr_s(lowest, 16 - BITS);
    const high = i32x4.min_s(
      i32x4.add(i32x4.shr_s(highest, 16 - BITS), i32x4.splat(1)),
      i32x4.add(low, i32x4.splat(SLABS)),
    );
    const lowX = this.below(0, i32x4.extract_lane(low, 0));
    const lowY = this.below(1, i32x4.extract_lane(low, 1));
    const lowZ = this.below(2, i32x4.extract_lane(low, 2));
    const highX = this.below(0, i32x4.extract_lane(high, 0));
    const highY = this.below(1, i32x4.extract_lane(high, 1));
    const highZ = this.below(2, i32x4.extract_lane(high, 2));
    // A stretch that goes round the edge has the others.
    const wraps = i32x4.ne(i32x4.shr_s(low, BITS), i32x4.shr_s(high, BITS));
    const wrapsX = i32x4.shuffle(wraps, wraps, 0, 0, 0, 0);
    const wrapsY = i32x4.shuffle(wraps, wraps, 1, 1, 1, 1);
    const wrapsZ = i32x4.shuffle(wraps, wraps, 2, 2, 2, 2);
    const found = changetype<Vectors>(this.found);
    let words = 0;
    for (let k = 0; k < this.vectors; k++) {
      const x = v128.xor(v128.xor(lowX.at(k), highX.at(k)), wrapsX);
      const y = v128.xor(v128.xor(lowY.at(k), highY.at(k)), wrapsY);
      const z = v128.xor(v128.xor(lowZ.at(k), highZ.at(k)), wrapsZ);
      const inside = v128.and(v128.and(x, y), v128.and(z, this.all.at(k)));
      found.set(k, inside);
      words |= (i64x2.bitmask(i64x2.eq(inside, i64x2.splat(0))) ^ 3) << (2 * k);
    }
    return words;
  }
}
