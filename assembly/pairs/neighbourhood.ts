// Finds the partners that one particle's move can affect.
import { Points } from "../geometry/points";
import { Description } from "../host/description";
import { Vectors, vectorsFor } from "../math/memory";
import { Simd } from "../math/simd";
import { Particles } from "./particles";
import { Slabs } from "./slabs";

/**
 * For a function whose range is far shorter than the box, the partners are the particles in a cube around the move, and
 * their coordinates are copied side by side. The description gives that range as `reach`, in Å. Without it there is no
 * search, and all particles are partners, in their own order.
 */
@final
export class Neighbourhood {
  /** This tells whether the description has a reach. */
  readonly searches: bool = this.description.find("reach") != null;
  /** This tells whether the description has a `core`: a distance, in Å, within which a move is always refused. */
  readonly hasCore: bool = this.description.find("core") != null;
  /** The reach and the core are kept in steps of each axis. */
  private readonly reach: v128 = this.stepsIn("reach");
  private readonly core: v128 = this.stepsIn("core");
  private readonly slabs: Slabs | null = this.searches ? new Slabs(this.particles.count) : null;
  /** This lists the partners' indices, in 16 bits each. The last vector of partners is filled up with padding. */
  private readonly partners: Vectors = Vectors.create(2 * vectorsFor(this.particles.vectors) + 2);
  /** This holds each particle's `xy` and `zw` side by side, so that one load takes both. The padding's follow. */
  private readonly packed: Vectors = Vectors.create(2 * this.particles.vectors + 1);
  /** `xy` and `zw` are the partners' wrapped coordinates. */
  readonly xy: Vectors = this.searches ? Vectors.create(this.particles.vectors) : this.particles.xy;
  readonly zw: Vectors = this.searches ? Vectors.create(this.particles.vectors) : this.particles.zw;
  /** This counts the vectors that hold a lane for each partner. */
  vectors: i32 = this.particles.vectors;

  constructor(
    private readonly description: Description,
    private readonly particles: Particles,
  ) {
    this.pack(particles.count);
  }

  private stepsIn(name: string): v128 {
    const length = this.description.find(name) ? <f32>this.description.number(name) : 0;
    return Simd.round(Simd.scale(this.particles.cell.stepsPerAngstrom, length));
  }

  /** Tells whether a position lies within the core of any particle other than i. It is far cheaper than `find`. */
  collides(i: i32, position: v128): bool {
    const particles = this.particles;
    const slabs = this.slabs!;
    const gridSteps = particles.cell.gridSteps;
    const core = <f32>i32x4.extract_lane(this.core, 0) * f32x4.extract_lane(gridSteps, 0);
    slabs.find(i32x4.sub(position, this.core), i32x4.add(position, this.core));
    for (let words = slabs.nonEmptyWords(); words; words &= words - 1) {
      const first = 64 * ctz(words);
      for (let word = load<u64>(slabs.found + (first >> 3)); word; word &= word - 1) {
        const j = first + <i32>ctz(word);
        const d = f32x4.mul(Points.lowAsFloats(i32x4.sub(position, particles.at(j))), gridSteps);
        if (j != i && Simd.sum(f32x4.mul(d, d)) < core * core) return true;
      }
    }
    return false;
  }

  /** Records particle i's present position, after it has moved. */
  @inline updateParticle(i: i32): void {
    if (!this.searches) return;
    this.slabs!.updateParticle(i, this.particles.at(i));
    this.pack(i);
  }

  @inline private pack(i: i32): void {
    this.packed.setLane<i32>(2 * i, this.particles.xy.lane<i32>(i));
    this.packed.setLane<i32>(2 * i + 1, this.particles.zw.lane<i32>(i));
  }

  updateAll(): void {
    for (let i = 0; i < this.particles.count; i++) this.updateParticle(i);
  }

  /** Returns the index of the particle that is the k-th partner. It is valid only after a search. */
  @inline partnerAt(k: i32): i32 {
    return load<u16>(changetype<usize>(this.partners) + 2 * k);
  }

  /**
   * Finds the partners that particle i has at either of two positions. Returns its own lane among them, which after a
   * search is one past the last lane, since a search leaves it out.
   */
  @inline find(i: i32, first: v128, second: v128): i32 {
    return this.searches ? this.search(i, first, second) : i;
  }

  private search(i: i32, first: v128, second: v128): i32 {
    this.slabs!.find(
      i32x4.sub(i32x4.min_s(first, second), this.reach),
      i32x4.add(i32x4.max_s(first, second), this.reach),
    );
    const count = this.listFound(i);
    const vectors = max(vectorsFor(count), 1);
    const packed = changetype<usize>(this.packed);
    const xy = this.xy;
    const zw = this.zw;
    let partners = changetype<usize>(this.partners);
    v128.store(partners + 2 * count, i16x8.splat(<i16>this.particles.count));
    let k = 0;
    do {
      const ab = Neighbourhood.loadTwo(packed, partners);
      const cd = Neighbourhood.loadTwo(packed, partners + 4);
      xy.set(k, i32x4.shuffle(ab, cd, 0, 2, 4, 6));
      zw.set(k, i32x4.shuffle(ab, cd, 1, 3, 5, 7));
      partners += 8;
    } while (++k < vectors);
    this.vectors = vectors;
    return 4 * vectors;
  }

  /** Loads the packed coordinates of two consecutive partners. */
  @inline private static loadTwo(packed: usize, partners: usize): v128 {
    const first = v128.load64_zero(packed + 8 * <usize>load<u16>(partners));
    return v128.load64_lane(packed + 8 * <usize>load<u16>(partners, 2), first, 1);
  }

  /** Fills `partners` with the particles that the slabs have found, except i, and returns their number. */
  private listFound(i: i32): i32 {
    const found = this.slabs!.found;
    const all = this.particles.count;
    const partners = changetype<usize>(this.partners);
    let count = 0;
    for (let first = 0; first < all; first += 64) {
      let word = load<u64>(found + (first >> 3));
      word &= ~(u64(first == (i & ~63)) << i);
      let next = partners + 2 * count;
      count += <i32>popcnt(word);
      // Eight indices are written even if fewer are left, since a loop that ended with the last would be mispredicted.
      do {
        word = Neighbourhood.listTwo(Neighbourhood.listTwo(word, first, next), first, next + 4);
        word = Neighbourhood.listTwo(Neighbourhood.listTwo(word, first, next + 8), first, next + 12);
        next += 16;
      } while (word);
    }
    return count;
  }

  /** Writes the indices of a word's two lowest set bits, and returns the word without them. */
  @inline private static listTwo(word: u64, first: i32, address: usize): u64 {
    const rest = word & (word - 1);
    store<u16>(address, first + <i32>ctz(word));
    store<u16>(address, first + <i32>ctz(rest), 2);
    return rest & (rest - 1);
  }
}
