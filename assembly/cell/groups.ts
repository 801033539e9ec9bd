import { Vectors } from "../math/memory";
import { Particles } from "./particles";

/** Vectors of particles, in groups: x, y and z of four particles, then of the next four. */
export class Groups {
  /** With room for the particles' padding. */
  static create(particles: Particles): Vectors {
    return Vectors.create(3 * (particles.vectors + 1));
  }

  /** Where an axis of particle i lies among the lanes. */
  @inline static laneOf(i: i32, axis: i32): i32 {
    return 12 * (i >> 2) + 4 * axis + (i & 3);
  }

  @inline static get(groups: Vectors, i: i32): v128 {
    const lane = Groups.laneOf(i, 0);
    return f32x4(groups.lane<f32>(lane), groups.lane<f32>(lane + 4), groups.lane<f32>(lane + 8), 0);
  }

  @inline static put(groups: Vectors, i: i32, value: v128): void {
    const lane = Groups.laneOf(i, 0);
    groups.setLane<f32>(lane, f32x4.extract_lane(value, 0));
    groups.setLane<f32>(lane + 4, f32x4.extract_lane(value, 1));
    groups.setLane<f32>(lane + 8, f32x4.extract_lane(value, 2));
  }

  /** Writes a vector for each of so many particles. */
  static unpack(groups: Vectors, count: i32, into: Vectors): void {
    for (let i = 0; i < count; i++) into.set(i, Groups.get(groups, i));
  }

  /** All bits set in particle i's lane, if it is in group k. */
  @inline static only(i: i32, k: i32): v128 {
    return i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(i - 4 * k));
  }
}
