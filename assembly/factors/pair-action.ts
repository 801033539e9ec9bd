import { Metric } from "../cell/metric";
import { Proposals } from "../cell/proposals";
import { TableIndex } from "../cell/table";
import { STEP_BITS, TABLE_OCTAVES } from "../host/constants";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Factor } from "./factor";

/**
 * exp(−Σ_{i<j} u(r_ij)) in a time slice of a path. A bridge goes through many slices for each atom, and their matrices
 * of pairs would not fit in any cache. So unlike `PairJastrow` it keeps only each atom's sum, and looks up the old pairs
 * again when a move is taken. Its atoms may be asked about in any order.
 */
@final
export class PairAction extends Factor {
  private readonly table: usize = this.description.array<usize>("table");
  private readonly vectors: i32 = this.particles.vectors;
  /** A lane for each atom: Σ_j u, u with the last target, and where such values lie in the table. */
  private readonly sums: Vectors = Vectors.create(this.vectors);
  private readonly row: Vectors = Vectors.create(this.vectors);
  private readonly addresses: Vectors = Vectors.create(this.vectors);
  /** Of the last proposal: its sum, and the probes of where the atom was. */
  private proposed: f32 = 0;
  private fromXy: v128 = i32x4.splat(0);
  private fromZw: v128 = i32x4.splat(0);

  /** A pass of its own, so that no load waits for its address. The atom's own lane is pointed at the table's zero. */
  @inline private locate(i: i32, xy: v128, zw: v128): void {
    const metric = this.particles.metric;
    if (metric) this.locateWith(xy, zw, metric);
    else this.locateWith(xy, zw, null);
    this.addresses.setLane<usize>(i, this.table + (TABLE_OCTAVES << STEP_BITS) * 4);
  }

  @inline private locateWith(xy: v128, zw: v128, metric: Metric | null): void {
    const origin = TableIndex.origin(this.table, STEP_BITS, 2);
    const othersXy = this.particles.xy;
    const othersZw = this.particles.zw;
    const addresses = this.addresses;
    const vectors = this.vectors;
    let k = 0;
    do {
      const squared = Metric.clamped(metric, i16x8.sub(xy, othersXy.at(k)), i16x8.sub(zw, othersZw.at(k)));
      addresses.set(k, TableIndex.addresses(origin, squared, STEP_BITS, 2));
    } while (++k < vectors);
  }

  @inline private lookUp(i: i32, xy: v128, zw: v128): f32 {
    this.locate(i, xy, zw);
    const end = this.row.from(this.vectors);
    let addresses = this.addresses;
    let row = this.row;
    let sum = f32x4.splat(0);
    do {
      const values = TableIndex.gather(changetype<usize>(addresses));
      row.set(0, values);
      sum = f32x4.add(sum, values);
      addresses = addresses.from(1);
    } while ((row = row.from(1)) != end);
    return Simd.sum(sum);
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    this.fromXy = this.particles.probeXy(i);
    this.fromZw = this.particles.probeZw(i);
    this.proposed = this.lookUp(i, proposals.to.probeXy(i), proposals.to.probeZw(i));
    return this.sums.lane<f32>(i) - this.proposed;
  }

  accept(i: i32, _proposals: Proposals): void {
    this.locate(i, this.fromXy, this.fromZw);
    const addresses = this.addresses;
    const row = this.row;
    const sums = this.sums;
    const vectors = this.vectors;
    let k = 0;
    do sums.add(k, f32x4.sub(row.at(k), TableIndex.gather(changetype<usize>(addresses.from(k)))));
    while (++k < vectors);
    sums.setLane<f32>(i, this.proposed);
  }

  exchange(i: i32, j: i32): void {
    const kept = this.sums.lane<f32>(i);
    this.sums.setLane<f32>(i, this.sums.lane<f32>(j));
    this.sums.setLane<f32>(j, kept);
  }

  recompute(): void {
    const atoms = this.particles;
    for (let i = 0; i < atoms.count; i++) this.sums.setLane<f32>(i, this.lookUp(i, atoms.probeXy(i), atoms.probeZw(i)));
  }

  logValue(): f64 {
    let total: f64 = 0;
    for (let i = 0; i < this.particles.count; i++) total += this.sums.lane<f32>(i);
    return -total / 2;
  }
}
