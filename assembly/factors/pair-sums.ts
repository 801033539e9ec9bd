import { Cube, CUBE, Metric } from "../cell/metric";
import { Neighbourhood } from "../cell/neighbourhood";
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { TableIndex } from "../cell/table";
import { STEP_BITS, TABLE_OCTAVES } from "../host/constants";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Factor } from "./factor";

/**
 * exp(−Σ_{i<j} u(r_ij)) where a matrix of pairs would not fit in any cache: in the many time slices of a path, or among
 * very many shadows. So unlike `PairJastrow` it keeps only each particle's sum, and looks up the old pairs again when a
 * move is taken. It has no derivatives, and its particles may be asked about in any order.
 */
@final
export class PairSums extends Factor {
  private readonly table: usize = this.description.array<usize>("table");
  private readonly near: Neighbourhood = new Neighbourhood(this.description, this.particles);
  /** The first particle is a ghost, which is in no pair. Only without a search. */
  private readonly hasGhost: bool = this.description.find("hasGhost") != null;
  /** A lane for each particle: Σ_j u. And for each partner: u with the last probe, and where that lies in the table. */
  private readonly sums: Vectors = Vectors.create(this.particles.vectors);
  private readonly row: Vectors = Vectors.create(this.particles.vectors);
  private readonly addresses: Vectors = Vectors.create(this.particles.vectors);
  /** Of the last proposal: its sum, and where the particle was. */
  private proposed: f32 = 0;
  private from: v128 = i32x4.splat(0);

  /** A pass of its own, so that no load waits for its address. The particle's own lane is pointed at the table's zero. */
  @inline private locate(i: i32, position: v128): void {
    const metric = this.particles.metric;
    const own = this.near.find(i, position, position);
    if (metric) this.locateWith<Metric>(position, metric);
    else this.locateWith<Cube>(position, CUBE);
    const zero = this.table + (TABLE_OCTAVES << STEP_BITS) * 4;
    this.addresses.setLane<usize>(own, zero);
    if (this.hasGhost) this.addresses.setLane<usize>(0, zero);
  }

  @inline private locateWith<M>(position: v128, metric: M): void {
    const origin = TableIndex.origin(this.table, STEP_BITS, 2);
    const xy = Points.xyProbeAt(position);
    const zw = Points.zwProbeAt(position);
    const othersXy = this.near.xy;
    const othersZw = this.near.zw;
    const addresses = this.addresses;
    const vectors = this.near.vectors;
    let k = 0;
    do {
      const squared = metric.clamped(i16x8.sub(xy, othersXy.at(k)), i16x8.sub(zw, othersZw.at(k)));
      addresses.set(k, TableIndex.addresses(origin, squared, STEP_BITS, 2));
    } while (++k < vectors);
  }

  /** Σ_j u of particle i, if it were at a position. */
  private sumAt(i: i32, position: v128): f32 {
    this.locate(i, position);
    const end = this.row.from(this.near.vectors);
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

  @inline logRatio(i: i32, proposals: Proposals): f32 {
    if (this.hasGhost && i == 0) return 0;
    if (this.near.hasCore && this.near.collides(i, proposals.to.at(i))) return f32.NEGATIVE_INFINITY;
    this.from = this.particles.at(i);
    this.proposed = this.sumAt(i, proposals.to.at(i));
    return this.sums.lane<f32>(i) - this.proposed;
  }

  logInsertion(position: v128): f32 {
    return -this.sumAt(0, position);
  }

  accept(i: i32, _proposals: Proposals): void {
    if (this.hasGhost && i == 0) return;
    if (this.near.searches) {
      this.addRow(1);
      this.near.follow(i);
      this.sumAt(i, this.from);
      this.addRow(-1);
    } else {
      this.replaceRow(i);
    }
    this.sums.setLane<f32>(i, this.proposed);
  }

  private addRow(sign: f32): void {
    const near = this.near;
    const sums = this.sums;
    const row = this.row;
    for (let k = 0, end = 4 * near.vectors; k < end; k++) {
      const j = near.numberOf(k);
      sums.setLane<f32>(j, sums.lane<f32>(j) + sign * row.lane<f32>(k));
    }
  }

  /** The same in one pass, where all are partners. */
  @inline private replaceRow(i: i32): void {
    this.locate(i, this.from);
    const addresses = this.addresses;
    const row = this.row;
    const sums = this.sums;
    const vectors = this.near.vectors;
    let k = 0;
    do sums.add(k, f32x4.sub(row.at(k), TableIndex.gather(changetype<usize>(addresses.from(k)))));
    while (++k < vectors);
  }

  exchange(i: i32, j: i32): void {
    const kept = this.sums.lane<f32>(i);
    this.sums.setLane<f32>(i, this.sums.lane<f32>(j));
    this.sums.setLane<f32>(j, kept);
    this.near.follow(i);
    this.near.follow(j);
  }

  recompute(): void {
    this.near.followAll();
    for (let i = <i32>this.hasGhost; i < this.particles.count; i++)
      this.sums.setLane<f32>(i, this.sumAt(i, this.particles.at(i)));
  }

  logValue(): f64 {
    let total: f64 = 0;
    for (let i = 0; i < this.particles.count; i++) total += this.sums.lane<f32>(i);
    return -total / 2;
  }
}
