// Stores a three-dimensional vector for each particle, so that a loop can take four particles at a time.
import { Vectors } from "../math/memory";
import { Points } from "./points";

/** A quad is three SIMD vectors: the x, the y and the z of four consecutive particles. */
export class Quads {
  /** Allocates quads for some points and their padding. */
  static create(points: Points): Vectors {
    return Vectors.create(3 * (points.vectors + 1));
  }

  /** Returns the index of the lane that holds one component of particle i. */
  @inline static laneOf(i: i32, axis: i32): i32 {
    return 12 * (i >> 2) + 4 * axis + (i & 3);
  }

  /** Returns particle i's (x, y, z, 0). */
  @inline static get(quads: Vectors, i: i32): v128 {
    const lane = Quads.laneOf(i, 0);
    return f32x4(quads.lane<f32>(lane), quads.lane<f32>(lane + 4), quads.lane<f32>(lane + 8), 0);
  }

  @inline static set(quads: Vectors, i: i32, value: v128): void {
    const lane = Quads.laneOf(i, 0);
    quads.setLane<f32>(lane, f32x4.extract_lane(value, 0));
    quads.setLane<f32>(lane + 4, f32x4.extract_lane(value, 1));
    quads.setLane<f32>(lane + 8, f32x4.extract_lane(value, 2));
  }

  /** Writes (x, y, z, 0) for each of the first `count` particles. */
  static unpack(quads: Vectors, count: i32, into: Vectors): void {
    for (let i = 0; i < count; i++) into.set(i, Quads.get(quads, i));
  }

  /** Returns a mask with all bits set in particle i's lane if it belongs to quad k, and with none set otherwise. */
  @inline static laneMask(i: i32, k: i32): v128 {
    return i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(i - 4 * k));
  }
}
