// Counts pairs by their distance.
import { GRID } from "../host/constants";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Particles } from "./particles";

/** The bins are of equal width, and reach from 0 to the cutoff. */
@final
export class PairHistogram {
  /**
   * Each bin has a count for each lane, so that lanes never wait for each other. An extra bin takes all that lies
   * beyond.
   */
  private readonly counts: Vectors = Vectors.create(this.bins + 1);

  constructor(readonly bins: i32) {}

  /** Counts the pairs of particle i with the particles from `first` up to, but not including, `end`. */
  count(points: Particles, i: i32, first: i32, end: i32): void {
    const counts = changetype<usize>(this.counts);
    const xy = points.probeXy(i);
    const zw = points.probeZw(i);
    const binsPerUnit = <f32>this.bins / <f32>(GRID / 2);
    const lanes = i32x4.add(i32x4.splat(<i32>counts), i32x4(0, 4, 8, 12));
    for (let j = first; j < end; j += 4) {
      const squared = points.clampedTo(j, end, xy, zw);
      const bins = Simd.round(f32x4.floor(Simd.scale(f32x4.sqrt(squared), binsPerUnit)));
      const addresses = i32x4.add(i32x4.shl(bins, 4), lanes);
      increment(i32x4.extract_lane(addresses, 0));
      increment(i32x4.extract_lane(addresses, 1));
      increment(i32x4.extract_lane(addresses, 2));
      increment(i32x4.extract_lane(addresses, 3));
    }
  }

  /** Adds the counts, times a weight, to an array of bins, and clears them. */
  flush(into: Doubles, weight: f64): void {
    for (let bin = 0; bin < this.bins; bin++)
      into.add(bin, weight * Simd.sum(f32x4.convert_i32x4_s(this.counts.at(bin))));
    this.counts.clear(this.bins + 1);
  }
}

function increment(address: usize): void {
  store<i32>(address, load<i32>(address) + 1);
}
