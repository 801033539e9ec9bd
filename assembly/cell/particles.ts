import { Simd } from "../math/simd";
import { Cell } from "./cell";
import { CUBE, Metric } from "./metric";
import { PairTable } from "./pair-table";
import { Points } from "./points";

/** The points of one layer in their cell: what a factor is a function of. */
@final
export class Particles extends Points {
  readonly metric: Metric | null = this.cell.metric;
  private table: PairTable | null = null;

  constructor(
    readonly cell: Cell,
    count: i32 = cell.count,
  ) {
    super(count);
  }

  /** Clamped r² from a probe to the four particles from `first` on. Those from `end` on are sent to the cutoff. */
  @inline clampedTo(first: i32, end: i32, xy: v128, zw: v128): v128 {
    const dxy = i16x8.sub(xy, this.xy.fromLane(first));
    const dzw = i16x8.sub(zw, this.zw.fromLane(first));
    const beyond = v128.not(Simd.firstLanes(end - first));
    const metric = this.metric;
    return metric ? metric.clampedBut(beyond, dxy, dzw) : CUBE.clampedBut(beyond, dxy, dzw);
  }

  /** Made when first asked for, which must be in set-up. It needs an `update`, which a measurement gives the atoms'. */
  pairs(): PairTable {
    if (!this.table) this.table = new PairTable(this, this.cell);
    return this.table!;
  }
}
