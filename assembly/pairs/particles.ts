// Ties a layer's positions to their cell and their table of pairs.
import { Cell } from "../geometry/cell";
import { Masses } from "../geometry/masses";
import { CUBE, Metric } from "../geometry/metric";
import { Points } from "../geometry/points";
import { Simd } from "../math/simd";
import { PairTable } from "./pair-table";

/** These are the points of one layer in their cell. Every factor is a function of one or two such sets. */
@final
export class Particles extends Points {
  readonly metric: Metric | null = this.cell.metric;
  private table: PairTable | null = null;

  /** Creates one particle for each of the masses. */
  constructor(
    readonly cell: Cell,
    readonly masses: Masses = cell.masses,
  ) {
    super(masses.count);
  }

  /**
   * Returns clamped r² from a probe to the four particles from `first` on. Those from `end` on are put at the cutoff.
   */
  @inline clampedTo(first: i32, end: i32, xy: v128, zw: v128): v128 {
    const dxy = i16x8.sub(xy, this.xy.fromLane(first));
    const dzw = i16x8.sub(zw, this.zw.fromLane(first));
    const beyond = v128.not(Simd.firstLanesMask(end - first));
    const metric = this.metric;
    return metric ? metric.clampedWithMask(beyond, dxy, dzw) : CUBE.clampedWithMask(beyond, dxy, dzw);
  }

  /**
   * Returns the table of pairs. The first call allocates it, and so must come during set-up. After a move the table is
   * stale until its `update` is called, which every measurement does for the atoms.
   */
  pairs(): PairTable {
    if (!this.table) this.table = new PairTable(this, this.cell, this.masses);
    return this.table!;
  }
}
