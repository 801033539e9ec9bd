// Finds the pairs whose shifted coordinates lie within the reach of some functions, and each pair's place in those.
import { GRID } from "../../host/constants";
import { Matrix4 } from "../../math/matrix4";
import { Vectors, vectorsFor } from "../../math/memory";
import { Simd } from "../../math/simd";
import { Particles } from "../../pairs/particles";
import { PairFunctions, Piece } from "./pair-functions";
import { Signal } from "./signal";

/** For each mask of four bits, this lists the indices of its set bits. */
const SET_BITS: Vectors = listSetBits();

function listSetBits(): Vectors {
  const lists = Vectors.create(16);
  for (let mask = 0; mask < 16; mask++)
    for (let bit = 0, found = 0; bit < 4; bit++) if ((mask >> bit) & 1) lists.from(mask).setLane<i32>(found++, bit);
  return lists;
}

/** This lists the pairs i > j, by rising i and then by rising j. Its arrays have room for all pairs, but only the part in use takes up real memory. */
@final
export class ClosePairs {
  /** This is the number of pairs that the last `update` found. */
  count: i32 = 0;
  /** This is the number of pairs that the arrays can hold, with their padding. */
  readonly capacity: i32 = ((this.atoms.count * (this.atoms.count - 1)) >> 1) + 4;
  /** `firsts` holds each pair's i in a lane, and `seconds` its j. A vector of zeros follows the last pair. */
  readonly firsts: Vectors = this.createLanes();
  readonly seconds: Vectors = this.createLanes();
  /** This holds each pair's minimum-image separation d = q_i − q_j, in Å. */
  readonly separations: Vectors = Vectors.create(this.capacity);
  /** These three have a lane for each pair: the address of its piece, its place in that piece, and (dt/dq)/q. */
  private readonly pieces: Vectors = this.createLanes();
  readonly fractions: Vectors = this.createLanes();
  readonly stretches: Vectors = this.createLanes();
  /** This holds the shifted coordinates, with 2³² to a side of the box. */
  private readonly coordinates: Vectors = Vectors.create(this.atoms.count);
  /** The search uses the same coordinates on the coarser grid of the atoms. */
  private readonly coarse: Particles = new Particles(this.atoms.cell);
  /** This is one step of `coordinates` along each axis, in Å. */
  private readonly fineSteps: v128 = Simd.scale(this.atoms.cell.gridSteps, 1 / <f32>GRID);

  constructor(
    private readonly atoms: Particles,
    private readonly functions: PairFunctions,
  ) {}

  /** Allocates an array with a lane for each pair. */
  private createLanes(): Vectors {
    return Vectors.create(vectorsFor(this.capacity));
  }

  update(shifts: Signal): void {
    this.search(shifts);
    this.locate();
  }

  private search(shifts: Signal): void {
    const coarse = this.coarse;
    const firsts = this.firsts;
    const seconds = this.seconds;
    for (let i = 0; i < coarse.count; i++) {
      this.coordinates.set(i, shifts.shifted(this.atoms, i));
      coarse.positions.set(i, i32x4.shr_u(this.coordinates.at(i), 16));
    }
    coarse.updateWrapped();
    const steps = <f32>min<f64>(this.functions.cutoff / coarse.cell.gridStep, GRID / 2);
    const limit = f32x4.splat(steps * steps);
    let count = 0;
    for (let i = 1; i < coarse.count; i++) {
      const xy = coarse.probeXy(i);
      const zw = coarse.probeZw(i);
      // All four candidates are written, and the count moves past those that are close. That needs no branch.
      for (let j = 0; j < i; j += 4) {
        const mask = i32x4.bitmask(f32x4.lt(coarse.clampedTo(j, i, xy, zw), limit));
        firsts.setFromLane(count, i32x4.splat(i));
        seconds.setFromLane(count, i32x4.add(SET_BITS.at(mask), i32x4.splat(j)));
        count += popcnt(mask);
      }
    }
    firsts.setFromLane(count, i32x4.splat(0));
    seconds.setFromLane(count, i32x4.splat(0));
    this.count = count;
  }

  /** Stores a pair's separation, and returns the squares of its components. */
  @inline private separate(pair: i32): v128 {
    const first = this.coordinates.at(this.firsts.lane<i32>(pair));
    const steps = i32x4.sub(first, this.coordinates.at(this.seconds.lane<i32>(pair)));
    const d = f32x4.mul(f32x4.convert_i32x4_s(steps), this.fineSteps);
    this.separations.set(pair, d);
    return f32x4.mul(d, d);
  }

  /** Finds each pair's place in the splines, four pairs at a time. */
  private locate(): void {
    const functions = this.functions;
    const softness = f32x4.splat(functions.softness);
    const end = f32x4.splat(<f32>functions.pieceCount);
    const firstDown = i32x4.splat(this.atoms.cell.sea.firstDown);
    for (let k = 0, pair = 0; pair < this.count; k++, pair += 4) {
      const squared = Simd.sums(
        this.separate(pair),
        this.separate(pair + 1),
        this.separate(pair + 2),
        this.separate(pair + 3),
      );
      const reciprocal = f32x4.div(f32x4.splat(1), f32x4.add(squared, softness));
      const scaled = Simd.scale(reciprocal, functions.scale);
      const t = f32x4.pmin(end, f32x4.mul(scaled, squared));
      const whole = f32x4.floor(t);
      const areUnlike = v128.xor(i32x4.lt_s(this.firsts.at(k), firstDown), i32x4.lt_s(this.seconds.at(k), firstDown));
      this.pieces.set(k, functions.addressesOf(Simd.round(whole), areUnlike));
      this.fractions.set(k, f32x4.sub(t, whole));
      this.stretches.set(k, f32x4.mul(f32x4.mul(scaled, reciprocal), f32x4.add(softness, softness)));
    }
  }

  @inline piece(pair: i32): Piece {
    return changetype<Piece>(this.pieces.lane<usize>(pair));
  }

  /**
   * Returns the second derivatives of a pair's functions h, summed over some changes δ of its separation. That is
   * slope × δ · δ + (d slope/dq)/q × (d · δ)², with slope = (dh/dq)/q. `squared` is Σ δ · δ, and `alongSquared` is Σ (d · δ)².
   */
  @inline secondDerivatives(pair: i32, cubic: Matrix4, slopes: v128, squared: f32, alongSquared: f32): v128 {
    const d = this.separations.at(pair);
    const stretch = this.stretches.lane<f32>(pair);
    const softened = Simd.sum(f32x4.mul(d, d)) + this.functions.softness;
    const ofCurvature = Simd.scale(
      Piece.curvature(cubic, this.fractions.splat(pair)),
      stretch * stretch * alongSquared,
    );
    return f32x4.add(Simd.scale(slopes, squared - (4 * alongSquared) / softened), ofCurvature);
  }
}
