import { allocate, TILE, Vectors } from "../math/memory";
import { Points } from "../math/points";
import { Simd } from "../math/simd";
import { TableIndex } from "../math/table";
import { STEP_BITS, TABLE_OCTAVES } from "../protocol";

/** A strip holds all that a proposal needs of four partners, so that one pointer walks it. These are its vectors, in bytes. */
const XY = 0;
const ZW = 16;
const ADDRESSES = 32;
const VALUES = 48;
const STRIP = TILE;

/**
 * exp(−Σ_{i<j} u(r_ij)), with u from a table of steps. Every pair's u is cached, so a proposal looks up one row.
 *
 * Proposals come in the order of the particles. The pass that looks up one's pairs works out where the
 * next one's lie in the table, so that no load waits for its address.
 */
@final
export class PairJastrow {
  private readonly points: Points;
  private readonly table: usize;
  /** The matrix of u, and the bytes in four of its rows. */
  private readonly tiles: usize;
  private readonly bandBytes: usize;
  private readonly strips: usize;
  private readonly end: usize;

  constructor(points: Points, table: usize) {
    // An odd number of tiles to a band keeps a column from falling into one cache set.
    const bandBytes = TILE * (points.vectors | 1);
    const strips = allocate(STRIP * points.vectors);
    this.points = points;
    this.table = table;
    this.bandBytes = bandBytes;
    this.tiles = allocate(bandBytes * points.vectors);
    this.strips = strips;
    this.end = strips + STRIP * points.vectors;
  }

  static createTable(): usize {
    return TableIndex.allocate(STEP_BITS, 4);
  }

  @inline private cachedRow(i: i32): usize {
    return this.tiles + this.bandBytes * (i >> 2) + (i & 3) * 16;
  }

  /** Where particle i's lane lies in the first of a row of strips or tiles. */
  @inline private static laneOf(i: i32): usize {
    return STRIP * (i >> 2) + (i & 3) * 4;
  }

  /** Writes the table's addresses for the pairs of a probe with a strip. */
  @inline private static locate(strip: usize, xy: v128, zw: v128, origin: v128): void {
    const squared = Points.squared(i16x8.sub(xy, v128.load(strip, XY)), i16x8.sub(zw, v128.load(strip, ZW)));
    v128.store(strip, TableIndex.addresses(origin, TableIndex.clamp(squared), STEP_BITS, 2), ADDRESSES);
  }

  /** The four table entries that a strip points at. */
  @inline private static gather(strip: usize): v128 {
    let values = v128.load32_zero(load<usize>(strip, ADDRESSES));
    values = v128.load32_lane(load<usize>(strip, ADDRESSES + 4), values, 1);
    values = v128.load32_lane(load<usize>(strip, ADDRESSES + 8), values, 2);
    return v128.load32_lane(load<usize>(strip, ADDRESSES + 12), values, 3);
  }

  /** Readies the proposals from particle i on. */
  begin(i: i32, targets: Points): void {
    const points = this.points;
    const origin = TableIndex.origin(this.table, STEP_BITS, 2);
    const xy = targets.probeXy(i);
    const zw = targets.probeZw(i);
    let strip = this.strips;
    let k = 0;
    do {
      v128.store(strip, points.xy.at(k), XY);
      v128.store(strip, points.zw.at(k++), ZW);
      PairJastrow.locate(strip, xy, zw, origin);
    } while ((strip += STRIP) < this.end);
  }

  /** ln of the factor's ratio for moving particle i, whose turn it is, to its place among the targets. */
  @inline logRatio(i: i32, targets: Points): f32 {
    const table = this.table;
    const origin = TableIndex.origin(table, STEP_BITS, 2);
    const xy = targets.probeXy(i + 1);
    const zw = targets.probeZw(i + 1);
    const end = this.end;
    let strip = this.strips;
    // The particle's own old place is pointed at the table's zero.
    store<usize>(strip + PairJastrow.laneOf(i), table + (TABLE_OCTAVES << STEP_BITS) * 4, ADDRESSES);
    let cached = this.cachedRow(i);
    let sum = f32x4.splat(0);
    do {
      const values = PairJastrow.gather(strip);
      PairJastrow.locate(strip, xy, zw, origin);
      v128.store(strip, values, VALUES);
      sum = f32x4.add(sum, f32x4.sub(v128.load(cached), values));
      cached += TILE;
    } while ((strip += STRIP) < end);
    return Simd.sum(sum);
  }

  /** Keeps the pairs of the last proposal, as particle i's row and column. */
  @inline accept(i: i32, targets: Points): void {
    const bandBytes = this.bandBytes;
    const lane = PairJastrow.laneOf(i);
    const end = this.end;
    let strip = this.strips;
    store<i32>(strip + lane, targets.xy.lane<i32>(i), XY);
    store<i32>(strip + lane, targets.zw.lane<i32>(i), ZW);
    const own = strip + STRIP * (i >> 2);
    let row = this.cachedRow(i);
    let column = this.tiles + lane;
    do {
      const values = v128.load(strip, VALUES);
      v128.store(row, values);
      v128.store32_lane(column, values, 0, 0);
      v128.store32_lane(column, values, 1, 16);
      v128.store32_lane(column, values, 2, 32);
      v128.store32_lane(column, values, 3, 48);
      row += TILE;
      column += bandBytes;
    } while ((strip += STRIP) < end);
    // The next proposal was located against the old place.
    PairJastrow.locate(
      own,
      targets.probeXy(i + 1),
      targets.probeZw(i + 1),
      TableIndex.origin(this.table, STEP_BITS, 2),
    );
  }

  /** Looks up the pairs of the particles from `first` up to `end` afresh. */
  refresh(first: i32, end: i32): void {
    this.begin(first, this.points);
    for (let i = first; i < end; i++) {
      this.logRatio(i, this.points);
      this.accept(i, this.points);
    }
  }

  logValue(): f64 {
    let total: f64 = 0;
    for (let band = 0; band < this.points.vectors; band++) {
      const entries = changetype<Vectors>(this.tiles + this.bandBytes * band);
      let sum = f32x4.splat(0);
      for (let k = 0; k < 4 * this.points.vectors; k++) sum = f32x4.add(sum, entries.at(k));
      total += Simd.sum(sum);
    }
    return -total / 2;
  }
}
