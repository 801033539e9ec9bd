import { Description } from "../host/description";
import { Vectors, vectorsFor } from "../math/memory";
import { Simd } from "../math/simd";
import { Particles } from "./particles";
import { Points } from "./points";
import { Slabs } from "./slabs";

/**
 * The partners that a move can concern, for a function that ends far within the box: those in a cube around it, copied
 * side by side. If its description has no `reach`, in Å, the partners are all particles as they are.
 */
@final
export class Neighbourhood {
  readonly searches: bool = this.description.find("reach") != null;
  readonly hasCore: bool = this.description.find("core") != null;
  /** In steps of each axis: the reach, and the `core` if there is one. */
  private readonly reach: v128 = this.stepsIn("reach");
  private readonly core: v128 = this.stepsIn("core");
  private readonly slabs: Slabs | null = this.searches ? new Slabs(this.particles.count) : null;
  /** Of the partners, at 16 bits each. The last vector's worth is filled up with the particles' padding. */
  private readonly numbers: Vectors = Vectors.create(2 * vectorsFor(this.particles.vectors) + 2);
  /** Each particle's `xy` and `zw` side by side, so that one load takes both. The padding's follow. */
  private readonly packed: Vectors = Vectors.create(2 * this.particles.vectors + 1);
  /** The partners' wrapped coordinates, and the vectors that they fill. */
  readonly xy: Vectors = this.searches ? Vectors.create(this.particles.vectors) : this.particles.xy;
  readonly zw: Vectors = this.searches ? Vectors.create(this.particles.vectors) : this.particles.zw;
  vectors: i32 = this.particles.vectors;

  constructor(
    private readonly description: Description,
    private readonly particles: Particles,
  ) {
    this.pack(particles.count);
  }

  private stepsIn(name: string): v128 {
    const length = this.description.find(name) ? <f32>this.description.number(name) : 0;
    return Simd.round(Simd.scale(this.particles.cell.perUnit, length));
  }

  /** Whether a position lies in the core of another particle than i. It is far cheaper than `find`. */
  collides(i: i32, position: v128): bool {
    const particles = this.particles;
    const slabs = this.slabs!;
    const units = particles.cell.units;
    const core = <f32>i32x4.extract_lane(this.core, 0) * f32x4.extract_lane(units, 0);
    slabs.find(i32x4.sub(position, this.core), i32x4.add(position, this.core));
    for (let words = slabs.words(); words; words &= words - 1) {
      const first = 64 * ctz(words);
      for (let word = load<u64>(slabs.found + (first >> 3)); word; word &= word - 1) {
        const j = first + <i32>ctz(word);
        const d = f32x4.mul(Points.low(i32x4.sub(position, particles.at(j))), units);
        if (j != i && Simd.sum(f32x4.mul(d, d)) < core * core) return true;
      }
    }
    return false;
  }

  /** Takes up particle i's position. */
  @inline follow(i: i32): void {
    if (!this.searches) return;
    this.slabs!.put(i, this.particles.at(i));
    this.pack(i);
  }

  @inline private pack(i: i32): void {
    this.packed.setLane<i32>(2 * i, this.particles.xy.lane<i32>(i));
    this.packed.setLane<i32>(2 * i + 1, this.particles.zw.lane<i32>(i));
  }

  followAll(): void {
    for (let i = 0; i < this.particles.count; i++) this.follow(i);
  }

  /** The particle that is the k-th partner. */
  @inline numberOf(k: i32): i32 {
    return load<u16>(changetype<usize>(this.numbers) + 2 * k);
  }

  /** Finds the partners of particle i at either of two positions. Returns its own lane among them, or one past them all. */
  @inline find(i: i32, first: v128, second: v128): i32 {
    return this.searches ? this.search(i, first, second) : i;
  }

  private search(i: i32, first: v128, second: v128): i32 {
    this.slabs!.find(
      i32x4.sub(i32x4.min_s(first, second), this.reach),
      i32x4.add(i32x4.max_s(first, second), this.reach),
    );
    const count = this.list(i);
    const vectors = max(vectorsFor(count), 1);
    const packed = changetype<usize>(this.packed);
    const xy = this.xy;
    const zw = this.zw;
    let numbers = changetype<usize>(this.numbers);
    v128.store(numbers + 2 * count, i16x8.splat(<i16>this.particles.count));
    let k = 0;
    do {
      const ab = Neighbourhood.two(packed, numbers);
      const cd = Neighbourhood.two(packed, numbers + 4);
      xy.set(k, i32x4.shuffle(ab, cd, 0, 2, 4, 6));
      zw.set(k, i32x4.shuffle(ab, cd, 1, 3, 5, 7));
      numbers += 8;
    } while (++k < vectors);
    this.vectors = vectors;
    return 4 * vectors;
  }

  @inline private static two(packed: usize, numbers: usize): v128 {
    const first = v128.load64_zero(packed + 8 * <usize>load<u16>(numbers));
    return v128.load64_lane(packed + 8 * <usize>load<u16>(numbers, 2), first, 1);
  }

  /** Fills `numbers` with the particles that were found but i, and returns their count. */
  private list(i: i32): i32 {
    const found = this.slabs!.found;
    const all = this.particles.count;
    const numbers = changetype<usize>(this.numbers);
    let count = 0;
    for (let first = 0; first < all; first += 64) {
      let word = load<u64>(found + (first >> 3));
      word &= ~(u64(first == (i & ~63)) << i);
      let next = numbers + 2 * count;
      count += <i32>popcnt(word);
      // Eight at a time, whether there are so many or not: a loop that ended with the last would be mispredicted.
      do {
        word = Neighbourhood.takeTwo(Neighbourhood.takeTwo(word, first, next), first, next + 4);
        word = Neighbourhood.takeTwo(Neighbourhood.takeTwo(word, first, next + 8), first, next + 12);
        next += 16;
      } while (word);
    }
    return count;
  }

  /** Writes the places of a word's two lowest bits, and returns the rest. */
  @inline private static takeTwo(word: u64, first: i32, address: usize): u64 {
    const rest = word & (word - 1);
    store<u16>(address, first + <i32>ctz(word));
    store<u16>(address, first + <i32>ctz(rest), 2);
    return rest & (rest - 1);
  }
}
